import { expect, test } from 'vitest';
import { operate } from '../../support/operator.js';

test.each([
  ['read DA position=4095', 0, 4096],
  ['read DA position=4096', 0x40, 4096],
  ['advrecord DA position=4095', 0, 4096],
  ['advrecord DA position=4096', 0x40, 4096],
  ['backrecord DA position=1', 0, 0],
  ['backrecord DA position=0', 0x10, 0],
  ['write DA "X" position=65535', 0, 0],
  ['write DA count=257 position=65535', 0x8040, 65_535],
])('the disk at either end: %s', (command, status, position) => {
  expect(operate().do(command).last).toMatchObject({ status, position });
});

test('a record is too long only if it is longer than the count', () => {
  const op = operate().do('write MT1 "FOUR"', 'rewind MT1', 'read MT1 4', 'rewind MT1', 'read MT1 3');
  expect(op.of('complete', { service: 0 }).map(({ status }) => status)).toEqual([0, 0x4000]);
});

test('a write that fails has moved no bytes', () => {
  expect(operate().do('write CR "CARD"').last).toMatchObject({ status: 0x9000, length: 0 });
});

test('the printer leaves out the blanks and zeros at the end of a line', () => {
  expect(operate().do('deposit #2000 "A B " 0', 'write LP buffer=#2000 count=6').printed).toEqual(['A B']);
});

test('the card reader skips one card, or all the rest', () => {
  const op = operate({ files: { d: 'A\nB\nC\nD' } }).do('attach CR d', 'advrecord CR', 'read CR 80');
  expect(op.read.trim()).toBe('B');
  expect(op.do('advfile CR', 'read CR').last).toMatchObject({ status: 0x60, t: 800e6 });
});

test('a teletype read takes as long as the line that was typed', () => {
  expect(operate().do('type TY "YES"', 'read TY 80').last.t).toBe(100e6);
});
