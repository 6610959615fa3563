import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SECOND } from '../../src/base/time.js';
import { troublesOf } from '../../src/recovery/outages.js';
import { uncheckedLines } from '../../src/recovery/unchecked.js';
import { OBSERVE, operate, refusal } from '../support/operator.js';

const FILES = {
  'lead.asm': readFileSync('scenarios/soak/lead.asm', 'utf8'),
  'relay.asm': readFileSync('scenarios/soak/relay.asm', 'utf8'),
  'idle.asm': 'START BRU START\n END START',
  'exit.asm': 'START REX,#12\n END START',
  'halt.asm': 'START HLT\n END START',
};
const fresh = () => operate({ files: FILES });
/** MONTY's LEAD sends a number twice a second, and BOSS's RELAY puts each on tape. */
const feeding = () =>
  fresh().do(
    'BOSS: load relay.asm watchdog=3s',
    'BOSS: assign RELAY OUT MT1',
    'MONTY: load lead.asm watchdog=2s',
    'MONTY: assign LEAD OUT COR',
    'wait 2s',
  );
const idling = () => fresh().do('load idle.asm watchdog=2s');
const troubles = (op) => troublesOf(op.state);
const alarms = (op) => troubles(op).map(({ kind, task, cpu }) => `${kind} ${task ?? cpu}`);
const explained = (op) => troubles(op).flatMap(({ silences = [] }) => silences.map(({ task }) => task));

describe('a watchdog', () => {
  test('runs out just after its time, and a wait on a site with no work finds that instant', () => {
    const op = idling().do('wait 2s', 'expect working', 'wait 1ns', 'expect outage output-stopped BOSS');
    expect(alarms(op)).toEqual(['output-stopped IDLE']);
    expect(idling().do('wait until outage output-stopped').nowNs).toBe(2 * SECOND + 1);
  });

  test('keeps the clock of a console going until then, and no longer', () => {
    const op = feeding().do('halt all');
    expect([op.session.site.pending, op.session.pacer.running]).toEqual([false, true]);
    expect(op.do('wait 4s').session.pacer.running).toBe(false);
  });

  test('changes no event, and makes no moment', () => {
    const run = (option) => fresh().do(`load lead.asm ${option}`, 'assign LEAD OUT MT1', 'wait 2s', 'step 9');
    const [watched, plain] = [run('watchdog=100ms'), run('')];
    expect(watched.events).toEqual(plain.events);
    expect([watched.state.moments, watched.nowNs]).toEqual([plain.state.moments, plain.nowNs]);
  });

  test('is not met by a write that fails, nor by one that the operator makes', () => {
    const op = fresh().do('load lead.asm watchdog=2s', 'wait 1900ms', 'write LP "A" task=LEAD', 'wait 200ms');
    expect([alarms(op), explained(op)]).toEqual([['requests-failing LEAD'], ['LEAD']]);
  });

  test('survives a master clear, and follows back and a snapshot', () => {
    const op = idling().do('clear', 'run', 'wait 9s', 'start IDLE', 'wait 1s', 'save a.snap');
    const { moments } = op.state;
    op.do('expect working', 'write LP "A"', 'watchdog IDLE off', 'write LP "B"', 'wait 2s', 'expect working');
    op.do(`back ${op.state.moments - moments}`, 'wait 2s', 'expect outage output-stopped');
    op.do('restore a.snap', 'wait 1s', 'expect working', 'wait 1ms');
    expect(alarms(op)).toEqual(['output-stopped IDLE']);
  });

  test('stays with a task that is loaded again', () => {
    const op = feeding().do('BOSS: load idle.asm task=RELAY', 'wait 4s');
    expect(alarms(op)).toEqual(['output-stopped RELAY']);
  });

  test.each(['exit', 'halt'])('makes it an outage to %s, until it is taken away', (name) => {
    const op = fresh().do(`load ${name}.asm task=P watchdog=1s`, 'wait 5s');
    expect(alarms(op)).toEqual(['program-stopped P']);
    expect(alarms(op.do('watchdog P off'))).toEqual([]);
  });

  test('ends with its program, while those of the programs that it fed go on', () => {
    const op = feeding().do('MONTY: dismiss LEAD', 'wait 4s');
    expect([alarms(op), explained(op)]).toEqual([['output-stopped RELAY'], []]);
    expect(troubles(op)[0].cause).toContain("MONTY's LEAD, which may have fed it");
    expect(alarms(op.do('BOSS: dismiss RELAY', 'BOSS: start RELAY', 'wait 9s'))).toEqual([]);
  });

  test('may be given on a TASK card', () => {
    const card = (rest) => operate({ deck: `CPU A,MAX\nTASK P,10,4,${rest}`, files: FILES });
    const op = card('idle.asm,WATCHDOG=2s').do('wait 3s', 'expect outage output-stopped A', 'clear', 'run');
    expect(alarms(op.do('expect working', 'wait 3s'))).toEqual(['output-stopped P']);
    expect(refusal(() => card('WATCHDOG=2s')).message).toContain('needs a program');
    expect(refusal(() => card('idle.asm,WATCHDOG=2')).message).toContain('expected a time');
  });

  test.each([
    ['watchdog IDLE 0s', 'must be more than 0'],
    ['watchdog IDLE 99999h', 'at most'],
    ['watchdog LKT 1s', 'has no program to watch'],
    ['load idle.asm watchdog=5', 'needs a unit'],
  ])('%s is refused', (line, why) => {
    expect(idling().refuses(line).message).toContain(why);
  });

  test('is listed with its task', () => {
    expect(feeding().do('show tasks').output.at(-1)).toMatch(/^RELAY .*watchdog 3 s, last wrote \d+ ms ago$/);
  });
});

describe('the cause of a silence', () => {
  test.each([
    [
      ['name IN #2000'],
      /since the clock read 1\.6 s; it loops at NAP \(#\w+\), looking at BOX .*IN was named by hand/,
    ],
    [['deposit NAP+1 60000'], /it sleeps for 60 s at NAP\+3/],
    [['repeat 2000', 'write MT1 "AB" quick', 'end'], /it is waiting at .*its write of OUT has not yet ended/],
    [['load idle.asm priority=1'], /the processor, which the more urgent IDLE has/],
  ])('after %s', (lines, cause) => {
    expect(troubles(feeding().do(...lines, 'wait 4s'))[0].cause).toMatch(cause);
  });

  test('names the requests that hold every slot', () => {
    const op = operate().do(OBSERVE, 'repeat 4', 'MONTY: read SY 10 quick', 'end', 'wait 13s');
    expect(troubles(op)[0].cause).toMatch(/behind 4 reads of SY by MONTY's OP.*waiting for a typed line/);
    expect(alarms(op.do('BOSS: type TY "A"'))).toEqual([]);
  });
});

describe('silence that something else explains', () => {
  test.each([
    ['offline MT1', 'device-offline BOSS', ['RELAY'], 'online MT1'],
    ['unplug BOSS-MONTY', 'link-hung MONTY', ['RELAY', 'LEAD'], 'plug BOSS-MONTY'],
    ['halt MONTY', 'cpu-halted MONTY', ['RELAY', 'LEAD'], 'run MONTY'],
    ['MONTY: abort LEAD', 'program-stopped LEAD', ['RELAY'], 'MONTY: start LEAD'],
    ['MONTY: deposit UFT+2 @NO', 'requests-failing LEAD', ['RELAY', 'LEAD'], 'MONTY: deposit UFT+2 @IN'],
    [
      'MONTY: deposit SEND #E700 NAP',
      'output-stopped LEAD',
      ['RELAY'],
      'MONTY: abort LEAD\nMONTY: start LEAD',
    ],
  ])('%s is one alarm, and its cure is given time', (fault, alarm, silent, cure) => {
    const op = feeding().do(fault, 'wait 10s', 'expect outage output-stopped BOSS');
    expect([alarms(op), explained(op)]).toEqual([[alarm], silent]);
    expect(explained(op.do(cure, 'wait 600ms', 'expect working', 'wait 9s', 'expect working'))).toEqual([]);
  });

  test('is listed under that, and has its root in the report', () => {
    const op = feeding().do('offline MT1', 'wait 10s', 'show findings');
    expect(op.output.join('\n')).toMatch(/device-offline: .*\n {4}So BOSS's RELAY has stopped writing/);
    expect(op.report.outages).toMatchObject([{ kind: 'output-stopped', root: "BOSS's MT1 is offline" }]);
  });

  test('is not put down to a trouble that has nothing to do with it', () => {
    const op = feeding().do('name IN #2000', 'offline LP', 'write LP "A" quick', 'wait 4s');
    expect(alarms(op)).toEqual(['device-offline BOSS', 'output-stopped RELAY']);
  });

  test('begins, among programs that wait for each other, with one whose write failed', () => {
    const op = feeding().do(
      'assign RELAY OUT COR',
      'deposit UFT+3 0',
      'wait 1s',
      'MONTY: switches 1',
      'deposit UFT+2 @NO',
      'wait 9s',
    );
    expect([alarms(op), explained(op)]).toEqual([['output-stopped RELAY'], ['LEAD']]);
  });

  test('is one alarm among programs that wait for each other', () => {
    const op = feeding().do(
      'assign RELAY OUT COR',
      'deposit UFT+3 0',
      'wait 1s',
      'MONTY: switches 1',
      'name IN #2000',
      'wait 9s',
    );
    expect([alarms(op), explained(op)]).toEqual([['output-stopped LEAD'], ['RELAY']]);
  });
});

describe('a cure', () => {
  test('of a wait is given time, however often the wait comes back', () => {
    const op = feeding().do('repeat 9', 'halt all', 'wait 9s', 'run all', 'expect working', 'end');
    expect(alarms(op.do('wait 9s'))).toEqual([]);
  });

  test('that puts back a name is given time, and follows back', () => {
    const op = feeding().do('name IN #2000', 'wait 9s', 'name IN BOX', 'expect working', 'step 2', 'back 1');
    expect(alarms(op)).toEqual([]);
  });

  test.each(['deposit #3000 1', 'halt MONTY\nrun MONTY', 'offline MT1\nonline MT1', 'watchdog RELAY 3s'])(
    '%s does not end an alarm',
    (sham) => {
      expect(alarms(feeding().do('name IN #2000', 'wait 4s', sham))).toEqual(['output-stopped RELAY']);
    },
  );

  test.each(['halt\nrun', 'abort IDLE\nstart IDLE', 'clear\nrun\nstart IDLE', 'load idle.asm watchdog=2s'])(
    '%s, given every second, does not put an alarm off for ever',
    (sham) => {
      expect(alarms(idling().do('repeat 12', 'wait 1s', sham, 'end'))).toEqual(['output-stopped IDLE']);
    },
  );
});

test('an all-clear names the programs that have no watchdog, and suggests one for a steady writer', () => {
  const op = feeding();
  expect(uncheckedLines(op.session.site)).toEqual([]);
  op.do('MONTY: watchdog LEAD off', 'load idle.asm priority=200', 'show findings');
  expect(op.output.slice(-2)).toEqual([
    "BOSS's IDLE and MONTY's LEAD have no watchdog, so their output was not checked.",
    'MONTY\'s LEAD writes steadily, and "MONTY: watchdog LEAD 5s" would watch it.',
  ]);
});

test.each([
  ['no outage', ''],
  ['an outage', 'offline LP\nwait 70s\nonline LP'],
  ['two outages', 'halt BOSS\nwait 70s\nrun BOSS\nwait 9s\nhalt BOSS\nwait 70s\nrun BOSS'],
])(
  'the suggested time allows for the pause between two bursts of writes, and is the same after %s',
  (_, outage) => {
    const write = ' LDI,2 U\n REX,1\n DFC U,2\n';
    const burst = `L LDI,2 4000\n REX,#14\n${write.repeat(5)} BRU L\nU DFC 0,@LP,0,0,0,0`;
    const op = operate({ files: { burst } }).do('load burst', 'wait 10s', outage, 'wait 10s');
    expect(uncheckedLines(op.session.site).at(-1)).toContain('"BOSS: watchdog BURST 9s"');
  },
);

test('expect records counts records and lines, and no marks', () => {
  const op = operate().do('write MT1 "AB"', 'weof MT1', 'write MT1 "CD"', 'write LP "A"');
  op.do('expect records MT1 2', 'MONTY: expect records LP 1', 'expect no records LP 2');
  expect(op.refuses('expect records MT1 3').message).toContain('at least 3 records on MT1, but found 2');
});

test('each program of the observing site is watched, and has time to spare', () => {
  const op = operate().do(OBSERVE, 'wait 31s', 'expect working');
  const programs = op.state.cpus.flatMap(({ work }) => work.programs);
  expect(programs).toHaveLength(4);
  for (const { output, watchdog } of programs)
    expect(1.4 * output.longestGapNs).toBeLessThan(watchdog.timeNs);
});
