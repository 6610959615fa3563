import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { runLine } from '../../src/operator/language/interpreter.js';
import { Seat } from '../../src/operator/seat/seat.js';
import { begin, direct } from '../support/attempts.js';
import { grade } from '../support/drills.js';
import { operate } from '../support/operator.js';

describe('"once" goals', () => {
  const goals = [1, 2].map((word) => ({ say: `Deposit ${word}`, once: `core BUF ${word}` }));
  const met = (...answer) =>
    begin({ goals })
      .grade(...answer)
      .goals.flatMap(({ goal, met }) => (met ? goal : []));

  test('count only in their order', () => {
    expect(met('deposit BUF 1', 'deposit BUF 2')).toEqual(['Deposit 1', 'Deposit 2']);
    expect(met('deposit BUF 2', 'deposit BUF 1')).toEqual(['Deposit 1']);
  });

  test('are unmet again after going back to before they held', () => {
    expect(met('write LP "X"', 'deposit BUF 1', 'deposit BUF 2', 'back')).toEqual([]);
  });
});

describe('later faults', () => {
  const faults = ['offline CR', 'offline MT1', 'offline MT2'].map((command) => ({
    after: '1s',
    do: command,
  }));

  test('each count their time from the one before', () => {
    const { timeline } = begin({ faults }).grade();
    expect(timeline.filter(({ text }) => text.startsWith('THE FAULT')).map(({ t }) => t)).toEqual([
      1e9, 2e9, 3e9,
    ]);
  });

  test('must have struck before the drill is won', () => {
    const { director, attempt } = begin({ faults });
    expect(attempt.isWon()).toBe(false);
    finish(director.playOut());
    expect(attempt.isWon()).toBe(true);
  });
});

test("a request that is cleared away is lost once, and not again as LKT's", () => {
  const { grade } = begin({ setup: 'MONTY: write LP "X" quick\nwait 10ms' });
  expect(grade('clear all', 'run all').workLost).toBe(1);
});

test("an answer's breakpoints do not keep the site from settling", () => {
  const { grade } = begin({ goals: [{ say: 'Print', expect: 'record LP "X" 4' }] });
  expect(grade('break print', ...Array(4).fill('write LP "X" quick')).passed).toBe(true);
});

test('restoring a healthy snapshot is no answer', () => {
  const { folder } = operate({ files: {} }).do('save s');
  expect(begin({ setup: 'halt' }).grade(`restore "${join(folder, 's')}"`).passed).toBe(false);
});

const both = 'clear BOSS MONTY\nrun BOSS MONTY';

describe('each abort and clear is judged against the plan of its moment', () => {
  test('a slow, sound operator passes', () => {
    expect(grade('hub', `wait 5min\nshow findings\nonline MT1\nwait 2min\n${both}`).passed).toBe(true);
  });

  test('so does any order that does as well', () => {
    expect(grade('hub', 'clear MONTY\nonline MT1\nwait\nclear BOSS\nrun MONTY BOSS').passed).toBe(true);
  });

  test('once the harm is done, the clear that it calls for is no mistake', () => {
    expect(grade('lkt-down', 'wait 31s\nclear BOSS CORA\nrun BOSS CORA')).toMatchObject({
      passed: false,
      mistakes: [],
    });
  });

  test('the debrief says what would have saved the work', () => {
    expect(grade('offline-printer', both).mistakes).toEqual([
      expect.stringMatching(
        /loses 5 requests that could have been saved.*The plan then was: BOSS: online LP/,
      ),
    ]);
  });

  test('a mistake that was undone is forgiven, but stays in the timeline', () => {
    const { passed, assisted, mistakes, timeline } = grade('offline-printer', `${both}\nback 99\nonline LP`);
    expect({ passed, assisted }).toEqual({ passed: true, assisted: true });
    expect(mistakes).toHaveLength(1);
    expect(timeline.map(({ text }) => text)).toContain('> clear BOSS MONTY (undone)');
  });
});

describe('a record counts only if its own request delivered it', () => {
  const parts = {
    version: 2,
    judged: false,
    setup: 'offline LP\nMONTY: write LP "X" quick\nwait',
    goals: [{ say: 'Print', expect: 'record LP "X"' }],
  };

  test.each([
    [['online LP'], true],
    [['online LP', 'write LP "X"'], true],
    [['clear all', 'run all', 'online LP', 'write LP "X"'], false],
    [['clear all', 'run all', 'online LP', 'MONTY: write LP "X"'], false],
  ])('%j passes: %s', (answer, passed) => {
    expect(begin(parts).grade(...answer).passed).toBe(passed);
  });
});

test.each([
  ['recover', ['recover']],
  ['show plan\nonline LP', ['plan']],
  ['show findings\nshow map\nonline LP', []],
])('the answer %j is assisted by %j', (answer, assistance) => {
  expect(grade('offline-printer', answer)).toMatchObject({
    passed: true,
    assisted: assistance.length > 0,
    assistance,
  });
});

test("what another seat does between the slices of a set-up is not the drill's doing", () => {
  const { director, attempt } = direct({
    version: 2,
    setup: 'repeat 600\nwrite MT1 "FILL"\nend',
    faults: [{ do: 'repeat 600\nwrite MT1 "FILL"\nend' }],
  });
  const other = new Seat(attempt.session);
  const give = (line) => runLine(other, line, { folder: '.', scripted: false, depth: 0 });
  const beginning = director.begin();
  beginning.next();
  give('offline LP');
  give('write LP "BY HAND" quick');
  while (attempt.timeline.length === 0) beginning.next();
  give('clear CORA');
  expect(attempt.begun, 'both were given before the operator took over').toBe(false);
  finish(beginning);

  const unit = attempt.session.site.state.cpus[0].devices.findIndex(({ name }) => name === 'LP');
  expect(attempt.deliveries.countByHand({ cpu: 0, unit })).toBe(1);
  expect(attempt.conduct.cleared).toEqual(['CORA']);
});
