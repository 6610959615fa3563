// An assembly as it is printed: address, words and source, then the symbols.
import { hexDigits } from '../../base/hex.js';
import { columns, expandTabs } from '../../base/layout.js';
import { isInProgram, relocate } from '../../hardware/program.js';
import type { TextFile } from '../text.js';
import type { Assembly } from './assemble.js';

/** The longest instruction. */
const WORDS_PER_LINE = 4;

export function listingLine(address: number | undefined, words: readonly number[], source: string): string {
  const code =
    address === undefined ? '' : `${hexDigits(address)}  ${words.map((word) => hexDigits(word)).join(' ')}`;
  return `${code.padEnd(7 + 5 * WORDS_PER_LINE)}${source}`.trimEnd();
}

export function listing({ lines }: TextFile, { program, layout }: Assembly): string[] {
  const rows = lines.flatMap((text, index) => {
    const { address, words = 0, reserved } = layout[index] ?? {};
    const from = address ?? 0;
    const shown = program.words.slice(from, from + (reserved ? Math.min(words, 1) : words));
    const listed = [
      listingLine(
        address,
        shown.slice(0, WORDS_PER_LINE),
        expandTabs(text.replace(/^\f+/, '').replaceAll('\f', ' ')),
      ),
    ];
    for (let at = WORDS_PER_LINE; at < shown.length; at += WORDS_PER_LINE) {
      listed.push(listingLine(from + at, shown.slice(at, at + WORDS_PER_LINE), ''));
    }
    return listed;
  });
  const symbols = [
    ...Object.entries(program.symbols).map(([name, value]) => [
      '',
      name,
      hexDigits(relocate(value, {})),
      isInProgram(value) ? 'label' : 'value',
    ]),
    ...program.externals.map(({ name }) => ['', name, '----', 'external']),
  ].sort(([, a], [, b]) => (a < b ? -1 : 1));
  return [...rows, '', 'Symbols', ...columns(symbols)];
}
