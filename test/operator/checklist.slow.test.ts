import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { checklistOf } from '../../src/operator/checklist/checklist.js';
import { deedsOf } from '../../src/operator/checklist/deeds.js';
import { COMMANDS } from '../../src/operator/commands/table.js';

import { readLine, runLine } from '../../src/operator/language/interpreter.js';
import { Seat } from '../../src/operator/seat/seat.js';
import { Guest } from '../../src/operator/session/guest.js';
import { whoseStep } from '../../src/operator/views/checklist.js';
import { operate, refusal } from '../support/operator.js';
import { fingerprint } from '../support/state.js';

const following = (...lines) => operate({ files: { 'p.mlk': lines.join('\n') } }).do('follow p.mlk');
const current = (op) => checklistOf(op.session).place.step?.text;
const marks = (op) => checklistOf(op.session).items.map(({ mark }) => mark);
const said = (op, line) => {
  op.output.length = 0;
  return op.do(line).output.join('\n');
};

function guestAt({ session }, cpu) {
  const seat = new Seat(session, () => {}, new Guest('kim', cpu));
  session.guests.add(seat.guest);
  return (line) => {
    const job = runLine(seat, line, { folder: '.', scripted: false, depth: 0 });
    if (job) finish(job);
  };
}

describe('a step', () => {
  test.each([
    ['deposit #2000 16', ['d 8192 #10']],
    ['go', ['cont']],
    [
      `load "${resolve('scenarios/programs/hello.asm')}"`,
      [`load "${resolve('scenarios/programs/hello.asm')}" task=hello priority=100`],
    ],
    ['deposit #2000 1 2', ['d #2001 2', 'd #2000 1']],
    ['deposit R3 5', ['register r3 5']],
    ['MONTY: abort LKT', ['cpu MONTY', 'abort lkt']],
    ['clear BOSS MONTY', ['clear MONTY BOSS']],
    ['clear BOSS MONTY', ['MONTY: clear', 'clear']],
    ['run BOSS MONTY', ['run all']],
    ['unplug BOSS-MONTY', ['MONTY: unplug LK1']],
    ['plug BOSS-MONTY', ['CORA: plug MONTY-BOSS']],
    ['offline LP', ['MONTY: offline BOSS.LP']],
    ['write LP "A"', ["rex 1 lp 'A'"]],
    ['examine #2000 16', ['e 8192 #10']],
    ['show findings', ['MONTY: sh find']],
    ['gently halt BOSS MONTY', ['gently halt MONTY BOSS']],
    ['wait 1s', ['wait 1000ms']],
    ['wait 1s', ['wait 600ms', 'wait 600ms']],
    ['detach MT1', ['det BOSS.MT1']],
    ['fail BOSS.LK1 line 12 on', ['MONTY: fail boss.lk1 line #C on']],
    ['repair LP', ['MONTY: repair BOSS.LP']],
    ['do trap', ['do trap.mlk']],
  ])('%s is done by %j', (step, commands) => {
    const op = following(step, 'halt CORA').do(...commands);
    expect(current(op)).toBe('halt CORA');
    expect(checklistOf(op.session).departures.added).toEqual([]);
  });

  test.each([
    ['deposit #2000 16', 'deposit #2000 17'],
    ['deposit #2000 16', 'MONTY: deposit #2000 16'],
    ['examine #F000', 'MONTY: examine #F000'],
    ['MONTY: abort LKT', 'abort LKT'],
    ['clear BOSS MONTY', 'clear BOSS'],
    ['write LP "A"', 'write LP "a"'],
    ['online LP', 'offline LP'],
    ['online BOSS.TY', 'online MONTY.TY'],
    ['show tasks', 'MONTY: show tasks'],
    ['halt BOSS', 'inject halt BOSS'],
  ])('%s is not done by %s', (step, command) => {
    expect(current(following(step).do(command))).toBe(step);
  });

  test('is issued by next alone, on the CPU that the script means', () => {
    const op = following('abort LKT', 'cpu MONTY', 'halt').do('cpu CORA');
    expect(op.kinds).toEqual([]);
    op.do('next', 'skip', 'next', 'BOSS: expect task LKT aborted', 'expect finding cpu-halted MONTY');
  });

  test('that is half done is only finished by next', () => {
    const op = following('clear BOSS MONTY').do('clear MONTY', 'next');
    expect(op.of('cpu', { change: 'cleared' }).map(({ cpu }) => cpu)).toEqual(['MONTY', 'BOSS']);
  });

  test('may be done together with the next, or with more than it asks', () => {
    expect(marks(following('halt BOSS', 'halt MONTY').do('halt MONTY BOSS'))).toEqual(['done', 'done']);
    expect(marks(following('halt BOSS').do('halt all'))).toEqual(['done', 'added']);
    expect(marks(following('cpu MONTY', 'halt').do('MONTY: halt'))).toEqual(['done', 'done']);
  });

  test('that fails stays current, unless it has acted', () => {
    const op = following('abort NOBODY', 'expect finding lkt-down', 'offline LP', 'write LP "A"', 'halt');
    expect(op.refuses('next').message).toMatch(/p\.mlk:1: .*NOBODY/);
    expect(op.do('skip').refuses('next').message).toMatch(/p\.mlk:2: expected finding/);
    expect(op.do('skip', 'next').refuses('next').message).toMatch(/p\.mlk:4: .*stuck/);
    expect(current(op)).toBe('halt');
  });
});

test('every step is listed with its mark, and the end says what was skipped and added', () => {
  const op = following(
    '* First.',
    'halt CORA',
    'halt CORBIN',
    'run CORA ; Again.',
    'if healthy',
    'halt',
    'end',
  );
  op.do('next', 'offline LP', 'examine 0', 'skip');
  expect(said(op, 'show checklist').split('\n')).toEqual([
    'Checklist: p',
    '           * First.',
    '  done     halt CORA',
    '  added    offline LP',
    '  noted    examine 0',
    '  skipped  halt CORBIN',
    '           * Again.',
    '> current  run CORA',
    '           if healthy',
    '  to come    halt',
  ]);
  expect(said(op, 'follow end')).toMatch(/1 step not reached\.\nSkipped: halt CORBIN\nAdded: offline LP$/);
  expect(op.refuses('next').message).toMatch(/no checklist is open/);
});

test('a check ticks itself as the clock runs, though it holds only for a while', () => {
  const op = following('write LP "A" quick', 'expect no idle', 'wait until record LP "A" 1', 'halt');
  op.do('next', 'write LP "A" quick');
  expect(current(op)).toMatch(/^wait until/);
  expect(current(op.do('wait 1s'))).toBe('halt');
});

test('set, echo, if and repeat take effect as they are reached', () => {
  const op = following(
    'set N 7',
    'repeat 2',
    'd 9000 ${N}',
    'end',
    'if no healthy',
    'halt',
    'else',
    'echo FINE',
    'end',
  );
  expect(current(op.do('next'))).toBe('d 9000 7');
  expect(op.output).not.toContain('FINE');
  expect(current(op.do('next', 'expect core 9000 ${N}'))).toBeUndefined();
  expect(op.output).toContain('FINE');
});

test.each([[''], ['set A 1'], ['expect healthy'], ['wait 0s'], ['repeat 999999999\nend']])(
  'an endless loop of %j is stopped, and can be left',
  (body) => {
    const op = following('repeat', body, 'end', 'halt');
    expect(said(op, 'next')).toMatch(/this loop goes round/);
    expect(current(op.do('skip'))).toMatch(body.startsWith('repeat') ? /^repeat/ : /^halt/);
  },
);

test.each([
  ['halt\nif healthy', /p\.mlk:2: .*never closed/],
  ['halt\nhlat', /p\.mlk:2: .*did you mean halt/],
  ['halt\nend', /p\.mlk:2: .*no block/],
  ['if finding lkt-down ${1}\nend', /p\.mlk:1: .*not given/],
])('%j is refused, and the open checklist is kept', (text, message) => {
  const op = operate({ files: { 'p.mlk': text } }).do('follow trap');
  expect(op.refuses('follow p.mlk').message).toMatch(message);
  expect(checklistOf(op.session).title).toBe('trap');
});

test('back moves the place back, a replay moves it on, and a new future decides again', () => {
  const op = following('write LP "A"', 'write LP "B"', 'if record TY "X"', 'halt CORA', 'end', 'halt');
  op.do('next', 'next');
  expect(current(op.do('back'))).toBe('halt');
  expect(current(op.do('back 1000'))).toBe('write LP "A"');
  expect(current(op.do('step 1000'))).toBe('halt');
  expect(current(op.do('back 1000', 'write TY "X"', 'next', 'next'))).toBe('halt CORA');
  expect(marks(op)).toEqual(['added', 'done', 'done']);
  expect(marks(op.do('skip', 'back 1000'))).toEqual([]);
});

test('a step cannot work the checklist itself', () => {
  expect(following('next').refuses('next').message).toMatch(/p\.mlk:1: .*cannot be a step/);
});

test.each(COMMANDS.filter(({ delayable }) => delayable).flatMap(({ examples }) => examples))(
  'trying out %j changes nothing',
  (example) => {
    const op = operate();
    const before = fingerprint(op.state);
    deedsOf(op.session, (seat) => readLine(seat, example, { folder: '.', scripted: true, depth: 0 }));
    expect(fingerprint(op.state)).toBe(before);
    expect([op.output, op.events]).toEqual([[], []]);
  },
);

test('a checklist keeps its place when the site is replaced', () => {
  const op = following('write LP "A"', 'save s.snap', 'restore s.snap', 'halt').do('next', 'next', 'next');
  expect(current(op.do('back 1000'))).toBe('halt');
});

test('a script called plan or end keeps its name', () => {
  const op = operate({ files: { plan: 'halt CORA', end: 'halt MONTY' } });
  expect(current(op.do('follow end'))).toBe('halt MONTY');
  expect(current(op.do('follow plan'))).toBe('halt CORA');
});

describe('on the observing site with a node trapped', () => {
  const inTrouble = () => operate().do('do observing', 'wait 10150ms', 'abort LKT');

  test.each(['plan', 'runbook BOSS MONTY'])('following %s ends with the site working', (what) => {
    const op = inTrouble().do(`follow ${what}`);
    for (let steps = 0; steps < 20 && current(op); steps++) op.do('next');
    op.do('wait 20s', 'expect working');
    expect(said(op, 'follow end')).toMatch(/Nothing was skipped, and nothing was added\.$/);
  });
});

test('the plan is made again for new trouble, and after a departure from it', () => {
  const op = operate().do('follow plan');
  expect(current(op)).toBeUndefined();
  expect(said(op.do('halt CORA', 'halt MONTY'), 'show checklist')).toMatch(/current +run /);
  op.do('run CORA', 'run MONTY', 'expect healthy');
  expect(checklistOf(op.session).departures.added).toEqual(['halt CORA', 'halt MONTY']);
  expect(current(op)).toBeUndefined();
});

describe('a guest who is held to one CPU', () => {
  test('shares the checklist, and may take only their own steps', () => {
    const op = following('abort LKT', 'MONTY: abort LKT', 'clear BOSS MONTY', 'save s.snap');
    const kim = guestAt(op, 'MONTY');
    for (const line of ['next', 'skip', 'follow end'])
      expect(refusal(() => kim(line)).message).toMatch(/only/);
    op.do('next');
    expect(whoseStep(checklistOf(op.session), op.session)).toBe('for kim (MONTY)');
    kim('next');
    expect(refusal(() => kim('next')).message).toMatch(/only on MONTY; "clear MONTY" does your part/);
    op.do('clear BOSS');
    kim('next');
    expect(checklistOf(op.session).items.map(({ by }) => by)).toEqual(['host', 'kim', 'kim']);
    expect(refusal(() => kim('next')).message).toMatch(/only the host/);
    expect(refusal(() => kim('follow runbook')).message).toMatch(/only the host may open a script/);
  });

  test('is kept from the plan while the host keeps a fault back', () => {
    const op = operate();
    const kim = guestAt(op, 'MONTY');
    op.do('inject halt MONTY');
    expect(refusal(() => kim('follow plan')).message).toMatch(/keeping the plan back/);
    op.do('follow plan');
    for (const line of ['show checklist', 'next', 'skip'])
      expect(refusal(() => kim(line)).message).toMatch(/keeping the plan back/);
  });
});

test('a short form does not tick off the opposite of what it stands for', () => {
  expect(current(following('pause', 'go').do('cont'))).toBe('pause');
});

test('an added command is listed with its CPU, although its text has that name in it', () => {
  const op = following('halt CORA').do('cpu MONTY', 'write LP "TO MONTY"');
  expect(checklistOf(op.session).departures.added).toEqual(['MONTY: write LP "TO MONTY"']);
});

test('a word that is stored over is no longer a part of a deposit that has been done', () => {
  const op = following('deposit #2000 1 2', 'halt').do('d #2000 1', 'd #2000 7', 'd #2001 2');
  expect(current(op)).toBe('deposit #2000 1 2');
  expect(current(op.do('d #2000 1'))).toBe('halt');
});

test('closing a checklist does not claim to have counted the steps inside its blocks', () => {
  const lines = ['halt CORA', 'repeat 3', 'halt BOSS', 'run BOSS', 'end'];
  expect(said(following(...lines), 'follow end')).toContain('with at least 1 step not reached');
  expect(said(following('halt CORA', 'run CORA'), 'follow end')).toContain('with 2 steps not reached');
});
