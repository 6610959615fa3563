import { expect, test } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';

test('the tour is picked, its goals tick off as they are met, and it ends in a debrief that is remembered', async () => {
  const screen = await openScreen();
  await screen.enter('deposit #2000 42');
  await screen.press(KEY.f2, KEY.enter);
  await screen.sees(/first-rex: A tour[^]*BOSS has the printer/);
  await screen.press(KEY.enter);
  for (const [met, line] of ['MONTY: write LP "HELLO"', 'abort LKT', 'MONTY: write LP "AGAIN"'].entries()) {
    await screen.enter(line, 'wait');
    await screen.sees(`Goals ${met + 1}/4`);
  }
  await screen.enter('clear all', 'run all');
  await screen.sees(/PASSED[^]*Cleared needlessly +CORA and CORBIN/);
  await screen.press('d');
  await screen.sees(/✓ first-rex[^]*▸ +core-to-core/);
  await screen.escape();
  await screen.enter('drill end');
  expect(screen.op.words('BOSS', 0x2000)).toEqual([42]);
});

test('a drill shows symptoms only, the diagnosis is the last hint, and a failure can be retried', async () => {
  const screen = await openScreen({
    width: 80,
    height: 24,
    options: { firstCommand: 'drill offline-printer seed=3' },
  });
  await screen.press(KEY.enter);
  await screen.enter('show findings');
  await screen.sees(/Goals 1\/3 \[ \] Print each[^]*Finding: BOSS's LP is holding/);
  expect(screen.text).not.toContain('To recover');
  await screen.enter('hint', 'hint', 'hint', 'hint');
  await screen.sees('To recover: BOSS: online LP');
  await screen.enter('clear all', 'run all', 'online LP', 'debrief');
  await screen.sees(/FAILED[^]*5 requests lost[^]*Hints +4/);
  await screen.press('r');
  await screen.sees('(seed 3)');
  await screen.press(KEY.enter);
  await screen.enter('online LP');
  await screen.sees(/PASSED[^]*Hints +0/);
});

test('the demonstration types the model answer, and is not counted as a pass', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill two-masters' } });
  await screen.press('w');
  await screen.sees('REX> MONTY: deposit PDT.LK1+14 0');
  await screen.sees(/Debrief of the model answer[^]*PASSED/);
  await screen.press('d');
  expect(screen.text).not.toContain('✓');
});

test('the clock waits while the briefing is read, and a timed fault strikes by itself', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill lkt-down' } });
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(screen.op.report.t).toBe(0);
  await screen.press(KEY.enter);
  await screen.enter('speed max');
  await screen.sees('TRAPPED');
});

test('the debrief does not open under a line that is being typed', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill offline-printer' } });
  await screen.press(KEY.enter, 'online LP\rwri');
  await screen.sees('Goals 3/3');
  expect(screen.text).not.toContain('PASSED');
  await screen.press(KEY.ctrl('u'));
  await screen.sees('PASSED');
});
