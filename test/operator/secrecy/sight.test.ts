import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/base/job.js';
import { Sight } from '../../../src/operator/secrecy/sight.js';
import { troublesAt } from '../../../src/recovery/outages.js';
import { visit } from '../../support/guests.js';
import { operate, scratch } from '../../support/operator.js';

const WHOLE = new Sight(() => false);
const LIMITED = new Sight(() => true);

describe('a sight that is limited to symptoms', () => {
  test('has each trouble without its root or its cause', () => {
    const op = operate().do('MONTY: write LP "X" quick', 'wait 10ms', 'abort LKT');
    const troubles = troublesAt(op.session.site);
    expect(WHOLE.troubles(troubles)).toEqual(troubles);
    const seen = LIMITED.troubles(troubles);
    expect(seen.map(({ symptom }) => symptom)).toEqual(troubles.map(({ symptom }) => symptom));
    expect(JSON.stringify(troubles)).toContain('aborted');
    expect(JSON.stringify(seen)).not.toContain('aborted');
  });

  test('has no plan', () => {
    const plan = { steps: [] };
    expect(WHOLE.plan(plan)).toBe(plan);
    expect(LIMITED.plan(plan)).toBe('withheld');
  });

  test('shows a pulled cable as silent', () => {
    expect(WHOLE.cable(false)).toBe('pulled');
    expect(LIMITED.cable(false)).toBe('silent');
    expect(LIMITED.cable(true)).toBe('plugged');
  });

  test('marks no end of a link as its master', () => {
    expect(WHOLE.role(true), 'a master, seen whole').toBe('master');
    expect(WHOLE.role(false), 'a slave, seen whole').toBe('slave');
    expect(LIMITED.role(true), 'a master, seen by its symptoms').toBeUndefined();
  });

  test("says that a program's request failed, and not why", () => {
    const { host, heard } = visit();
    const folder = scratch({ 'p.asm': ' LDI,2 U\n REX,2\n REX,#12\nU DFC 0,@LQ,0,0,0,0' });
    host.do('inject halt CORA', `load "${folder}/p.asm"`, 'wait 1ms');
    expect(heard).toContain("BOSS: P's rewind LQ failed");
    expect(host.output).toContain("BOSS: P's rewind LQ failed: BOSS has no device or assignment LQ");
  });
});

test('in a drill, the sight of the host is limited too', () => {
  const { host, seat } = visit();
  host.session.inDrill = true;
  expect(host.seat.sight.seesCauses, 'the host').toBe(false);
  expect(seat.sight.seesCauses, 'a guest').toBe(false);
});

describe('work that is done unseen', () => {
  test('stays unseen after work inside it has ended, and no longer once it has failed', () => {
    const op = operate();
    const { secrets } = op.session;
    const failing = () => {
      secrets.unseen(() => op.do('halt CORA'));
      op.do('halt CORBIN', 'nonsense');
    };
    expect(() => secrets.unseen(failing)).toThrow('nonsense');
    expect(op.do('halt MONTY').output).toEqual(['MONTY: halted']);
  });

  test('hides nothing between its slices, and tidies up unseen when it is stopped', () => {
    const op = operate();
    function* work() {
      try {
        op.do('halt CORA');
        yield;
      } finally {
        op.do('run CORA');
      }
    }
    const job = op.session.secrets.unseenJob(work());
    job.next();
    op.do('halt MONTY');
    job.return();
    expect(op.cpuReports.CORA.state).toBe('running');
    expect(op.output).toEqual(['MONTY: halted']);
  });

  test('gives its result', () => {
    function* work() {
      yield;
      return 'done';
    }
    expect(finish(operate().session.secrets.unseenJob(work()))).toBe('done');
  });

  test('does not hide the replay of what takes its place in a new future', () => {
    const op = operate().do('write LP "A"', 'write LP "B"', 'inject halt CORA', 'write LP "C"', 'back 2');
    op.do('wait', 'halt CORBIN', 'write LP "D"', 'back 99');
    op.output.length = 0;
    expect(op.do('step 99').output).toContain('CORBIN: halted');
  });

  test('does not hide the replay of what happens on a site that has replaced its own', () => {
    const op = operate({ files: {} }).do('save s', 'write LP "A"', 'inject halt CORA', 'restore s');
    op.do('write LP "A"', 'halt CORBIN', 'write LP "B"', 'back 99');
    op.output.length = 0;
    expect(op.do('step 99').output).toContain('CORBIN: halted');
  });
});
