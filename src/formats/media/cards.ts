// A card deck as a text file: one card to a line.
import type { Bytes } from '../../base/bytes.js';
import { hexDigits } from '../../base/hex.js';
import { expandTabs } from '../../base/layout.js';
import { InputError, type Problem } from '../../base/problem.js';
import { MAX_ITEMS } from '../../hardware/devices/device.js';
import { CARD_COLUMNS } from '../../hardware/devices/reader.js';
import type { TextFile } from '../text.js';

/** A file that is no deck at all would otherwise have an error on every line. */
const MOST_PROBLEMS = 20;

/** Cards are kept without their trailing blanks; the reader pads them to 80 columns. */
export function readCards({ file, lines }: TextFile): Bytes[] {
  if (lines.length > MAX_ITEMS)
    throw new InputError({ file, line: MAX_ITEMS + 1, message: `a deck is limited to ${MAX_ITEMS} cards` });
  const problems: Problem[] = [];
  const cards = lines.map((text, index) => {
    const source = expandTabs(text);
    const card = source.trimEnd();
    const foreign = source.search(/[^\0-\x7f]/);
    const refuse = (column: number, message: string): void => {
      if (problems.length < MOST_PROBLEMS) problems.push({ file, line: index + 1, column, source, message });
    };
    if (foreign >= 0)
      refuse(
        foreign + 1,
        `a card holds only ASCII, and this is U+${hexDigits(source.codePointAt(foreign) ?? 0)}`,
      );
    else if (card.length > CARD_COLUMNS)
      refuse(CARD_COLUMNS + 1, `a card has ${CARD_COLUMNS} columns, and this line has ${card.length}`);
    return card;
  });
  if (problems.length > 0) throw new InputError(problems);
  return cards;
}
