import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { outagesOf } from '../../src/recovery/outages.js';
import { OBSERVE, operate } from '../support/operator.js';

const observing = (files = {}) => operate({ files }).do(OBSERVE, 'wait 1s');
const outages = (op) => outagesOf(op.state).map(({ kind, cpu, task }) => `${kind} ${cpu} ${task}`);
const NAP = 'L LDI,2 50\n REX,#14\n BRU L';
const WRITER = 'L LDI,2 U\n REX,1\n DFC U,2\n LDI,2 100\n REX,#14\n BRU L\nU DFC 0,@OUT,0,0,0,0';

describe('a stopped program', () => {
  test('is an outage if it was aborted, crashed or was cleared, and none if it exited', () => {
    const op = operate({ files: { nap: NAP, done: ' REX,#12', crash: ' REX,#13' } });
    op.do(
      'load nap',
      'load crash',
      'load done',
      'MONTY: load nap',
      'wait 1ms',
      'abort NAP',
      'clear MONTY',
      'run MONTY',
    );
    expect(outagesOf(op.state).map(({ cpu, task, cause }) => [cpu, task, cause])).toEqual([
      ['BOSS', 'NAP', 'it was aborted'],
      ['BOSS', 'CRASH', expect.stringContaining('it crashed (it asked for that')],
      ['MONTY', 'NAP', 'it was lost in a master clear'],
    ]);
    op.do(
      'expect healthy',
      'expect no working',
      'expect outage program-stopped MONTY',
      'expect no outage program-stopped CORA',
    );
    expect(op.refuses('expect working').message).toContain("BOSS's NAP has stopped");
  });

  test('comes back by start after a clear, with its priority, and its file need no longer exist', () => {
    const op = operate({ files: { nap: NAP } }).do('load nap priority=7', 'clear BOSS', 'run BOSS');
    rmSync(join(op.folder, 'nap'));
    expect(op.refuses('abort NAP').message).toContain('"start NAP" brings it back');
    expect(op.do('start NAP', 'expect working', 'expect task NAP active').words('BOSS', 'TCB.NAP')).toEqual([
      7,
    ]);
  });

  test('that another displaced on a CPU without MAX is no outage, and can be started again', () => {
    const op = operate({ files: { a: ' HOP $', b: ' HOP $' } }).do(
      'cpu CORA',
      'load a',
      'load b',
      'expect working',
    );
    expect(op.do('start A', 'expect working').cpuReports.CORA.tasks).toMatchObject({
      A: { state: 'running' },
      B: { state: 'aborted' },
    });
  });

  test('is no outage once dismissed, whether it was running or lost, and recover leaves it so', () => {
    const op = observing().do(
      'MONTY: dismiss LOG',
      'expect working',
      'clear CORA',
      'CORA: dismiss CORA',
      'recover',
    );
    expect(op.cpuReports.MONTY.tasks.LOG.state).toBe('aborted');
    expect(op.cpuReports.CORA.tasks.CORA).toBeUndefined();
    expect(op.refuses('dismiss LKT').message).toContain('no program');
  });

  test("of a TASK card ends when its CPU runs, but one loaded in the card's place is still missed", () => {
    const op = operate({
      deck: 'CPU A,MAX\nTASK T,5,2,nap',
      files: { nap: NAP, other: `${NAP}\nMINE DFC 0` },
    });
    expect(outages(op.do('clear A'))).toEqual(['program-stopped A T']);
    expect(outages(op.do('run A', 'expect working', 'load other task=T', 'clear A', 'run A'))).toEqual([
      'program-stopped A T',
    ]);
    expect(op.do('recover').address('A', 'MINE')).toBeGreaterThan(0);
  });
});

test('requests are failing after two errors running through one UFT, and until one succeeds', () => {
  const op = operate({ files: { w: WRITER } }).do('load w', 'wait 50ms', 'expect working', 'wait 100ms');
  expect(op.report.outages).toMatchObject([
    { kind: 'requests-failing', task: 'W', cause: 'BOSS has no device or assignment OUT' },
  ]);
  expect(outages(op.do('assign W OUT DA', 'wait 100ms'))).toEqual([]);
});

test('what the site was doing survives a snapshot, and follows going back', () => {
  const op = observing().do(
    'name TAB SUM.RECORD',
    'assign LKT MP TY',
    'wait 10ms',
    'clear BOSS',
    'run BOSS',
    'wait 200ms',
    'save s',
  );
  const before = outages(op);
  expect(before).toEqual([
    'program-stopped BOSS SUM',
    'requests-failing CORA CORA',
    'requests-failing CORBIN CORBIN',
  ]);
  expect(new Set(outagesOf(op.state).map(({ root }) => root.text))).toEqual(new Set(['BOSS was cleared']));
  const { moments } = op.state;
  op.do('recover');
  expect(outages(op.do(`back ${op.state.moments - moments + 1}`))).toEqual(before);
  const other = operate().do(
    `restore "${join(op.folder, 's')}"`,
    'recover',
    'expect array TAB SUM.RECORD',
    'wait 5s',
  );
  expect(other.of('print')).toMatchObject([{ device: 'TY' }]);
});

test('the programs of a version 1 snapshot are known to be its work', () => {
  const op = operate().do(
    'restore test/fixtures/snapshots-v1/running.snap',
    'expect working',
    'clear all',
    'recover',
  );
  expect(op.of('task', { change: 'started' }).map(({ task }) => task)).toEqual([
    'SUM',
    'LOG',
    'CORA',
    'CORBIN',
  ]);
});
