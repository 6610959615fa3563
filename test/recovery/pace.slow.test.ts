// A plan must hold when a person types it, with the clock running between its steps.
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { planFor } from '../../src/operator/planning/fork.js';
import { troublesOf } from '../../src/recovery/outages.js';
import { commandOf } from '../../src/recovery/plan/step.js';
import { Random } from '../../src/rehearsal/random.js';
import { eager, OBSERVE, operate, starDeck } from '../support/operator.js';

const planOf = (op) => finish(planFor(op.session));
const observing = (...lines) => operate().do(OBSERVE, 'wait 1s', ...lines);
const anyGap = (random) => `wait ${random.between(10, random.pick([100, 1000, 6000]))}ms`;

function expectOutput(op) {
  op.do('wait 11s').events.length = 0;
  op.do('wait 11s', 'expect working');
  expect(op.of('complete', { task: 'SUM', status: 0 })).not.toEqual([]);
  expect(op.printed).not.toEqual([]);
}

const FAULTS = [
  'unplug BOSS-MONTY\nabort LKT\nwait 6s',
  'halt MONTY\nabort LKT\noffline MT1\nwait 20s',
  'abort LKT\nwait 6s\nMONTY: write LP "SAVED" quick',
  'clear all',
  'name CRA #2000\nunname REC\nwait 20s',
  'MONTY: assign LOG COR TY\nwait 17s',
];

describe.each(FAULTS.map((fault, seed) => ({ fault, seed })))('after $fault', ({ fault, seed }) => {
  test('the plan, typed with gaps, loses no more than it said and ends with output', () => {
    const [op, random] = [observing(fault), new Random(seed)];
    const [plan, { lost }] = [planOf(op), op.state];
    expect(plan).toMatchObject({ needsHaste: false, unsolved: [] });
    for (const step of plan.steps) op.do(commandOf(step), anyGap(random));
    expectOutput(op);
    expect(op.state.lost - lost).toBeLessThanOrEqual(plan.lost);
  });

  test('"recover step", pressed while an alarm shows, ends with output', () => {
    const [op, random] = [observing(fault), new Random(seed)];
    for (let presses = 0; presses < 8 && troublesOf(op.state).length > 0; presses++)
      op.do('recover step', anyGap(random));
    expectOutput(op);
  });
});

test('nothing is let into a CPU before it is ready', () => {
  const commands = (fault) => planOf(observing(fault)).steps.map(commandOf);
  expect(commands('unplug BOSS-MONTY\nabort LKT\nwait 6s')).toEqual(['BOSS: start LKT', 'plug BOSS-MONTY']);
  expect(commands('abort LKT\nwait 6s')).toEqual([
    'gently halt BOSS MONTY',
    'clear BOSS MONTY',
    'BOSS: start SUM',
    'MONTY: start LOG',
    'run BOSS MONTY',
  ]);
});

test.each([1, 2, 3])(
  'a hub among neighbours that never pause is cleared by hand without harm, seed %i',
  (seed) => {
    const random = new Random(seed);
    const op = operate({ deck: starDeck(8), files: { core: eager('COR') } });
    op.do('N1: write KP "LOST" quick', 'wait 5ms', 'HUB: abort LKT', 'HUB: start LKT');
    op.do('N3: load core', 'wait 130us', 'N5: load core', 'wait 70us', 'N7: load core', 'wait 2ms');
    const plan = planOf(op);
    for (const step of plan.steps) op.do(`wait ${random.between(10_000, 20_000)}us`, commandOf(step));
    op.do('wait 10ms', 'expect working');
    expect([plan.lost, op.state.lost]).toEqual([1, 1]);
  },
);

test('a clear that races a stale acknowledgement is made safe by a halt', () => {
  const op = operate().do(
    'CORA: write LP "SAVED" quick',
    'wait 5ms',
    'MONTY: write LP "ORPHAN" quick',
    'wait 5ms',
  );
  const plan = planOf(op.do('clear MONTY', 'run MONTY'));
  const { lost } = op.state;
  op.do(...plan.steps.flatMap((step) => [commandOf(step), 'wait 2s']), 'expect working');
  expect([plan.needsHaste, op.state.lost - lost, op.printed[0]]).toEqual([false, 0, 'SAVED']);
});

describe('gently', () => {
  test('halt waits for the request that a clear would lose', () => {
    const op = operate().do('MONTY: write LP "KEPT" quick', 'wait 1ms', 'gently halt BOSS MONTY');
    expect([op.cpu('BOSS').state, op.cpu('MONTY').state, op.cpu('CORA').state]).toEqual([
      'halted',
      'halted',
      'running',
    ]);
    op.do('wait 2s', 'clear BOSS MONTY', 'run all', 'expect working');
    expect([op.printed, op.state.lost]).toEqual([['KEPT'], 0]);
  });

  test('takes no time on a quiet site', () => {
    expect(operate().do('gently halt all', 'gently abort LKT').nowNs).toBe(0);
  });

  test('abort waits for the request that it would drop', () => {
    const p = 'L LDI,2 U\n REX,1\n DFC U,2\n LDI,2 50\n REX,#14\n BRU L\nU DFC 0,@MT1,0,0,0,0';
    const op = operate({ files: { p } }).do('load p', 'wait 1ms', 'gently abort P');
    expect([op.cpuReports.BOSS.tasks.P.state, op.state.lost]).toEqual(['aborted', 0]);
  });

  describe('abort, while a link is busy,', () => {
    const writer =
      'L LDI,2 U\n BLM,8 LINK\n DFC 1,B,256\n TBMB,15 U,$\n HOP L\nU DFC 0,@COR,@BUF,0,0,0\n RES 5\nB RES 128';
    const busy = () => operate({ files: { writer } }).do('CORA: load writer');

    test('still waits for a slow device', () => {
      const op = busy().do('BOSS: write LP "KEPT" quick', 'BOSS: gently abort OP');
      expect(op.printed).toEqual(['KEPT']);
      expect(op.state.lost).toBe(0);
    });

    test('does not wait long for a request that is stuck', () => {
      const op = busy().do('BOSS: offline LP', 'BOSS: write LP "LOST" quick', 'BOSS: gently abort OP');
      expect(op.state.lost).toBe(1);
      expect(op.nowNs).toBeLessThan(50e6);
    });
  });

  test('goes with no other command', () => {
    expect(operate().refuses('gently clear BOSS').message).toMatch(/halt or abort/);
  });
});
