import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadDeck } from '../../src/files/decks.js';
import { settingOf } from '../../src/rehearsal/drill/setting.js';
import { findDrill } from '../../src/rehearsal/drill/library.js';
import { modelAnswer } from '../../src/rehearsal/drill/rehearse.js';
import { passes, play, prepare, seeds } from '../support/drills.js';
import { refusal, scratch } from '../support/operator.js';

const mystery = findDrill('mystery');

describe('on the built-in site, over 30 seeds', () => {
  const spec = loadDeck();
  const settings = seeds(30).map((seed) => prepare('mystery', seed).setting);
  const share = (answer) =>
    settings.filter((setting) => passes(setting, spec, answer)).length / settings.length;
  const undoWaits = [
    ...spec.cpus.flatMap(({ name, devices }) => devices.map((device) => `${name}: online ${device.name}`)),
    ...spec.cables.map(({ name }) => `plug ${name}`),
    'run all',
    'wait',
  ].join('\n');

  test('at least half need a clear, and some a wait undone before it', () => {
    const answers = settings.map((setting) => modelAnswer(setting, spec).lines.join('\n'));
    expect(answers.filter((answer) => /^clear /m.test(answer)).length).toBeGreaterThanOrEqual(15);
    expect(
      answers.filter((answer) => /(online|plug|run) [^]*^clear /m.test(answer)).length,
    ).toBeGreaterThanOrEqual(5);
  });

  test('a script that clears everything passes no more than a tenth', () => {
    expect(share(`${undoWaits}\nclear all\nrun all`)).toBeLessThanOrEqual(0.1);
  });

  test.each([
    '',
    'clear BOSS\nrun BOSS',
    ...['MONTY', 'CORA', 'CORBIN'].map((cpu) => `clear BOSS ${cpu}\nrun BOSS ${cpu}`),
  ])('undoing every wait and then %j passes no more than half', (clear) =>
    expect(share(`${undoWaits}\n${clear}`)).toBeLessThanOrEqual(0.5),
  );

  test('the clock and the goals start the same, whatever the fault', () => {
    const starts = settings.map((setting) => {
      const { attempt } = play(setting, spec, '');
      return JSON.stringify([
        attempt.startNs,
        setting.briefing,
        attempt.results().map(({ goal, met }) => [goal, met]),
      ]);
    });
    expect(new Set(starts).size).toBe(1);
  });
});

test.each([
  ['a chain', readFileSync('scenarios/drills/chain.sysgen', 'utf8')],
  [
    'two CPUs with no device',
    'CPU A,MAX\nCONTROLLER LK1,#18,1,2,MASTER\nCPU B,MAX\nCONTROLLER LK1,#18,1,2\nCABLE A.LK1,B.LK1',
  ],
])('on %s the plan passes, and doing nothing fails', (_, text) => {
  const spec = loadDeck(`${scratch({ 'site.sysgen': text })}/site.sysgen`);
  for (const seed of seeds(5)) {
    const setting = settingOf(mystery, seed, spec);
    expect(play(setting, spec).missed, `the plan, with seed ${seed}`).toEqual([]);
    expect(play(setting, spec, '').missed, `doing nothing, with seed ${seed}`).not.toEqual([]);
  }
});

test('a site with no link is refused', () => {
  const spec = loadDeck(`${scratch({ 'one.sysgen': 'CPU ALONE,MAX' })}/one.sysgen`);
  expect(refusal(() => settingOf(mystery, 1, spec)).message).toMatch(/one.sysgen:1: .*has a link/);
});
