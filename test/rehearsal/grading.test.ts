import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { splitText } from '../../src/formats/text.js';
import { openSeat } from '../../src/operator/table.js';
import { Attempt } from '../../src/rehearsal/drill/attempt.js';
import { answerWith, debrief } from '../../src/rehearsal/drill/debrief.js';
import { setDrill } from '../../src/rehearsal/drill/drill.js';
import { siteOf } from '../../src/rehearsal/drill/library.js';
import { parseDrill } from '../../src/rehearsal/drill/parse.js';
import { Progress } from '../../src/rehearsal/drill/progress.js';
import { operate, scratch } from '../support/operator.js';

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
  const attempt = new Attempt(openSeat(spec), setDrill(drill, 1));
  finish(attempt.begin());
  const grade = (...lines) =>
    debrief(attempt, spec, !finish(answerWith(attempt, splitText(lines.join('\n'), 'answer'))));
  return { drill, attempt, grade };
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
    const { attempt } = begin({ faults });
    expect(attempt.isWon()).toBe(false);
    finish(attempt.settle());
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

test('the best result is the one with fewer hints, though it has more commands', () => {
  const progress = new Progress(join(scratch(), 'progress.json'), expect.unreachable);
  const { drill, grade } = begin();
  const result = grade();
  progress.record(drill, { ...result, hints: 0, commands: ['halt', 'run'] });
  progress.record(drill, { ...result, hints: 1, commands: [] });
  expect(progress.standings([drill])).toEqual(['passed: 2 commands, 0 hints']);
});
