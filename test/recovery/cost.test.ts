import { expect, test } from 'vitest';
import { isCheaper } from '../../src/recovery/plan/cost.js';

const NOTHING = { lost: 0, clears: 0, interrupted: 0, steps: 0 };

test.each([
  ['a lost request outweighs all else', { clears: 9, interrupted: 9, steps: 9 }, { lost: 1 }],
  ['a clear outweighs interrupted programs and steps', { interrupted: 9, steps: 9 }, { clears: 1 }],
  ['an interrupted program outweighs steps', { steps: 9 }, { interrupted: 1 }],
  ['a step counts where all else is equal', {}, { steps: 1 }],
])('in the cost of a cure, %s', (_, cheap, dear) => {
  expect(isCheaper({ ...NOTHING, ...cheap }, { ...NOTHING, ...dear })).toBe(true);
  expect(isCheaper({ ...NOTHING, ...dear }, { ...NOTHING, ...cheap })).toBe(false);
});

test('of two cures that cost the same, neither is cheaper, so the search keeps the first', () => {
  expect(isCheaper(NOTHING, NOTHING)).toBe(false);
});
