// A recorded attempt, played again.
import { expect, test } from 'vitest';
import { finish } from '../../../src/base/job.js';
import { TrafficLog } from '../../../src/operator/traffic/log.js';
import { summarise } from '../../../src/operator/traffic/summary.js';
import { setUpReplay } from '../../../src/rehearsal/drill/replay.js';
import { operate } from '../../support/operator.js';

function replayed(before, after) {
  const op = operate();
  const log = new TrafficLog(op.session.site, op.session.secrets);
  finish(setUpReplay(op.session, { drill: 'test', replay: { before, after } }));
  return { op, outcomes: () => log.entries.flatMap((entry) => summarise(entry).outcome || []) };
}

test('a transaction is not cut off until the clear that does it', () => {
  const { op, outcomes } = replayed(['MONTY: write LP "X" quick', 'step 5'], ['step 2', 'clear all']);
  expect(outcomes()).toEqual(['in progress']);
  op.do('step');
  expect(outcomes()).toEqual(['in progress']);
  op.do('step');
  expect(outcomes()).toEqual(['cut off by a clear']);
});
