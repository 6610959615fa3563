import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { drillForm } from '../../src/cli/drill.js';
import { troublesAt } from '../../src/recovery/outages.js';
import { whyTheCure } from '../../src/rehearsal/drill/why.js';
import { OBSERVE, operate, scratch } from '../support/operator.js';

const DRILL = `version: 3
title: No lines
briefing: Get the line printed.
procedure: cure.mlk
variants:
  - faults:
      - after: 1ms
        do: |
          offline LP
          MONTY: write LP "X" quick
          wait 1s
answer: |
  online LP
  wait
goals:
  - say: Print it
    expect: |
      healthy
hints:
  - Look at the printer.
cause: The printer was offline.
`;

/** Resolves to the warnings of `drill --check`. */
async function check(...procedure) {
  const folder = scratch({ 'd.yaml': DRILL, 'cure.mlk': procedure.join('\n') });
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  vi.spyOn(console, 'log').mockReturnValue(undefined);
  onTestFinished(() => void vi.restoreAllMocks());
  await drillForm(join(folder, 'd.yaml'), { check: true });
  return stderr.mock.calls.join('');
}

test('a procedure that passes draws no warning', async () => {
  expect(await check('online LP', 'wait 1s', 'expect healthy')).toBe('');
});

test('a step that cannot work fails the check, even after a step that does not hold', async () => {
  await expect(check('wait 1ms', 'expect healthy', 'repair MT9')).rejects.toThrow(/cure\.mlk:3: .*MT9/);
});

test('a procedure that does not pass is warned of', async () => {
  expect(await check('online MT1')).toMatch(/warning: .* 50 of 50 seeds\. With seed 1: it misses "Print it"/);
});

test.each([
  [['fail MT1', 'wait 21s'], 'requests-failing', "BOSS's MT1 is failing", /array|assignment/],
  [['wait 1s', 'BOSS: abort SUM', 'wait 1s'], 'program-stopped', 'it was aborted', /clear/],
  [['fail BOSS.LK1 line 14 off', 'wait 6s'], 'link-hung', 'select line 14', /cable/],
])("after %j, a debrief's reason names that cause and no other", (lines, kind, cause, others) => {
  const { site } = operate().do(OBSERVE, ...lines).session;
  const [why] = whyTheCure(troublesAt(site).filter((each) => each.kind === kind));
  expect(why).toContain(cause);
  expect(why).not.toMatch(others);
});
