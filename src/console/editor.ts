// A one-line editor with Emacs keys. Each edit is a pure function of the text and the cursor.
import type { Editing } from './ui.js';

type Move = (editing: Editing) => number;

const isLowSurrogate = (text: string, at: number): boolean => (text.charCodeAt(at) & 0xfc00) === 0xdc00;

function backWhile(...runs: RegExp[]): Move {
  return ({ text, cursor }) => {
    for (const run of runs) while (cursor > 0 && run.test(text[cursor - 1])) cursor--;
    return cursor;
  };
}

const WORD = /[\p{L}\p{N}$#@]/u;
const BETWEEN = /[^\p{L}\p{N}$#@]/u;

export const MOVES = {
  left: ({ text, cursor }) => Math.max(0, cursor - (isLowSurrogate(text, cursor - 1) ? 2 : 1)),
  right: ({ text, cursor }) => Math.min(text.length, cursor + (isLowSurrogate(text, cursor + 1) ? 2 : 1)),
  start: () => 0,
  end: ({ text }) => text.length,
  wordLeft: backWhile(BETWEEN, WORD),
  blankLeft: backWhile(/\s/, /\S/),
  wordRight({ text, cursor }) {
    for (const run of [BETWEEN, WORD]) while (cursor < text.length && run.test(text[cursor])) cursor++;
    return cursor;
  },
} satisfies Record<string, Move>;

export function editingOf(text: string): Editing {
  return { text, cursor: text.length };
}

export function inserted({ text, cursor }: Editing, typed: string): Editing {
  return { text: text.slice(0, cursor) + typed + text.slice(cursor), cursor: cursor + typed.length };
}

/** Cuts from the cursor to `to`. */
export function cut({ text, cursor }: Editing, to: number): { editing: Editing; removed: string } {
  const [from, end] = to < cursor ? [to, cursor] : [cursor, to];
  return {
    editing: { text: text.slice(0, from) + text.slice(end), cursor: from },
    removed: text.slice(from, end),
  };
}

/** Swaps the characters on either side of the cursor, or the last two if it is at the end. */
export function transposed({ text, cursor }: Editing): Editing {
  const middle = cursor < text.length ? cursor : MOVES.left({ text, cursor });
  if (middle === 0) return { text, cursor };
  const start = MOVES.left({ text, cursor: middle });
  const end = MOVES.right({ text, cursor: middle });
  const swapped = text.slice(middle, end) + text.slice(start, middle);
  return { text: text.slice(0, start) + swapped + text.slice(end), cursor: end };
}

/** The part of the cursor's line that fits a width, and where the cursor is in it. */
export function visiblePart({ text, cursor }: Editing, width: number): Editing {
  const start = cursor === 0 ? 0 : text.lastIndexOf('\n', cursor - 1) + 1;
  const end = text.indexOf('\n', cursor);
  const first = Math.max(start, cursor - width + 1);
  return {
    text: text.slice(first, Math.min(end < 0 ? text.length : end, first + width)),
    cursor: cursor - first,
  };
}
