import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { splitText } from '../../src/formats/text.js';
import { openSeat } from '../../src/operator/commands/table.js';
import { debrief } from '../../src/rehearsal/drill/debrief.js';
import { setDrill } from '../../src/rehearsal/drill/setting.js';
import { Director } from '../../src/rehearsal/drill/director.js';
import { siteOf } from '../../src/rehearsal/drill/library.js';
import { parseDrill } from '../../src/rehearsal/drill/parse.js';
import { answerWith } from '../../src/rehearsal/drill/rehearse.js';
import { grade } from '../support/drills.js';
import { operate } from '../support/operator.js';

const HEALTHY = { say: 'Be healthy', expect: 'healthy' };

/** An attempt at a drill with these parts, as the operator takes over. */
function begin(parts = {}) {
  const text = JSON.stringify({
    version: 1,
    title: 'T',
    briefing: 'B',
    goals: [HEALTHY],
    answer: 'wait',
    ...parts,
  });
  const drill = parseDrill(splitText(text, 'd.yaml'));
  const spec = siteOf(drill);
  const director = new Director(openSeat(spec), setDrill(drill, 1, spec));
  const { attempt } = director;
  finish(director.begin());
  const grade = (...lines) =>
    debrief(attempt, spec, !finish(answerWith(director, splitText(lines.join('\n'), 'answer'))));
  return { director, attempt, grade };
}

describe('"once" goals', () => {
  const goals = [1, 2].map((word) => ({ say: `Deposit ${word}`, once: `core BUF ${word}` }));
  const met = (...answer) =>
    begin({ goals })
      .grade(...answer)
      .goals.map((goal) => goal.met);

  test('count only in their order', () => {
    expect(met('deposit BUF 1', 'deposit BUF 2')).toEqual([true, true]);
    expect(met('deposit BUF 2', 'deposit BUF 1')).toEqual([true, false]);
  });

  test('are unmet again after going back to before they held', () => {
    expect(met('write LP "X"', 'deposit BUF 1', 'deposit BUF 2', 'back')).toEqual([false, false]);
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
    expect([passed, assisted, mistakes.length]).toEqual([true, true, 1]);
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

test('night-shift gives the records missed and the time out of service, against the plan', () => {
  const [idle, model] = [grade('night-shift', ''), grade('night-shift')];
  expect([idle.modelShift, model.modelShift]).toEqual([model.shift, model.shift]);
  expect(idle.shift?.recordsMissed).toBeGreaterThan(model.shift?.recordsMissed ?? Infinity);
  expect(idle.shift?.outOfServiceNs).toBeGreaterThan(10 * (model.shift?.outOfServiceNs ?? Infinity));
});
