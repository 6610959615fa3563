import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/base/job.js';
import { runLine } from '../../../src/operator/language/interpreter.js';
import { visit } from '../../support/guests.js';
import { operate, scratch } from '../../support/operator.js';

describe('an injected fault', () => {
  test('shows a guest its symptoms alone until it is revealed', () => {
    const { host, heard, give, refused } = visit();
    host.do('inject BOSS: abort LKT');
    give('show findings');
    expect(heard).toEqual(["Alarm: BOSS's LKT is not running."]);
    for (const line of ['show plan', 'recover', 'show station'])
      expect(refused(line), line).toContain('host');
    host.do('show findings', 'reveal');
    give('show findings');
    expect(host.output.join()).toContain('was aborted');
    expect(heard.join()).toMatch(/reveals the fault at 0.000000 s: BOSS: abort LKT.*was aborted/);
  });

  test('stays unseen when it is replayed', () => {
    const { host, heard } = visit();
    host.do('write LP "A"', 'inject unplug BOSS-CORA', 'write LP "B"', 'back 99', 'step 99');
    expect(host.state.cables[1].plugged).toBe(false);
    expect(heard.join()).not.toContain('unplugged');
  });

  test('can wait for its time, and be called off', () => {
    const { host } = visit();
    host.do(
      'MONTY: inject after 2s abort LKT',
      'inject after 4s halt',
      'wait 1s',
      'expect healthy',
      'wait 2s',
      'inject cancel',
      'wait 2s',
    );
    expect(host.kinds).toMatchObject(['lkt-down']);
    expect(host.of('task', { change: 'aborted' })).toMatchObject([{ cpu: 'MONTY', t: 2e9 }]);
  });

  test('is checked when it is set, and not when it falls due', () => {
    expect(visit().host.refuses('inject after 1s abort LKY').message).toContain('LKT');
  });

  test('is told to nobody as it strikes, but what follows it is', () => {
    const { host, heard } = visit();
    host.do('inject halt CORA', 'halt CORBIN');
    expect(heard).toEqual(['CORBIN: halted']);
    expect(host.output).toEqual(['Injected at 0.000000 s: BOSS: halt CORA', 'CORBIN: halted']);
  });

  test('that changes nothing hides nothing', () => {
    const { host, seat } = visit();
    host.do('inject show cpus');
    expect(seat.sight.seesCauses).toBe(true);
    expect(host.output.join()).not.toContain('Injected');
  });

  test('is one secret, from its first act, however long it takes', () => {
    const { host, seat } = visit();
    const folder = scratch({ long: 'halt CORA\nrepeat 2000\nwrite MT1 "X"\nend' });
    const job = runLine(host.seat, 'inject do long', { folder, scripted: true, depth: 0 });
    job.next();
    expect(seat.sight.seesCauses, 'while it is still running').toBe(false);
    finish(job);
    expect(host.session.injections.struck).toMatchObject([{ command: 'BOSS: do long' }]);
  });

  test('is forgotten with a future that is abandoned, and an earlier one is not', () => {
    const { host, heard } = visit();
    host.do(
      'inject halt CORA',
      'write LP "A"',
      'write LP "B"',
      'inject halt CORBIN',
      'write LP "C"',
      'back 2',
    );
    host.do('offline CR', 'write LP "D"', 'back 99', 'step 99');
    expect(host.cpuReports.CORBIN.state).toBe('running');
    expect(heard.join()).not.toContain('halted');
    host.do('reveal');
    expect(heard.filter((line) => line.includes('reveals'))).toEqual([expect.stringContaining('halt CORA')]);
  });

  test('is due until it strikes, and the others stay due', () => {
    const { host } = visit();
    host.do('inject after 1s halt CORA', 'inject after 3s halt CORBIN', 'wait 2s');
    expect(host.session.injections.due).toMatchObject([{ command: 'BOSS: halt CORBIN', atNs: 3e9 }]);
  });

  test('that falls due during a replay is dropped, and the host is told', () => {
    const { host } = visit();
    host.do('write LP "A"', 'write LP "B"', 'back 99', 'inject after 150ms halt CORA', 'step 99');
    expect(host.cpuReports.CORA.state).toBe('running');
    expect(host.output.join()).toContain('fell due during a replay');
  });

  test('is forgotten, struck or due, when the site is replaced', () => {
    const { host, seat } = visit();
    host.do('inject halt CORA', 'inject after 1s halt CORBIN', 'restore test/fixtures/snapshot-v1.snap');
    expect(seat.sight.seesCauses).toBe(true);
    expect(host.session.injections.due).toEqual([]);
  });
});

test('reveal says so only when there is nothing to reveal', () => {
  const { host } = visit();
  expect(host.do('inject halt', 'reveal').output.join()).not.toContain('Nothing is being kept');
  expect(host.do('reveal').output.at(-1)).toContain('Nothing is being kept');
});

test('a fault that is put off keeps the values that its names had, and is revealed with them', () => {
  const op = operate().do(
    'set C BOSS',
    'inject after 1s ${C}: abort LKT',
    'set C MONTY',
    'wait 2s',
    'reveal',
  );
  op.do('expect finding lkt-down BOSS', 'expect no finding lkt-down MONTY');
  expect(op.output.at(-1)).toMatch(/s: BOSS: abort LKT$/);
});
