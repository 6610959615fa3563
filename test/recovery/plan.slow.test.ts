import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../src/operator/language/command.js';
import { diagnose } from '../../src/recovery/diagnose.js';
import { copyState } from '../../src/site/checkpoint.js';
import { CHAIN, eager, OBSERVE, operate, RING, starDeck } from '../support/operator.js';
import { fingerprint } from '../support/state.js';

const commands = (op) =>
  op.output
    .filter((line) => line.startsWith('recover> '))
    .map((line) => line.slice(9).replace(/^wait .*/, 'wait'));
const recovered = (op) => commands(op.do('recover', 'expect working'));
const trapped = (options = undefined) =>
  operate(options).do('MONTY: write LP "LOST" quick', 'wait 10ms', 'abort LKT');
/** Always has two requests open. */
const greedy = (file) =>
  `L LDI,2 U\n REX,#81\n DFC U,2\n LDI,2 V\n REX,#81\n DFC U,2\n BRU L\nU DFC 0,@${file},@BUF,0,0,0\nV DFC 0,@${file},@BUF,0,0,0`;

const SHARED_PRINTER = `CPU HUB,MAX
DEVICE LP,PRINTER
CONTROLLER LK1,1,1,2,MASTER
CONTROLLER LK2,2,3,4,MASTER
CPU A,MAX
CONTROLLER LK1,1,1,2
DEVICE KP,LK1,1
DEVICE TY,TELETYPE
CPU B,MAX
CONTROLLER LK1,1,1,2
DEVICE KP,LK1,1
CABLE HUB.LK1,A.LK1
CABLE HUB.LK2,B.LK1`;

let observed;
/** The observing site, three seconds into its work. It is run once, and each test has a copy. */
function observing() {
  observed ??= operate({ lasts: true }).do(OBSERVE, 'wait 3s').state;
  const op = operate();
  op.session.site.restore(copyState(observed));
  return op;
}

test.each([
  'abort LKT',
  'abort SUM',
  'CORA: abort CORA',
  'clear BOSS',
  'clear MONTY\nrun MONTY',
  'clear all',
  'halt CORBIN',
  'offline MT1',
  'offline LP',
  'unplug BOSS-CORA',
  'unname CRA',
  'assign LKT MP CR',
  'assign LKT LK1 TY',
  'deposit PDT.LK2+2 9',
  'MONTY: deposit LOG.PRINT+1 @XX',
  'deposit TCB.SUM+1 0',
])('after "%s", at once or later, recover has the observing site writing its tape and its log', (fault) => {
  for (const delay of ['0s', '11s']) {
    const op = observing().do(fault, `wait ${delay}`, 'recover', 'expect working');
    op.events.length = 0;
    op.do('wait 11s', 'expect working');
    expect(
      op.of('complete', { task: 'SUM', status: 0 }),
      `SUM's records, recovered after ${delay}`,
    ).not.toEqual([]);
    expect(op.of('print', { device: 'LP' }), `the log's lines, recovered after ${delay}`).not.toEqual([]);
  }
});

describe('the plan', () => {
  test('starts LKT first only if that saves a request', () => {
    expect(recovered(trapped())).toEqual(['clear BOSS MONTY', 'run BOSS MONTY']);
    const op = trapped().do('MONTY: write LP "SAVED" quick');
    expect(recovered(op)).toEqual(['BOSS: start LKT', 'wait', 'clear BOSS MONTY', 'run BOSS MONTY']);
    expect(op.printed).toEqual(['SAVED']);
  });

  test('clears in two stages where that lets a request finish between them', () => {
    const op = operate().do(
      'MONTY: write LP "LOST" quick',
      'wait 10ms',
      'deposit PDT.LK2+2 9',
      'wait 1ms',
      'MONTY: write LP "SAVED" quick',
      'wait 1ms',
    );
    expect(recovered(op)).toEqual(['clear BOSS', 'run BOSS', 'wait', 'clear MONTY', 'run MONTY']);
    expect(op.printed).toEqual(['SAVED']);
  });

  test('is one plan for a chain, and every remedy is that plan', () => {
    const op = operate({ deck: CHAIN }).do('write JP "X" quick', 'wait 10ms', 'C: abort LKT');
    expect(new Set(op.report.findings.map(({ root, remedy }) => `${root}: ${remedy}`))).toEqual(
      new Set(["C's LKT was aborted: clear A B C, then run A B C"]),
    );
  });

  test('breaks a ring that has deadlocked', () => {
    const op = operate({ deck: RING }).do(
      ...['A', 'B', 'C'].map((cpu) => `${cpu}: write JP "X" quick`),
      'wait 1s',
    );
    expect(op.kinds).toEqual(['link-hung']);
    expect(op.do('recover', 'A: write JP "OK"').printed.at(-1)).toBe('OK');
  });

  test('puts back only the cables and devices that the work uses', () => {
    const op = operate().do(
      OBSERVE,
      'wait 6s',
      'CORBIN: dismiss CORBIN',
      'offline LP',
      'offline CR',
      'unplug BOSS-CORBIN',
      'unplug BOSS-MONTY',
    );
    expect(recovered(op)).toEqual(['plug BOSS-MONTY', 'BOSS: online LP']);
  });

  test("makes a program's assignments before it can run, and the rest before requests can arrive", () => {
    const op = operate({ files: { w: eager('OUT') } }).do(
      'load w',
      'assign W OUT LP',
      'assign LKT MP TY',
      'name TAB #3000',
      'clear BOSS',
      'run BOSS',
    );
    expect(recovered(op)).toEqual([
      'halt BOSS',
      'BOSS: start W',
      'BOSS: assign W OUT LP',
      'BOSS: assign LKT MP TY',
      'BOSS: name TAB #3000',
      'run BOSS',
    ]);
  });

  test.each([
    ['eager', eager],
    ['greedy', greedy],
  ])('clears a hub without harm to %s neighbours', (_, program) => {
    const op = operate({ deck: starDeck(8), files: { core: program('COR'), print: program('KP') } });
    op.do('N1: write KP "LOST" quick', 'wait 5ms', 'HUB: abort LKT', 'HUB: start LKT');
    op.do('N3: load core', 'wait 130us', 'N5: load core', 'N7: load print', 'wait 20ms');
    expect(recovered(op).filter((line) => line.startsWith('clear'))).toEqual(['clear HUB N1']);
    expect(op.state.lost).toBe(1);
  });

  test('interrupts no program if it can do as little harm without', () => {
    // A and B take turns at the printer, so they are never quiet together. Aborting both programs would allow one
    // clear. The read that A is bound to lose makes the search look beyond that first cure.
    const op = operate({ deck: SHARED_PRINTER, files: { p: eager('KP') } });
    op.do('A: load p', 'B: load p', 'A: read TY quick', 'wait 10ms');
    op.do('A: deposit TCB.LKT+1 0', 'B: deposit TCB.LKT+1 0');
    expect(recovered(op)).toEqual([
      'wait',
      'gently halt B',
      'clear B',
      'wait',
      'gently halt A',
      'clear A',
      'A: start P',
      'B: start P',
      'run A B',
    ]);
    expect(op.state.lost).toBe(1);
  });

  test('as a script has its reasons in comments, changes nothing, and cures when it is run', () => {
    const op = trapped({ files: {} }).do('CORA: write MT1 "SAVED" quick');
    const before = fingerprint(op.state);
    op.output.length = 0;
    const shown = [...op.do('show plan').output];
    expect(fingerprint(op.do('export plan p').state)).toBe(before);
    expect(readFileSync(join(op.folder, 'p'), 'utf8')).toBe(`${shown.join('\n')}\n`);
    expect(shown.slice(0, 3)).toEqual([
      '* The recovery plan loses 1 request and clears BOSS and MONTY.',
      expect.stringMatching(/^\* BOSS's LKT is down/),
      'BOSS: start LKT',
    ]);
    op.do('do p', 'wait', 'expect working', 'expect record MT1 "SAVED" 1');
  });
});

describe('where no plan works, recover does what it can and says why:', () => {
  test.each([
    [
      'a program that crashes again',
      ' LDI,2 900\n REX,#14\n DFC #0100',
      /P has stopped: when it was started again on a copy of the site, it crashed \(bad opcode.*dismiss P/,
    ],
    [
      'a file that does not exist',
      eager('ZZZ').replace(' BRU L', ' LDI,2 9\n REX,#14\n BRU L'),
      /P fails each time .* no device or assignment ZZZ/,
    ],
  ])('%s', (_, p, why) => {
    const op = trapped({ files: { p } }).do('CORBIN: write COR "X" array=BUF', 'MONTY: load p', 'wait 2s');
    expect(op.refuses('recover')).toEqual(
      expect.objectContaining({ constructor: Failure, message: expect.stringMatching(why) }),
    );
    op.do('expect healthy', 'MONTY: dismiss P', 'expect working');
  });

  test('a master that is never idle', () => {
    const op = operate({ files: { hog: greedy('COR') } }).do(
      'load hog',
      'wait 1ms',
      'MONTY: write LP "X" quick',
      'wait 3s',
    );
    expect(op.kinds).toEqual(['starved']);
    expect(op.refuses('recover').message).toEqual(
      expect.stringContaining('never gets its turn on BOSS-MONTY'),
    );
    expect(op.do('dismiss HOG', 'wait', 'expect working').printed).toEqual(['X']);
  });
});

test('recover plans again if something else acts on the site meanwhile', () => {
  const op = trapped().do('MONTY: write LP "SAVED" quick');
  const { site } = op.session;
  site.setTimer({ atNs: site.nowNs + 50e6, ring: () => site.apply({ do: 'offline', cpu: 0, unit: 0 }) });
  expect(recovered(op)).toEqual([
    'BOSS: start LKT',
    'wait',
    'BOSS: online LP',
    'wait',
    'clear BOSS MONTY',
    'run BOSS MONTY',
  ]);
  expect(op.printed).toEqual(['SAVED']);
});

describe('diagnosis names only what happened:', () => {
  test.each([
    ['deposit PDT.LK1+9 0\ndeposit WORK.LK1+60 0', /^BOSS's tables are damaged: LKT has no record of slot 0/],
    ['deposit WORK.LK1+9 0', /^BOSS's tables are damaged/],
    ['MONTY: deposit PDT.LK1+5 0', /^MONTY's tables are damaged/],
    ['deposit PDT.LP+3 0\noffline LP\nonline LP', /^BOSS's tables are damaged/],
    ['assign LKT LK1 TY\nwait 1s', /^BOSS's LKT has its file LK1 assigned to TY/],
  ])('%s', (lines, cause) => {
    const op = operate().do('MONTY: write LP "X" quick', 'wait 10ms', lines);
    const causes = diagnose(op.state).map(({ cause }) => cause);
    expect(causes).toEqual(expect.arrayContaining([expect.stringMatching(cause)]));
    expect(causes.join('; ')).not.toMatch(/aborted|cleared/);
    expect(op.do('recover', 'MONTY: write LP "AFTER"').last.status).toBe(0);
  });
});

test('no program is started before a clear that is still to come, so the plan holds at any pace', () => {
  const op = operate().do('do observing', 'BOSS: abort LKT', 'wait 6s', 'clear MONTY', 'run MONTY');
  op.output.length = 0;
  const steps = op.do('show plan').output.filter((line) => /^\w/.test(line));
  expect(steps.findIndex((line) => line.includes('start LOG'))).toBeGreaterThan(steps.indexOf('clear BOSS'));
  op.do(...steps.flatMap((line) => [line, 'wait 6s']), 'expect working');
});
