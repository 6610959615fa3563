// The console's own state: what has the focus, what is typed, what is open. It is immutable, and changed with immer.
import type { Line } from './text.js';

export const FOCUS_ORDER = ['entry', 'devices', 'traffic', 'output'] as const;
export type Focus = (typeof FOCUS_ORDER)[number];

export interface Editing {
  text: string;
  cursor: number;
}

export interface SheetButton {
  label: string;
  /** The key that presses it from anywhere in the sheet. */
  key: string;
  press(): void;
}

/** Something shown over the panes: a dialog, or a page that fills the screen. It is built anew for each frame. */
export interface Sheet {
  title: string;
  page?: boolean;
  tabs?: readonly string[];
  /** Rows to pick from, shown above the body. */
  choices?: Line[];
  /** A long body gives its length and only the rows asked for. */
  body: Line[] | { length: number; rows(first: number, count: number): Line[] };
  /** The first has the focus when the sheet opens. */
  buttons: SheetButton[];
}

export interface SheetPlace {
  tab: number;
  choice: number;
  button: number;
  scroll: number;
  /** For the sheet's own use. */
  option: number;
}

export interface OpenSheet extends SheetPlace {
  build: (place: SheetPlace, width: number) => Sheet;
}

export interface Ui {
  focus: Focus;
  /** Each panel's entry line, by CPU. */
  entries: Record<number, Editing>;
  /** While stepping through history: where, and the line that was being typed. */
  recall: { at: number; draft: string } | null;
  /** What Ctrl-Y puts back. */
  killed: string;
  highRegisters: boolean;
  device: number;
  traffic: {
    /** The entry and step under the cursor, or null to follow the end. */
    cursor: { id: number; step: number } | null;
    opened: number[];
  };
  /** `back` is how many rows it is scrolled up; `wanted` how many the last command printed. */
  output: { back: number; wanted: number };
  sheets: OpenSheet[];
}

export const INITIAL_UI: Ui = {
  focus: 'entry',
  entries: {},
  recall: null,
  killed: '',
  highRegisters: false,
  device: 0,
  traffic: { cursor: null, opened: [] },
  output: { back: 0, wanted: 0 },
  sheets: [],
};
