// Planning shares a thread with the keyboard, so what it does between two yields must not grow with the site.
import { expect, test, vi } from 'vitest';
import { planFor } from '../../src/operator/planning/fork.js';
import { withReliefs } from '../../src/recovery/relief.js';
import { Site } from '../../src/site/site.js';
import { operate, starDeck } from '../support/operator.js';

const SPOKES_WITH_MAX = [1, 3, 5, 7, 9, 11, 13, 15].map((number) => `N${number}`);
const writer = 'L LDI,2 500\n REX,#14\n LDI,2 U\n REX,1\n DFC U,2\n BRU L\nU DFC 0,@COR,@BUF,0,0,0';
const watchedStar = () =>
  operate({ deck: starDeck(16), files: { writer } }).do(
    ...SPOKES_WITH_MAX.map((cpu) => `${cpu}: load writer watchdog=2s`),
    'wait 1200ms',
  );

test("an input traces each program's route once", () => {
  const { state } = watchedStar();
  // To trace a program's route is to look through its CPU's assignments.
  const looks = state.cpus.map(({ work }) => vi.spyOn(work.assignments, 'find'));
  expect(withReliefs(state, { do: 'halt', cpu: 0 }).reliefs).toHaveLength(SPOKES_WITH_MAX.length);
  expect(looks.flatMap(({ mock }) => mock.calls)).toHaveLength(SPOKES_WITH_MAX.length);
});

test('the planner starts one program at most between two yields', () => {
  const planning = planFor(watchedStar().do('clear all').session);
  const apply = vi.spyOn(Site.prototype, 'apply');
  const starts = [];
  for (let done = false; !done; apply.mockClear()) {
    done = planning.next().done;
    starts.push(apply.mock.calls.filter(([input]) => input.do === 'load').length);
  }
  apply.mockRestore();
  expect(Math.max(...starts)).toBe(1);
});
