// A plan ends with every watched program writing, or says what a person must do.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/base/limits.js';
import { OBSERVE, operate } from '../support/operator.js';

const recovered = (op) =>
  op
    .do('recover', 'expect working')
    .output.filter((line) => /^recover> (?!wait)/.test(line))
    .map((line) => line.slice(9));

function writesIn(op, time, task) {
  op.events.length = 0;
  return op.do(`wait ${time}`).of('complete', { task, service: 1, status: 0 }).length;
}

const observing = (files = undefined) => operate({ files }).do(OBSERVE, 'wait 1s');

describe.each(['0s', '20s'])('given %s after the fault, recover', (delay) => {
  test.each([
    ['name CRB #3000', ['BOSS: abort SUM', 'BOSS: start SUM']],
    ['CORA: deposit CORA.UFT+3 40', ['CORA: abort CORA', 'CORA: start CORA']],
    ['assign LKT MP CR\nassign LKT MP COS', ['BOSS: assign LKT MP LP']],
    [
      'MONTY: deposit LOG.START+1 65000\nMONTY: assign LOG LP CR',
      ['MONTY: abort LOG', 'MONTY: assign LOG LP LP', 'MONTY: start LOG'],
    ],
    ['CORBIN: load spin', ['CORBIN: start CORBIN']],
    ['unname REC\nassign LKT MP CR', ['BOSS: assign LKT MP LP', 'BOSS: name REC']],
    [
      'deposit SUM.NAP+1 60000\nCORA: deposit CORA.UFT+2 @BUF',
      ['BOSS: abort SUM', 'CORA: abort CORA', 'BOSS: start SUM', 'CORA: start CORA'],
    ],
  ])('does no more than is needed for %s', (fault, commands) => {
    const op = observing({ spin: 'L BRU L' }).do(fault, `wait ${delay}`);
    expect(recovered(op).map((line) => line.replace(/ #.*/, ''))).toEqual(commands);
    expect(writesIn(op, '12s', 'SUM')).toBeGreaterThan(0);
    expect(writesIn(op, '6s', 'LOG')).toBeGreaterThan(0);
  });
});

describe('a program that was replaced under its own task name', () => {
  const files = {
    halt: ' HLT',
    spin: 'L BRU L',
    crash: ' DFC #FFFF',
    chatter: 'L LDI,2 500\n REX,#14\n LDI,2 U\n REX,1\n DFC U,2\n BRU L\nU DFC 0,@LP,0,0,0,0',
    reader:
      'L LDI,2 I\n REX,0\n DFC B,4\n LDI,2 O\n REX,1\n DFC B,4\n BRU L\nI DFC 0,@TY,0,0,0,0\nO DFC 0,@LP,0,0,0,0\nB RES 2',
  };
  const replacing = (...lines) => observing(files).do('wait 300ms', ...lines);

  test.each([
    ['CORA', 'CORA', 'CORA: load halt task=CORA\nwait 20s'],
    ['CORA', 'CORA', 'CORA: load halt task=CORA'],
    ['CORA', 'CORA', 'CORA: load crash task=CORA\nwait 1s'],
    ['CORA', 'CORA', 'CORA: load halt task=CORA\nCORA: load spin task=CORA\nwait 20s'],
    ['CORA', 'CORA', 'CORA: load spin task=CORA\nclear all'],
    ['BOSS', 'SUM', 'load spin task=SUM priority=200\nwait 20s'],
  ])("is brought back to %s's %s by a plan that is typed slowly, after %j", (cpu, task, fault) => {
    const op = replacing(fault);
    op.output.length = 0;
    const steps = op.do('show plan').output.filter((line) => /^\w/.test(line));
    expect(steps.filter((line) => line.startsWith(`${cpu}: start`))).toEqual([
      `${cpu}: start ${task} original`,
    ]);
    op.do(...steps.flatMap((line) => [line, 'wait 2s']), 'expect working');
    expect(writesIn(op, '12s', 'SUM')).toBeGreaterThan(0);
  });

  test('is brought back after a snapshot, along with another', () => {
    const op = replacing('CORA: load halt task=CORA', 'load spin task=SUM', 'save s.snap', 'restore s.snap');
    expect(
      recovered(op)
        .filter((line) => line.includes('start'))
        .sort(),
    ).toEqual(['BOSS: start SUM original', 'CORA: start CORA original']);
  });

  test('is not brought back while its replacement works, or will after a restart', () => {
    const op = replacing('MONTY: load chatter task=LOG', 'wait 20s');
    expect(recovered(op)).toEqual([]);
    op.do('MONTY: deposit LOG.L+1 60000', 'CORA: load halt task=CORA', 'wait 20s');
    expect(
      recovered(op)
        .filter((line) => line.includes('start'))
        .sort(),
    ).toEqual(['CORA: start CORA original', 'MONTY: start LOG']);
  });

  test('is not brought back while its replacement waits for typing', () => {
    const op = operate({ files }).do('load chatter task=P watchdog=2s', 'load reader task=P', 'wait 5s');
    expect(op.refuses('recover').message).toContain(`Type 1 line at BOSS's TY`);
  });

  test.each([
    '',
    'load spin task=P watchdog=3s',
    'load spin task=P\ndismiss P',
    'load spin task=P\nload chatter task=P',
  ])('is not on record after %j', (lines) => {
    const op = operate({ files }).do('load chatter task=P watchdog=2s', lines);
    expect(op.refuses('start P original').message).toContain('no watched program has been replaced in P');
  });
});

test('a ring in which either restart alone does harm has both of its programs restarted', () => {
  const [relay, lead] = ['relay', 'lead'].map((name) => readFileSync(`scenarios/soak/${name}.asm`));
  const op = operate({ files: { relay, lead } }).do(
    'BOSS: switches 1',
    'MONTY: load relay watchdog=4s',
    'MONTY: assign RELAY OUT COR',
    'BOSS: load lead watchdog=2s',
    'BOSS: assign LEAD OUT COR',
    'wait 2s',
    'MONTY: deposit UFT+2 @NO',
    'wait 9s',
  );
  expect(
    recovered(op)
      .filter((line) => line.includes('start'))
      .sort(),
  ).toEqual(['BOSS: start LEAD', 'MONTY: start RELAY']);
  expect(writesIn(op, '10s', 'RELAY')).toBeGreaterThan(5);
});

test('a dismissed program is not brought back, and its partner is never called working', () => {
  const op = observing().do('CORA: dismiss CORA', 'recover');
  expect(op.output.slice(-2)).toEqual([
    'The site has no alarm, and there is nothing to recover.',
    expect.stringMatching(/^But this is to come: BOSS's SUM has stopped writing/),
  ]);
  expect(op.do('wait 20s').refuses('recover').message).toMatch(/No plan cures this: BOSS's SUM/);
  expect(op.output.filter((line) => line.startsWith('recover>'))).toEqual([]);
});

test("an assignment that misdirects LKT, made twice, gives way to the deck's", () => {
  const op = observing().do('assign LKT LK1 TY', 'assign LKT LK1 TY');
  expect(recovered(op)).toEqual(['BOSS: assign LKT LK1 LK1']);
});

test('the all-clear names a program that has no watchdog', () => {
  expect(observing().do('watchdog SUM off', 'recover').output).toContain(
    "BOSS's SUM has no watchdog, so its output was not checked.",
  );
});

test('on a sound site, recover does nothing and takes no time', () => {
  const op = observing();
  const { nowNs } = op;
  expect([recovered(op), op.nowNs]).toEqual([[], nowNs]);
});

describe('of two programs that each wait for the other,', () => {
  /** Names its array, and passes the turn to the far one whenever it is given it. */
  const player = (own, far, first) => ` LDI,2 @${own}\n LDI,3 TURN\n REX,#44
IDLE LDI,2 200\n REX,#14\n TBMB,15 TURN,PASS\n BRU IDLE
PASS LDI,3 0\n STM,3 TURN\n LDI,2 U\n REX,1\n DFC ONE,2\n BRU IDLE
U DFC 0,@COR,@${far},0,0,0\nONE DFC 1\nTURN DFC ${first}`;
  const files = { serve: player('SRV', 'RET', 1), ret: player('RET', 'SRV', 0) };

  test.each([
    ['BOSS', 'MONTY'],
    ['MONTY', 'BOSS'],
  ])('with the server on %s, the rally goes on after a plan that is typed slowly', (server, other) => {
    const op = operate({ files }).do(`${other}: load ret watchdog=2s`, `${server}: load serve watchdog=2s`);
    op.do('wait 1050ms', `clear ${other}`, `run ${other}`, 'wait 5s').output.length = 0;
    const steps = op.do('show plan').output.filter((line) => /^\w/.test(line));
    op.do(...steps.flatMap((line) => [line, 'wait 2500ms']), 'expect working');
    expect(writesIn(op, '5s', 'SERVE')).toBeGreaterThan(5);
  });
});

describe('where only a person can help, the advice brings the work back:', () => {
  const copier = (from) =>
    `L LDI,2 200\n REX,#14\n LDI,2 I\n REX,0\n DFC B,80\n TBMB,9 I,L\n LDI,2 O\n REX,1\n DFC B,4\n BRU L
I DFC 0,@${from},0,0,0,0\nO DFC 0,@LP,0,0,0,0\nB RES 40`;

  test('reads that hold every slot', () => {
    const op = observing().do(...Array(4).fill('MONTY: read SY 10 quick'), 'wait 30s');
    expect(op.refuses('recover').message).toContain(
      `Type 4 lines at BOSS's TY, with BOSS: type TY "TEXT", and then give "recover"`,
    );
    op.do(...Array(4).fill('BOSS: type TY "TEXT"'), 'recover', 'expect working');
    expect(writesIn(op, '6s', 'LOG')).toBeGreaterThan(0);
  });

  test('a program that waits for typing', () => {
    const op = operate({ files: { p: copier('TY') } }).do('load p watchdog=3s', 'wait 5s');
    expect(op.refuses('recover').message).toContain(`Type 1 line at BOSS's TY`);
    expect(op.do('BOSS: type TY "TEXT"', 'recover', 'wait 1s').printed).toEqual(['TEXT']);
  });

  test.each(['0s', '30s'])('a write-locked tape, after %s', (delay) => {
    const op = observing({ 'old.tap': '' }).do('attach MT1 old.tap readonly', `wait ${delay}`);
    expect(op.refuses('recover').message).toContain(
      `BOSS's MT1 has a write-locked tape, so give it a new file with "BOSS: attach MT1 NEW-FILE"`,
    );
    op.do('BOSS: attach MT1 old.tap memory', 'recover', 'expect working');
    expect(writesIn(op, '11s', 'SUM')).toBeGreaterThan(0);
  });

  test.each(['0s', '30s'])('a full tape, after %s', (delay) => {
    const op = observing({});
    // To fill a reel by writing would take hundreds of megabytes.
    op.cpu('BOSS').devices.find(({ name }) => name === 'MT1').medium.offset = LIMITS.mediumFileBytes;
    expect(op.do(`wait ${delay}`).refuses('recover').message).toContain(
      `BOSS's MT1 has no room left on its tape, so give it a new file with "BOSS: attach MT1 NEW-FILE", and then give "recover"`,
    );
    op.do('BOSS: attach MT1 new.tap', 'recover', 'expect working');
    expect(writesIn(op, '11s', 'SUM')).toBeGreaterThan(0);
    op.do('expect records MT1 1', 'detach MT1');
  });

  test('a write beyond the end of a disk is not blamed on the pack, since every pack ends there', () => {
    const p =
      'L LDI,2 200\n REX,#14\n LDI,3 #FFFF\n STM,3 U+3\n LDI,2 U\n REX,1\n DFC L,512\n BRU L\nU DFC 0,@DA,0,0,0,0';
    const op = operate({ deck: 'CPU A,MAX\nDEVICE DA,DISK', files: { p } }).do(
      'load p watchdog=2s',
      'wait 5s',
    );
    expect(op.refuses('recover').message).toMatch(/end of medium.*Mend that, or give it up/);
  });

  test.each([
    ['CR', 'deck of cards', 'in.txt'],
    ['MT2', 'tape', 'in.tap'],
  ])('nothing to read in %s', (device, medium, file) => {
    const record = Buffer.from('\x04\0\0\0DATA\x04\0\0\0', 'latin1');
    const files = {
      p: copier(device),
      'in.txt': 'DATA\n'.repeat(3),
      'in.tap': Buffer.concat([record, record, record]),
    };
    const op = operate({ files }).do('MONTY: load p watchdog=3s', 'wait 5s');
    expect(op.refuses('recover').message).toContain(`the next ${medium} with "BOSS: attach ${device} FILE"`);
    op.do(`BOSS: attach ${device} ${file} memory`, 'recover', 'wait 3s');
    expect(op.printed).toEqual(['DATA', 'DATA', 'DATA']);
  });
});
