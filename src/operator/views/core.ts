// Core as an operator reads it.
import { hex, hexDigits } from '../../base/hex.js';
import { type Core, readWords } from '../../hardware/core.js';
import { fromCan, WORD_MASK } from '../../hardware/words.js';

export const WORDS_PER_LINE = 8;

const GLYPHS = Array.from({ length: 256 }, (_, byte) =>
  byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.',
);

const GLOSSES = {
  text: (words: number[]) => words.reduce((text, word) => text + GLYPHS[word >> 8] + GLYPHS[word & 0xff], ''),
  can: (words: number[]) => words.map((word) => fromCan(word).padEnd(3)).join(' '),
  decimal: (words: number[]) => words.map((word) => (word << 16) >> 16).join(' '),
};

export type Gloss = keyof typeof GLOSSES;
export const GLOSS_NAMES = Object.keys(GLOSSES) as Gloss[];

/** These are the only lines of output that begin with `#`. */
export function dumpCore(core: Core, address: number, count: number, gloss: Gloss = 'text'): string[] {
  // Most dumps are of one line, and an array that grows by `push` takes room for 17 at once.
  const lines = new Array<string>(Math.ceil(count / WORDS_PER_LINE));
  for (let done = 0; done < count; done += WORDS_PER_LINE) {
    const words = readWords(core, address + done, Math.min(WORDS_PER_LINE, count - done));
    let line = `${hex((address + done) & WORD_MASK)} `;
    for (const word of words) line += ` ${hexDigits(word)}`;
    lines[done / WORDS_PER_LINE] = `${line}  | ${GLOSSES[gloss](words)}`;
  }
  return lines;
}
