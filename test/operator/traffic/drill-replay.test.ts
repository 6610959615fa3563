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

const ATTEMPT = ['offline LP', 'offline CR', 'wait 1s', 'online LP'];
const TOLD = [
  'replay> offline LP',
  'BOSS: LP is offline',
  'replay> offline CR',
  'BOSS: CR is offline',
  'replay> online LP',
  'BOSS: LP is online',
];

test.each([
  ['step', (op) => op.do('step 9')],
  ['the running clock', ({ session: { site } }) => Array.from({ length: 50 }, () => site.advance(2e9))],
])('under %s, each command is echoed once, just before its result', (_, play) => {
  const { op } = replayed([], ATTEMPT);
  play(op);
  expect(op.output.slice(0, TOLD.length)).toEqual(TOLD);
  op.do('back 99');
  expect(op.output.filter((line) => line.startsWith('replay>'))).toHaveLength(3);
});

test("a new future is not given the attempt's commands", () => {
  const { op } = replayed([], ATTEMPT);
  op.do('offline MT1', 'back 99', 'step');
  expect(op.output.filter((line) => /^replay>|MT1/.test(line))).toEqual(
    Array(2).fill('BOSS: MT1 is offline'),
  );
});

test('a transaction is not cut off until the clear that does it', () => {
  const { op, outcomes } = replayed(['MONTY: write LP "X" quick', 'step 5'], ['step 2', 'clear all']);
  expect(outcomes()).toEqual(['in progress']);
  op.do('step');
  expect(outcomes()).toEqual(['in progress']);
  op.do('step');
  expect(outcomes()).toEqual(['cut off by a clear']);
});
