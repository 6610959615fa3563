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
  /** Rows that stay put at the top. */
  head?: Line[];
  /** A name for each thing that the cursor can be on. The cursor keeps to its name when the list changes. */
  items?: readonly string[];
  /** A row for each item, shown above the body. Without these, the body marks the chosen item itself. */
  choices?: Line[];
  /** For two lists side by side. `move` returns whether it took the cursor to the other one. */
  across?: { footer: string; move(step: number): boolean };
  /** Where the terminal's cursor goes, in the head or among the choices, if text can be typed there. */
  caret?: { x: number; y: number };
  /** A long body gives its length and only the rows asked for. */
  body: Line[] | { length: number; rows(first: number, count: number): Line[] };
  /** Enter presses the first, until Tab has moved the cursor to another. */
  buttons: SheetButton[];
}

/** Where the operator is in a sheet, and what they have set or typed there. It lasts from one frame to the next. */
export interface SheetPlace {
  tab: number;
  choice: number;
  /** The name of the chosen item, once it has been seen. */
  item?: string;
  /** With two lists: the item of the first, while the cursor is in the list that belongs to it. */
  within?: string;
  /** At the station: the fault that was struck last, and the name of its place. */
  struck?: { fault: string; label: string };
  /** The button that has the cursor. Without one, the cursor is on the chosen item, if there are items. */
  button?: number;
  scroll: number;
  /**
   * Which of its settings a page's button has come round to: the chart's span, the view of core, or a fault's delay.
   */
  setting: number;
  /** In the inspector: the address of core that was asked for. */
  address?: number;
  /** In the master-clear dialog: whether the CPUs are run afterwards. They are unless this is false. */
  thenRun?: boolean;
  /** What is in the REX form's fields. */
  form?: Form;
  /** Something has been typed in its chosen field. */
  isTyping?: boolean;
  /** Enter has been pressed on that form, and it was not accepted. */
  refused?: boolean;
  /** What has been typed to narrow the list. Only a sheet that has this takes typing. */
  query?: string;
}

export interface OpenSheet extends SheetPlace {
  /** Which of the pages it is, if it has a place in their strip of tabs. */
  pageName?: string;
  /** How many lines the output had when it opened, so that a page can show what has been said since. */
  saidBefore: number;
  /** It has been drawn, and is not a page. */
  isDialog?: boolean;
  /** The most rows that it has had. A dialog never shrinks, so its buttons stay under the mouse. */
  tallest: number;
  /** The clock stands still while it is open. */
  holdsClock?: boolean;
  /** It opened by itself, so its buttons have no letters, and typing closes it and goes to the entry line. */
  unasked?: boolean;
  /** `width` and `height` are the room inside it, less its tabs and buttons. */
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
  /** The traffic log or the output takes the whole screen while it has the focus. */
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
  /** The row of the device grid that has the cursor. */
  device: number;
  traffic: {
    /** The entry and step under the cursor, or null to follow the end. */
    cursor: { id: number; fold: number; onFold: boolean; step: number } | null;
    /** The ids of the transactions whose steps the operator has toggled. */
    opened: number[];
    /** The ids of the folds that are open. */
    unfolded: number[];
    search: string;
    filter: { text: string; test: Filter } | null;
  };
  /** Its lines are numbered from the first that was ever said. */
  output: {
    /** The lines that the last command printed, once it has ended. */
    reply?: { from: number; to: number };
    /** The operator has asked to read that reply, so the pane is as large as it can be. */
    reading?: boolean;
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
  output: {},
  sheets: [],
};
