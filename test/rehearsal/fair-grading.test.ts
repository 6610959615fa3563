import { describe, expect, test } from 'vitest';
import { debriefLines } from '../../src/rehearsal/drill/debrief-text.js';
import { reportLines } from '../../src/rehearsal/drill/report.js';
import { begin } from '../support/attempts.js';
import { grade, prepare } from '../support/drills.js';

describe('commands that have nothing to mend', () => {
  const guessesOf = (setup, ...lines) => begin({ version: 3, setup }).grade(...lines).nothingToMend;

  test.each([
    'plug BOSS-CORA',
    'online LP',
    'run all',
    'start LKT',
    'deposit PDT.LK2+2 0',
    'D PDT.LK2+2 0',
    'unplug BOSS-CORA',
    'offline CR',
    'halt CORA',
  ])('include %s on a sound site', (line) => expect(guessesOf('', line)).toEqual([line]));

  test.each([
    ['unplug BOSS-CORA', 'plug BOSS-CORA'],
    ['offline CR', 'online CR'],
    ['halt CORA', 'run all'],
    ['abort LKT', 'start LKT'],
    ['abort LKT', 'halt MONTY'],
    ['', 'deposit BUF 1'],
    ['', 'deposit R1 1'],
    ['', 'show findings'],
    ['', 'write LP "TEST"'],
  ])('after %j do not include %s', (setup, line) => expect(guessesOf(setup, line)).toEqual([]));

  test.each([
    [{ version: 3 }, 3, true],
    [{ version: 3 }, 4, false],
    [{ version: 3, judged: false }, 4, true],
    [{ version: 2 }, 4, true],
  ])('in a drill with %j, %i of them pass: %s', (parts, count, passed) => {
    expect(begin(parts).grade(...Array(count).fill('online LP')).passed).toBe(passed);
  });

  test('are forgiven by going back to before them', () => {
    const guesses = Array(4).fill('online LP');
    expect(begin({ version: 3 }).grade('write LP "A"', ...guesses, 'back 99', 'wait 1s').passed).toBe(true);
  });
});

describe('clearing both ends after a stale acknowledgement', () => {
  const setup = 'MONTY: write LP "X" quick\nwait 10ms\nclear MONTY\nrun MONTY\nwait 1s';
  const mistakesOf = (version, more = '') =>
    begin({ version, setup: `${setup}\n${more}` }).grade('clear BOSS MONTY', 'run all').mistakes;

  test('is a mistake only in version 2', () => {
    expect(mistakesOf(2)).toEqual([expect.stringContaining('clears BOSS needlessly')]);
    expect(mistakesOf(3)).toEqual([]);
  });

  test('may lose a request that nothing would have ended', () => {
    expect(mistakesOf(3, 'read TY 10 quick')).toEqual([]);
  });

  test('may not lose one that only waited for a device', () => {
    expect(mistakesOf(3, 'offline MT1\nwrite MT1 "A" quick')).toEqual([
      expect.stringContaining('loses 1 request'),
    ]);
  });
});

describe('core-to-core', () => {
  const [fetch, name, send] = prepare('core-to-core').setting.answer.lines;
  const words = prepare('core-to-core').setting.setup.lines[0].split(' ').slice(3).join(' ');
  const [inBoss, inMonty] = [`deposit #2000 ${words}`, `MONTY: deposit #3000 ${words}`];

  test.each([
    ['two deposits', [inBoss, inMonty], false],
    ['a deposit in place of the read', [inBoss, name, send], false],
    ['a deposit in place of the write', [fetch, inMonty], false],
    ['deposits and another transfer', [inBoss, inMonty, 'read COS array=BUF buffer=#2100 count=2'], false],
    ['deposits and then the transfers', [inBoss, inMonty, fetch, name, send], true],
    [
      'MONTY fetching for itself',
      [fetch, 'name OUT #2000', 'MONTY: read COR array=OUT buffer=#3000 count=8'],
      true,
    ],
  ])('by %s', (_, answer, passed) => expect(grade('core-to-core', answer.join('\n')).passed).toBe(passed));
});

test('an exam refuses to save the site', () => {
  const { attempt, give } = begin();
  attempt.help.isExam = true;
  expect(() => give('save never-written.snap')).toThrow(/this is an exam/);
});

test('a mistake names the CPU that a name stood for', () => {
  const { mistakes, entered } = begin({ version: 3 }).grade('set C CORA', '${C}: clear ${C}', 'run all');
  expect(entered[1]).toBe('CORA: clear CORA');
  expect(mistakes).toEqual([expect.stringMatching(/^CORA: clear CORA: it clears CORA needlessly/)]);
});

describe('the debrief', () => {
  test("puts the tour's first symptom after the abort that caused it, and times the recovery from there", () => {
    const { landmarks, timeToRecoverNs } = grade('first-rex');
    const at = landmarks.findIndex(({ kind }) => kind === 'symptom');
    expect(landmarks[at - 1].text).toBe('BOSS: abort LKT');
    expect(landmarks[at].t).toBeGreaterThan(0);
    expect(timeToRecoverNs).toBe(landmarks.at(-1).t - landmarks[at].t);
  });

  test.each([
    [2, 1e9],
    [3, 3e9],
  ])('of version %i gives a time to recover of %i ns', (version, ns) => {
    const { grade: end } = begin({ version, faults: [{ after: '5s', do: 'halt CORA\nwait 2s' }] });
    expect(end('wait 1s', 'run CORA').timeToRecoverNs).toBe(ns);
  });

  test('begins with the verdict, and the score beside what was allowed', () => {
    const lines = debriefLines(grade('trapped-node', 'clear all\nrun all'));
    expect(lines.slice(0, 4).map((line) => line.trim().split(/ {2,}/))).toEqual([
      ['FAILED', 'trapped-node, seed 1'],
      ['You', 'Allowed'],
      ['Requests lost', '1', '1'],
      ['CPUs cleared', '4', '2', 'CORA and CORBIN needlessly'],
    ]);
  });
});

test.each([
  [['left'], 'left'],
  [['left', 'graded'], 'fail (2)'],
])("a class's report shows attempts that ended %j as %s", (endings, cell) => {
  const attempts = endings.map((ending) => ({
    trainee: 'ann',
    drill: 'hub',
    date: '2026-01-01T00:00:00.000Z',
    seed: 1,
    passed: false,
    ending,
  }));
  expect(reportLines({ attempts, drills: {} })[1]).toBe(`ann      ${cell}`);
});
