import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assemble } from '../../src/formats/assembler/assemble.js';
import { readText } from '../../src/formats/text.js';
import { confinedPath } from '../../src/files/paths.js';
import { operate, refusal, scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';

const program = (...lines) => assemble({ file: 'p', lines }).program;
const numbered = (name, lines) =>
  lines.map((line, at) => line.padEnd(72) + name + `${at + 1}0`.padStart(8 - name.length, '0'));

test.each(['', 'PRG'])('a program numbered %s0010 and on is the same without', (name) => {
  const lines = ['* A', '', 'GO', ' REX,#12', ` DFC ${'1,'.repeat(33)}2`, ' END'];
  expect(program(...numbered(name, lines))).toEqual(program(...lines));
});

test('a numbered deck builds its site, which a snapshot keeps', () => {
  const deck = numbered('SYS', ['CPU A,MAX', '', 'TASK T,5,4', 'DEVICE LP,PRINTER']).join('\n');
  expect(operate({ deck }).do('save s', 'restore s', 'write LP "HI"').printed).toEqual(['HI']);
});

test('an operand in columns 73-80 is still an operand', () => {
  expect(program(' DFC 1,'.padEnd(72) + '00000123').words).toEqual([1, 123]);
  expect(
    operate({ deck: 'CPU A,MAX\n' + 'ARRAY B'.padEnd(77) + '512' }).state.spec.cpus[0].arrays[0].words,
  ).toBe(512);
});

test.each([
  'DFC A + 1  why',
  'DFC A  +1',
  'DFC 9 - A why',
  'DFC A\t-\t1',
  'DFC A + TYPO why',
  'DFC 1   , 2',
  'DFC 1 2',
  'DFC 2 * 3',
  'DFC "A" "B"',
  'REX,#10 + 2',
])('%s has a comment, and earns a warning', (text) => {
  const { program: made, warnings } = assemble({ file: 'p', lines: [`A ${text}`] });
  expect(made).toEqual(program(`A ${/^REX\S+|^DFC \S+/.exec(text)[0]}`));
  expect(warnings).toMatchObject([
    { line: 1, message: expect.stringMatching(/^warning: a blank ends the operand/) },
  ]);
});

test.each(['DFC A + 1', 'DFC A -1 ; why', 'DFC 1 ,2', 'LDI,2 A + TYPO'])('%s is refused', (text) =>
  expect(refusal(() => program(`A ${text}`)).message).toMatch(/^p:1: .*a blank ends the operand/),
);

test.each(['- the count', '    - 80 bytes', '80 bytes', '; + 1', '* note', '-- note'])(
  '"%s" is a comment',
  (text) => {
    expect(program(` DFC 7 ${text}`).words).toEqual([7]);
  },
);

test('a form feed may come before a label, an instruction, a comment or nothing', () => {
  expect(program('\fA DFC 1', '\fDFC 2', '\f* note', '\f', '\f DFC A+3').words).toEqual([1, 2, 3]);
});

test.each(['70', 'A+1', 'A-1'])('END %s is outside the program', (start) => {
  const { program: made, warnings } = assemble({ file: 'p', lines: ['A DFC 0', ` END ${start}`] });
  expect(made.start.offset).toBe({ '70': 70, 'A+1': 1, 'A-1': -1 }[start]);
  expect(warnings).toMatchObject([
    { line: 2, message: expect.stringMatching(/^warning: .*outside the program/) },
  ]);
});

test('a stray byte leaves the rest UTF-8, and Windows-1252 is not mistaken for it', () => {
  expect(readText(Buffer.concat([Buffer.from('"né" ; '), Buffer.of(0xe9)]), 'f').lines).toEqual(['"né" ; é']);
  expect(readText(Buffer.from('\x93CAF\xc9\x94', 'latin1'), 'f').lines).toEqual(['“CAFÉ”']);
});

test('a new file goes in the folder that backslashes name, and attach says that it made it', () => {
  const op = operate({ files: {} });
  mkdirSync(join(op.folder, 'reels'));
  op.do('attach MT1 reels\\a.tap', 'attach MT1 reels\\a.tap');
  expect(existsSync(join(op.folder, 'reels', 'a.tap'))).toBe(true);
  expect(op.output.filter((line) => line.includes('Made a new file'))).toHaveLength(1);
});

test.each([process.platform === 'linux' ? 'day.tap' : 'd ay.tap', 'day'])(
  'attach %s names the near match',
  (name) => {
    const op = operate({ files: { 'Day.TAP': '' } }).do(`attach MT1 "${name}"`);
    expect(op.output.join()).toContain('did you mean Day.TAP?');
  },
);

posixTest('a drill cannot leave its folder by way of a link and ..', () => {
  const folder = scratch({ outside: '' });
  const drill = join(folder, 'drill');
  for (const name of ['drill', 'other']) mkdirSync(join(folder, name));
  symlinkSync('../other', join(drill, 'link'));
  mkdirSync(join(drill, 'outside'));
  for (const name of ['outside', 'missing'])
    expect(refusal(() => confinedPath(drill, `${drill}/link/../${name}`, drill)).message).toContain(
      'only the files beside it',
    );
});
