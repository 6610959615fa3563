import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';

const COUNTER = 'TOP LDI,1 60\n SBRB,1,15 $\n ABMM,15 N\n BRU TOP\nN DFC 0';
const urgent = (turns, ms) => `TOP LDI,1 ${turns}\n SBRB,1,15 $\n LDI,2 ${ms}\n REX,#14\n BRU TOP`;

test.each([
  [10_000, 5],
  [3125, 5],
  [6250, 10],
  [10, 1],
  [20_000, 1],
])('equals get equal time beside a task that computes for %i turns and sleeps %i ms', (turns, ms) => {
  const op = operate({ files: { count: COUNTER, urgent: urgent(turns, ms) } });
  op.do('load count task=A', 'load urgent priority=10', 'load count task=B', 'load count task=C', 'wait 5s');
  const counts = ['A', 'B', 'C'].map((task) => op.words('BOSS', `${task}.N`)[0]);
  // One time slice is about a hundred counts.
  expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(100);
  expect(Math.min(...counts)).toBeGreaterThan(300);
});
