import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { begin } from '../support/attempts.js';
import { scratch } from '../support/operator.js';

const TRAPPED = 'MONTY: write LP "X" quick\nwait 10ms\nabort LKT';
const judged = (setup) => begin({ version: 2, setup });

/** What the referee finds wrong with each of these commands. */
function mistakesOf(setup, ...lines) {
  const { attempt, give } = judged(setup);
  give(...lines);
  finish(attempt.referee.judge());
  return attempt.conduct.mistakes;
}

describe('a harmful command is a mistake by each of its names:', () => {
  const HARM = {
    abort: ['offline LP\nwrite LP "X" quick', 'OP', 'loses 1 request that could have been saved'],
    clear: ['', 'CORA', 'clears CORA needlessly'],
    deposit: ['', 'PDT.LK1+2 9', 'makes one more clear necessary'],
    dismiss: ['do observing\nwait 100ms', 'SUM', 'gives up SUM'],
  };

  test('these are the commands that are judged', () => {
    const mainNames = COMMANDS.filter((command) => command.judged).map(({ names }) => names[0]);
    expect(mainNames.sort()).toEqual(Object.keys(HARM));
  });

  const NAMES = COMMANDS.filter(({ names }) => names[0] in HARM).flatMap(({ names }) =>
    names.map((name) => [name, names[0]]),
  );
  test.each([...NAMES, ['DEP', 'deposit'], ['BOSS: d', 'deposit']])('%s', (name, mainName) => {
    const [setup, rest, cost] = HARM[mainName];
    expect(mistakesOf(setup, `${name} ${rest}`)).toEqual([expect.stringContaining(cost)]);
  });
});

test('a mistake on a healthy site says that the plan had no such step', () => {
  expect(mistakesOf('', 'clear CORA CORBIN')).toEqual([
    'clear CORA CORBIN: it clears CORA and CORBIN needlessly. The plan then was: to abort and clear nothing',
  ]);
});

test('a mistake with two costs gives both', () => {
  expect(mistakesOf('offline LP\nwrite LP "X" quick', 'clear BOSS')).toEqual([
    expect.stringContaining('it loses 1 request that could have been saved and clears BOSS needlessly.'),
  ]);
});

test.each([
  ['a harmless deposit', '', ['deposit BUF 1']],
  ['the clears that the plan makes, one at a time', TRAPPED, ['clear BOSS', 'clear MONTY']],
  [
    'a deposit after the drill has dismissed a program',
    'do observing\nwait 100ms\ndismiss SUM',
    ['deposit #2000 1'],
  ],
])('%s is no mistake', (_, setup, lines) => expect(mistakesOf(setup, ...lines)).toEqual([]));

test('only the CPUs that the plan spares are cleared needlessly, and not once that is undone', () => {
  expect(judged(TRAPPED).grade('clear BOSS MONTY CORA', 'run all').clearedNeedlessly).toEqual(['CORA']);
  const undone = judged('').grade('write LP "A"', 'clear CORA', 'write LP "B"', 'back 99', 'write LP "C"');
  expect(undone).toMatchObject({ passed: true, clearedNeedlessly: [] });
});

test('dismissing a program that no plan could bring back is no mistake', () => {
  const folder = scratch({ 'p.asm': ' DFC #F780' });
  expect(mistakesOf('', `load "${folder}/p.asm"`, 'wait 1ms', 'dismiss P')).toEqual([]);
});

test.each([
  ['changes nothing', 'abort LKT'],
  ['can be undone', 'halt'],
])('a command that %s is not judged', (_, line) => {
  const { attempt, give } = judged('abort LKT');
  give(line);
  expect(attempt.referee.hasCases).toBe(false);
});

test('a drill is not won while a command waits to be judged', () => {
  const { attempt, give } = judged('');
  give('deposit BUF 1');
  expect(attempt.isWon(), 'before the plan is consulted').toBe(false);
  finish(attempt.consultPlan());
  expect(attempt.isWon(), 'after it').toBe(true);
});

test('a command is judged by the site as it left it, whatever comes after', () => {
  expect(mistakesOf('', 'deposit BUF 1', 'MONTY: write LP "X" quick', 'wait 10ms', 'abort LKT')).toEqual([
    expect.stringMatching(/^abort LKT: /),
  ]);
});

test('a drill that says "judged: no" finds no mistake', () => {
  expect(begin({ version: 2, judged: false }).grade('clear CORA', 'run CORA')).toMatchObject({
    passed: true,
    mistakes: [],
  });
});

test('a command is a mistake if the plan after it must lose a request that the plan before it need not', () => {
  const setup = 'MONTY: write LP "X" quick\nwait 10ms';
  expect(mistakesOf(setup, 'abort LKT')).toEqual([expect.stringContaining('loses 1 request')]);
});

test("the plan's clear is no mistake though it catches a program's transaction, which no person could avoid", () => {
  const inTransaction = 'do observing\nabort LKT\nwait 6s\nbreak header\nwait 1s\nbreak clear';
  expect(mistakesOf(inTransaction, 'clear BOSS MONTY')).toEqual([]);
});
