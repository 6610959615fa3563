import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/formats/assembler/assemble.js';
import { disassemble } from '../../../src/formats/assembler/disassemble.js';
import { splitText } from '../../../src/formats/text.js';

const wordsOf = (text) => assemble(splitText(text, 'p.asm')).program.words;

function roundTrip(words) {
  const lines = [];
  for (let address = 0; address < words.length;) {
    const { text, words: taken } = disassemble((at) => words[at], address, new Map());
    lines.push(` ${text}`);
    address += taken.length;
  }
  return assemble({ file: 'p.asm', lines }).program.words;
}

describe('assembling a disassembly gives the same words', () => {
  test('for every first word', () => {
    for (let opcode = 0; opcode < 256; opcode++) {
      const words = Array.from({ length: 256 }, (_, low) => [opcode * 256 + low, 1, 2, 3]).flat();
      expect(roundTrip(words)).toEqual(words);
    }
  });

  test('for any run of words', () => {
    fc.assert(
      fc.property(
        fc.array(fc.nat(0xffff), { minLength: 1 }),
        (words) => void expect(roundTrip(words)).toEqual(words),
      ),
      { seed: 118 },
    );
  });

  test.each(['cora', 'corbin', 'sum', 'log'])('for %s.asm', (name) => {
    const words = wordsOf(readFileSync(`scenarios/programs/${name}.asm`, 'utf8'));
    expect(roundTrip(words)).toEqual(words);
  });
});
