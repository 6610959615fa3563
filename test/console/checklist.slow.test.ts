import { expect, test } from 'vitest';
import { KEY, openScreen, takeOverTimers } from '../support/screen.js';

test.each([
  [80, 24],
  [120, 36],
])('at %ix%i, keys, buttons and dialogs work the checklist, and nothing moves', async (width, height) => {
  const screen = await openScreen({ width, height });
  await screen.enter('pause', 'do trap', 'follow runbook BOSS MONTY');
  const rowOfStep = () => screen.rows.findIndex((row) => /▸ \S/.test(row));
  await screen.sees(/▸ BOSS: start LKT[^]*BOSS's LKT is down/);
  const row = rowOfStep();
  await screen.press(KEY.alt('t'));
  await screen.sees('▸ plug BOSS-MONTY');
  await screen.press(KEY.alt('k'));
  await screen.enter('wait until quiet');
  await screen.sees('▸ clear BOSS MONTY');
  expect(rowOfStep()).toBe(row);
  await screen.click('next Alt-N');
  await screen.sees('▸ run BOSS MONTY');
  await screen.click('[end]');
  await screen.sees('Skipped: plug BOSS-MONTY');
});

test('the alarm list opens the plan as a checklist, which follows the site', async () => {
  const screen = await openScreen();
  await screen.enter('pause', 'halt CORA');
  await screen.press(KEY.f11, 'f');
  await screen.sees('▸ run CORA');
  await screen.enter('run CORA', 'halt MONTY');
  await screen.sees('▸ run MONTY');
});

test("a demonstration is seen to tick off the drill's own procedure", async () => {
  takeOverTimers();
  const screen = await openScreen({ width: 120, height: 36, options: { firstCommand: 'drill by-the-book' } });
  await screen.press('w');
  await screen.seesInTime('✓ plug BOSS-MONTY');
});

test("a checklist's wait ticks itself off on a site that has no work, and the clock then rests again", async () => {
  const screen = await openScreen({ files: { 'p.mlk': 'wait 50ms\nhalt CORA' } });
  await screen.enter(`follow "${screen.op.folder}/p.mlk"`);
  await screen.sees(/no work[^]*✓ wait 50ms/);
});
