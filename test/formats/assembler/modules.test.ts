import { expect, test } from 'vitest';
import { listing } from '../../../src/formats/assembler/listing.js';
import { assembleModules } from '../../../src/formats/assembler/modules.js';
import { operate, refusal } from '../../support/operator.js';

const sources = (...texts) => texts.map((text, at) => ({ file: `m${at + 1}`, lines: text.split('\n') }));
const link = (...texts) => assembleModules(sources(...texts));

const FILES = {
  'dish.asm': ' INT GAIN\nIDLE BRU IDLE\nGAIN RES 2\n END IDLE',
  'table.asm': ' EXT GAIN\nL$TAB INT L$TAB\n EQU $\n DFC @GN,GAIN\n DFC 0\n END',
};

test.each([
  ['dish.asm table.asm', 'DISH'],
  ['table.asm dish.asm priority=5', 'TABLE'],
])('L$TAB may be a module of its own: load %s', (words, task) => {
  const op = operate({ files: FILES }).do(
    `CORA: load ${words}`,
    'write COS "ABCD" array=GN',
    'clear CORA',
    'run CORA',
  );
  op.do(`CORA: start ${task}`, 'write COS "EF" array=GN offset=1', `CORA: expect task ${task} active`);
  expect(op.results.map(({ status }) => status)).toEqual([0, 0]);
  expect(op.words('CORA', 'GAIN', 2)).toEqual([0, 0x4546]);
});

test('a program of modules goes through a snapshot', () => {
  const op = operate({ files: FILES }).do('CORA: load dish.asm table.asm', 'save s', 'restore s');
  expect(op.do('write COS "AB" array=GN').words('CORA', 'GAIN')).toEqual([0x4142]);
});

test('a label that is not on INT belongs to its module', () => {
  const { program } = link(' EXT B\nX DFC X,B', ' INT B\nX DFC X\nB DFC B-X,$');
  expect(program.words).toEqual([0, 3, 2, 1, 3]);
  expect(program.relocations.map(({ at }) => at)).toEqual([0, 1, 2, 4]);
  expect([program.symbols.X.offset, program.externals]).toEqual([0, []]);
});

test("a module may offer a number, or a value made from one of the CPU's symbols", () => {
  const files = {
    a: ' EXT SIZE,MID\nGO BRU GO\nW DFC SIZE*2,MID+1',
    b: ' INT SIZE,MID\n EXT BUF\nSIZE EQU 6\nMID EQU BUF+SIZE',
  };
  const op = operate({ files }).do('load a b');
  expect(op.words('BOSS', 'W', 2)).toEqual([12, op.address('BOSS', 'BUF') + 7]);
});

test("a module's listing has the addresses and words of the whole program", () => {
  const texts = sources(' INT A\n DFC 1\nA DFC 2', ' EXT A\n DFC A');
  expect(listing(texts[1], assembleModules(texts).modules[1])[1]).toMatch(/^0002 {2}0001 /);
});

test.each([
  [[' INT A\nA DFC 1', 'A DFC 2\n INT A'], /^m2:2: A is already listed on INT, at m1:1/],
  [[' INT A\n EXT B\nA EQU B\n DFC A', ' INT B\n EXT A\nB EQU A'], /defined in terms of itself/],
  [[' DFC NO', ' DFC NONE'], /^m1:1: .*\nm2:1: /],
  [[' RES 40000', ' RES 40000'], /^m2: .*over the limit/],
  [['A EQU 1\n INT A', 'B EQU 2\n INT B'], /^m1: .*no words/],
  [[' DFC 1', ''], /^m2:1: .*no words/],
])('%j is refused', (texts, message) => expect(refusal(() => link(...texts)).message).toMatch(message));

test('a missing symbol is blamed on the module that uses it', () => {
  const op = operate({ files: { a: 'OWN DFC 1', b: ' EXT OWN\n DFC OWN', c: ' EXT GONE\n\n DFC GONE' } });
  expect(op.refuses('load a b').message).toMatch(
    /b:2: .*OWN is a label of another module, which must list it on INT/,
  );
  expect(op.refuses('load a c').message).toMatch(/c:3: .*BOSS has no external symbol GONE/);
});

test('load and sysgen pass on the warnings', () => {
  const op = operate({ files: { p: 'GO BRU GO   -1 for ever', d: 'CPU A,MAX\nTASK T,9,1,p' } }).do(
    'load p',
    'sysgen d',
  );
  expect(op.output.filter((line) => /p:1: .*warning: a blank ends/.test(line))).toHaveLength(2);
});
