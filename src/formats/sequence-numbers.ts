// Punched cards were numbered in columns 73-80, and decks and programs copied from them still are.
import { expandTabs } from '../base/layout.js';
import { InputError } from '../base/problem.js';
import type { TextFile } from './text.js';

const TEXT_COLUMNS = 72;
const FIELD_COLUMNS = 8;

function cardOf(line: string): string {
  return expandTabs(line.replace(/^\f+/, '')).trimEnd();
}

/** Columns 73-80, if they hold a number, with or without a deck's name before it. */
function numberOn(card: string): string | undefined {
  const field = card.slice(TEXT_COLUMNS);
  const isNumber = field.length === FIELD_COLUMNS ? /^[\w$. -]*\d$/ : /^[\w$. -]*\d{3}$/;
  return field.length <= FIELD_COLUMNS && isNumber.test(field) ? field : undefined;
}

export function withoutNumbers(lines: string[]): string[] {
  const cards = lines.map(cardOf);
  // Text that runs on past column 72 is cut there only if the whole deck is numbered.
  const allNumbered = cards.every((card) => card === '' || numberOn(card)?.length === FIELD_COLUMNS);
  return cards.map((card, at) => {
    const field = numberOn(card);
    const apart = card.slice(TEXT_COLUMNS - 1, TEXT_COLUMNS + 1).includes(' ');
    return field && (apart || allNumbered)
      ? lines[at].trimEnd().slice(0, -field.trimStart().length)
      : lines[at];
  });
}

/**
 * Lines may be of any length, so text that is right as it stands is taken whole. Other text is read without its
 * numbers.
 */
export function readNumbered<T>(source: TextFile, read: (source: TextFile) => T): T {
  try {
    return read(source);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lines = withoutNumbers(source.lines);
    if (lines.every((line, at) => line === source.lines[at])) throw error;
    return read({ ...source, lines });
  }
}
