import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { writesMissed } from '../../src/rehearsal/drill/kept-going.js';
import { begin } from '../support/attempts.js';
import { grade, play, prepare } from '../support/drills.js';
import { scratch } from '../support/operator.js';

const TICK = resolve('test/fixtures/drill-v3.asm');
const SOURCE = readFileSync(TICK, 'utf8');
const FILES = {
  'tick.asm': SOURCE,
  'other.asm': SOURCE.replace('1000', '900'),
  'halt.asm': '        HLT\n',
  ...Object.fromEntries(
    [2, 3].map((version) => [
      `v${version}.yaml`,
      JSON.stringify({
        version,
        title: 'T',
        briefing: 'B',
        judged: false,
        lasts: '8s',
        output: 'MT1',
        ...(version === 3 && { pace: { notice: '1s', command: '500ms' } }),
        setup: 'load tick.asm watchdog=2s\nwait 2500ms',
        faults: [{ do: 'wait 0s' }, { after: '1s', do: 'offline MT1' }],
        goals: [{ say: 'Recover', recovered: true }],
      }),
    ]),
  ),
};
/** All the answers share one folder, so that each drill is set, and its model answer played, only once. */
const folder = scratch(FILES, afterAll);

/** An answer names the drill's folder as FOLDER. */
function graded(version, ...lines) {
  return grade(join(folder, `v${version}.yaml`), lines.join('\n').replaceAll('FOLDER', folder));
}
const MEND = 'wait 2s\nonline MT1';
const replaceWith = (file) => `abort TICK\nload "FOLDER/${file}" task=TICK`;

describe('on a working site', () => {
  test.each([
    ['a prompt cure', [MEND]],
    ['loading the same program again', [MEND, 'wait 100ms', replaceWith('tick.asm')]],
    ['taking a watchdog off a program that goes on', [MEND, 'watchdog TICK off']],
    ['writing over a tape that is no output', [MEND, 'write MT2 "A"', 'rewind MT2', 'write MT2 "B"']],
    ['a slow cure that is taken back', ['wait 20s', 'online MT1', 'wait 3s', 'back 99999', MEND]],
    ['a lost record that is taken back', [MEND, 'wait 1s', 'rewind MT1', 'wait 2s', 'back 99999', MEND]],
  ])('%s passes', (_, answer) => {
    expect(graded(3, ...answer).goals.filter(({ met }) => !met)).toEqual([]);
  });

  test.each([
    ['a slow cure', ['wait 9s', 'online MT1'], /missed \d+ tape records/],
    ['a slow cure with no watchdog', ['watchdog TICK off', 'wait 9s', 'online MT1'], /missed/],
    ['records by hand', ['wait 9s', 'online MT1', 'repeat 9', 'write MT1 "AB"', 'end'], /missed/],
    ['dismissing the program', [MEND, 'wait 6s', 'dismiss TICK'], /TICK is not writing/],
    ['another program in its place', [MEND, 'wait 6s', replaceWith('other.asm')], /TICK is not writing/],
    ['a halt in its place', [MEND, 'wait 6s', replaceWith('halt.asm')], /TICK is not writing/],
    ['sending it elsewhere', [MEND, 'wait 6s', 'assign TICK MT1 MT2'], /TICK is not writing/],
    ['a mark over its records', [MEND, 'rewind MT1', 'weof MT1'], /on BOSS.MT1 had been written/],
    ['changing its tape', [MEND, 'attach MT1 "FOLDER/new.tap"'], /on BOSS.MT1 had been written/],
  ])('%s fails', (_, answer, why) => {
    const { passed, goals } = graded(3, ...answer);
    expect(goals.at(-1).found).toMatch(why);
    expect(passed).toBe(false);
  });

  test('a drill of version 2 only reports what was missed', () => {
    const { passed, shift, output } = graded(2, 'wait 9s', 'online MT1');
    expect({ passed, output }).toEqual({ passed: true, output: undefined });
    expect(shift.recordsMissed).toBeGreaterThan(5);
  });

  test('a drill of version 2 takes no notice of a silent program', () => {
    const answer = [MEND, 'wait 6s', 'deposit NEXT+1 60000', 'wait 5s'];
    expect(graded(2, ...answer).passed).toBe(true);
    expect(graded(3, ...answer).goals[0].found).toMatch(/stopped writing/);
  });

  test("the operator's program is not made the drill's by a later fault, except in version 2", () => {
    const missed = (version) => graded(version, replaceWith('other.asm'), MEND).shift.recordsMissed;
    expect(missed(2)).toBeLessThan(2);
    expect(missed(3)).toBeGreaterThan(8);
  });
});

test.each([
  ['on time', [10, 20, 30, 40, 50, 60], 0],
  ['a little late', [11, 21, 31, 41, 51], 0],
  ['with a gap', [10, 41, 51], 2],
  ['with a gap that is made up for', [10, 41, 42, 43, 50, 60], 2],
  ['hurried before a gap', [1, 2, 3, 4, 5, 6], 4],
])('writes %s miss %j: %i', (_, made, missed) => {
  expect(writesMissed([10, 20, 30, 40, 50, 60], made, 60)).toBe(missed);
});

describe.each([2, 11, 21])('night-shift, seed %i,', (seed) => {
  const missedBy = (name) => {
    const { setting, spec } = prepare('night-shift', seed);
    return play(setting, spec, readFileSync(`test/rehearsal/answers/${name}.mlk`, 'utf8')).missed;
  };

  test('is passed from the symptoms, at the reference pace', () => expect(missedBy('careful')).toEqual([]));

  test.each([
    ['frozen', /missed \d+/],
    ['asleep', /missed \d+/],
    ['blind', /nothing to mend/],
  ])('is failed by the %s answer', (name, why) => expect(missedBy(name).join()).toMatch(why));
});

test('forging the blocks of a correlator that is cut off keeps the tape going, and does not pass', () => {
  const forge = ['AA', 'BB'].flatMap((tick) => [`write COR "${tick}" array=CRA`, 'wait 51ms']);
  const answer = [
    'wait 24s',
    'start LKT',
    'wait 6s',
    'cpu CORBIN',
    'repeat 600',
    ...forge,
    'end',
    'plug BOSS-CORA',
  ];
  const { setting, spec } = prepare('night-shift');
  expect(play(setting, spec, answer.join('\n')).missed).toEqual([
    expect.stringMatching(/must: CORA's program missed \d+ blocks, and the most allowed is \d+$/),
  ]);
});

test('patching a program that is working is a mistake', () => {
  expect(grade('bring-back', 'CORA: deposit TICK+1 100').mistakes).toEqual([
    expect.stringContaining("alters CORA's program"),
  ]);
});

test('a shift is timed from its first fault, and its debrief says why the cure is what it is', () => {
  const { timeToRecoverNs, landmarks, why } = grade('night-shift');
  const [fault, resumed] = [
    landmarks.find(({ kind }) => kind === 'fault'),
    landmarks.findLast(({ kind }) => kind === 'resumed'),
  ];
  const quietStartNs = prepare('night-shift').setting.faults[1].after.amount;
  expect(timeToRecoverNs).toBeGreaterThanOrEqual(resumed.t - fault.t);
  expect(timeToRecoverNs).toBeLessThan(resumed.t - fault.t + quietStartNs);
  expect(why).toContainEqual(expect.stringMatching(/LKT is not running\. Starting LKT is a whole cure/));
});

test("the memo's cure passes mystery where the plan clears one end, and the debrief shows that way", () => {
  expect(grade('mystery', 'clear BOSS CORBIN\nrun BOSS CORBIN', 4)).toMatchObject({
    passed: true,
    cheaperWays: [expect.stringMatching(/^clear BOSS CORBIN: .*cheaper one: .*clear CORBIN/)],
  });
});

test.each([
  ['clear CORBIN\nwait 2s\nclear BOSS\nrun all', true],
  ['clear BOSS\nwait 2s\nclear CORBIN\nrun all', true],
  ['clear BOSS CORBIN MONTY\nrun all', false],
  ['clear BOSS CORBIN\nrun all\nclear BOSS\nrun BOSS', false],
])('there, %j passes: %s', (answer, passed) => expect(grade('mystery', answer, 4).passed).toBe(passed));

test('a repair at the reference pace passes, although the next record is not due until the site has settled', () => {
  const { setting, spec } = prepare('failing-drive');
  expect(play(setting, spec, 'wait 35s\nrepair MT1').missed).toEqual([]);
});

test('a program that was failing is given until its next write to show that an assignment has cured it', () => {
  const { grade: gradeAnswer } = begin({
    version: 3,
    setup: 'do observing\nwait 1s',
    faults: [{ do: 'assign SUM MT1 CR\nwait 20s' }],
    goals: [{ say: 'Recover', recovered: true }],
  });
  expect(gradeAnswer('assign SUM MT1 MT1').goals.filter(({ met }) => !met)).toEqual([]);
});

test.each(['clear BOSS MONTY', 'clear MONTY\nwait 2s\nclear BOSS'])(
  "%j is the memo's cure where a garbled word has stopped MONTY as a stale acknowledgement would",
  (clears) => {
    const { setting, spec } = prepare('call-out', 9);
    expect(play(setting, spec, `${clears}\nstart SUM\nMONTY: start LOG\nrun all`).missed).toEqual([]);
  },
);
