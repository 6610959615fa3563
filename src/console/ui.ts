// The console's own state: what has the focus, what is typed, what is open. It is immutable, and changed with immer.
import type { Filter } from '../operator/traffic/filter.js';
import type { Form } from '../operator/views/request-form.js';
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
  /** Or things to pick from within the body, which marks the chosen one itself: the row of each. */
  stops?: number[];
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
  address?: number;
  /** What is in the REX form's fields. */
  form?: Form;
}

export interface OpenSheet extends SheetPlace {
  /** The clock stands still while it is open. */
  holdsClock?: boolean;
  /** It opened by itself, so its buttons have no letters, and typing closes it and goes to the entry line. */
  unasked?: boolean;
  build: (place: SheetPlace, width: number, height: number) => Sheet;
  /** It asks whether to quit. */
  quitting?: boolean;
}

export interface Prompt {
  label: string;
  editing: Editing;
  /** How many times another match has been asked for. */
  repeats: number;
  error: string;
  /** May throw an InputError. */
  accept: (text: string, repeats: number) => void;
  preview?: (text: string, repeats: number) => string;
}

export interface Ui {
  focus: Focus;
  /** The pane that has the focus takes the whole screen. */
  zoomed: boolean;
  prompt: Prompt | null;
  /** While Tab is going round: where the word begins, and what it could be. */
  completion: { from: number; candidates: string[]; chosen: number } | null;
  /** Each panel's entry line, by CPU. */
  entries: Record<number, Editing>;
  /** While stepping through history: where, and the line that was being typed. */
  recall: { at: number; draft: string } | null;
  /** What Ctrl-Y puts back. */
  lastCut: string;
  /** The next key is taken with Alt. */
  alt: boolean;
  highRegisters: boolean;
  device: number;
  traffic: {
    /** The entry and step under the cursor, or null to follow the end. */
    cursor: { id: number; fold: number; onFold: boolean; step: number } | null;
    opened: number[];
    unfolded: number[];
    search: string;
    filter: { text: string; test: Filter } | null;
  };
  /** Its lines are numbered from the first that was ever said. */
  output: {
    /** How many the last command printed. */
    wanted: number;
    /** The first in view. Without it, the pane follows the end. */
    top?: number;
    search?: { text: string; found: number };
  };
  sheets: OpenSheet[];
}

export const INITIAL_UI: Ui = {
  focus: 'entry',
  zoomed: false,
  prompt: null,
  completion: null,
  entries: {},
  recall: null,
  lastCut: '',
  alt: false,
  highRegisters: false,
  device: 0,
  traffic: { cursor: null, opened: [], unfolded: [], search: '', filter: null },
  output: { wanted: 0 },
  sheets: [],
};
