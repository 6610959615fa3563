import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/formats/assembler/assemble.js';
import { listing } from '../../../src/formats/assembler/listing.js';
import { splitText } from '../../../src/formats/text.js';
import { refusal } from '../../support/operator.js';

const source = (...lines) => splitText(lines.join('\n'), 'p.asm');
const wordsOf = (...lines) => assemble(source(...lines)).program.words;

test.each([
  ['LDI,2 #1234', [0xed20, 0x1234]],
  ['LDI,1 -1', [0xed10, 0xffff]],
  ['ADI,2 -#10 ; a sign', [0xe820, 0xfff0]],
  ['LDI,3 +1   - one', [0xed30, 1]],
  ['SUR,3,4 -R4', [0x6934]],
  ['BLM,8 LINK', [0xe780, 0]],
  ['REX,#44', [0x2344]],
  ['SBRB,3,15 $ and a comment', [0x713f, 0]],
  ['LDM*,4,2 $+3', [0xe54a, 3]],
  ['BRU,3 7', [0xe703, 7]],
  ['BRX,8 return', [0xff08]],
  ['CRMB,1 5,6,7', [0xc710, 5, 6, 7]],
  ['HOP $-2', [0xf77e]],
  ['dfc -1, @cor,"a,b",3-5 ; any case', [0xffff, 0x152a, 0x612c, 0x6220, 0xfffe]],
  ['RES 3,#AA', [0xaa, 0xaa, 0xaa]],
])('%s', (line, words) => {
  expect(wordsOf(` ${line}`)).toEqual(words);
});

test('symbols may be used before they are defined', () => {
  expect(wordsOf(' RES N', ' DFC B,E-A', 'B EQU A+1', 'A DFC 0', 'E', 'N EQU 2')).toEqual([0, 0, 5, 1, 0]);
});

test.each([
  ['on the INT line, as the memo prints it', 'L$TAB  INT      L$TAB,L$END', '      EQU      $'],
  ['on the EQU line', '      INT      L$TAB,L$END', 'L$TAB  EQU      $'],
  ['on both', 'L$TAB  INT      L$TAB,L$END', 'L$TAB  EQU      $'],
])('L$TAB may be labelled %s', (_, ...lines) => {
  const { program } = assemble(
    source('A1 DFC 9', ...lines, '      DFC      @ABC, A1', 'L$END  DFC      0', '      END'),
  );
  expect(program.symbols.L$TAB.offset).toBe(1);
  expect(program.words).toEqual([9, 1683, 0, 0]);
});

describe('errors', () => {
  test('are all reported, each with its line and column', () => {
    const bad = source(
      'START LDJ,2 5',
      '      LDI,16 5',
      '      BRU   STRAT',
      'START HLT',
      '      HOP   $+99',
      '      DFC   70000,NONE',
      '      DVR,3,4',
      '      ADR*,1,2',
      '      LDI,2',
      'LDI,2 5',
      'X     EQU   X+1',
      '      DFC   1 + 2',
      '      DFC   "OPEN',
      '      END',
      '      HLT',
    );
    expect(
      refusal(() => assemble(bad)).problems.map(
        ({ line, column, message }) => `${line}:${column} ${message}`,
      ),
    ).toEqual(
      [
        /^1:7 .*did you mean LD/,
        /^2:11 .*from 0 to 15/,
        /^3:13 undefined symbol STRAT; did you mean START/,
        /^4:1 .*already defined on line 1/,
        /^5:13 .*use BRU/,
        /^6:13 .*does not fit/,
        /^6:19 undefined/,
        /^7:11 .*even register/,
        /^8:7 .*no indirect form/,
        /^9:7 expected the form LDI,a value/,
        /^10:1 column 1 is for labels/,
        /^11:13 .*itself/,
        /^12:14 a blank ends the operand/,
        /^13:13 .*never closed/,
        /^15:7 .*after END/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('include a program too large for core', () => {
    expect(refusal(() => wordsOf(' RES 65535', ' RES 2')).message).toMatch(/p.asm:2: .*limit of 65536 words/);
  });
});

test('a listing line is address, words and source, and the symbols follow', () => {
  const text = source('GO LDI,2 GO', ' DFC 1,2,3,4,5');
  expect(listing(text, assemble(text)).map((line) => line.replace(/ +/g, ' '))).toEqual([
    '0000 ED20 0000 GO LDI,2 GO',
    '0002 0001 0002 0003 0004 DFC 1,2,3,4,5',
    '0006 0005',
    '',
    'Symbols',
    ' GO 0000 label',
  ]);
});

test('ZRR clears a register, and expressions multiply and divide before they add', () => {
  const words = (text) => assemble(splitText(text, 'p')).program.words;
  expect(words('N EQU 6\n ZRR,3\nL DFC 2+N*4,N/4-1,-7/2,N*-2/3,L*2-L\n LDI,N/2 N*N')).toEqual([
    0x6c33, 26, 0, 0xfffd, 0xfffc, 1, 0xed30, 36,
  ]);
  for (const [line, message] of [
    [' DFC 1/0', 'division by zero'],
    ['L DFC L/2', 'part of a division'],
    ['L DFC L*L', 'multiplied by another'],
    [' ZRR,1,2', 'ZRR,a'],
  ])
    expect(refusal(() => words(line)).message).toContain(message);
  for (const line of [' DFC 2 * 3', 'N DFC 2 * N'])
    expect(assemble(splitText(line, 'p'))).toMatchObject({
      program: { words: [2] },
      warnings: [{ message: expect.stringContaining('blank') }],
    });
});
