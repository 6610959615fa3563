import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';

const breaks = (op) => op.output.filter((line) => line.startsWith('Break at')).length;

test('"break error" stops on error status, and not on an end of file', () => {
  const op = operate().do('break error', 'read CR');
  expect(breaks(op)).toBe(0);
  expect(breaks(op.do('read LP'))).toBe(1);
});

test('a finding is not new because more requests wait behind it', () => {
  const op = operate().do('offline LP', 'break finding', 'MONTY: write LP "A" quick', 'wait 1s');
  expect(breaks(op)).toBe(1);
  expect(breaks(op.do('MONTY: write LP "B" quick', 'wait 1s'))).toBe(1);
});
