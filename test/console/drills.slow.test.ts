import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { KEY, openScreen, takeOverTimers } from '../support/screen.js';

test('the tour is picked, its goals tick off as they are met, and it ends in a debrief that is remembered', async () => {
  const screen = await openScreen({ files: {} });
  await screen.enter('deposit #2000 42', `attach LP "${screen.op.folder}/paper"`);
  await screen.press(KEY.f2, KEY.enter);
  await screen.sees(/first-rex \(seed \d+\): A tour[^]*BOSS has the printer/);
  await screen.press(KEY.enter);
  for (const [met, line] of ['MONTY: write LP "HELLO"', 'abort LKT', 'MONTY: write LP "AGAIN"'].entries()) {
    await screen.enter(line, 'wait');
    await screen.sees(`Goals ${met + 1}/4`);
  }
  await screen.enter('cpu MONTY');
  await screen.press(KEY.f9, 'y');
  await screen.sees(/PASSED +first-rex[^]*CPUs cleared +2 +│/);
  await screen.click('Drills');
  await screen.sees(/✓ first-rex[^]*▸ +core-to-core/);
  await screen.escape();
  await screen.enter('drill end', 'write LP "MINE"', 'wait', 'detach LP');
  expect(screen.op.words('BOSS', 0x2000)).toEqual([42]);
  expect(readFileSync(`${screen.op.folder}/paper`, 'utf8')).toBe('MINE\n');
});

test('a drill shows symptoms only, the diagnosis is the last hint, and a failure can be retried', async () => {
  const screen = await openScreen({
    width: 80,
    height: 24,
    options: { firstCommand: 'drill offline-printer seed=3' },
  });
  await screen.press(KEY.enter);
  await screen.enter('show findings');
  await screen.sees(/Goals 1\/3 \[ \] Print each[^]*Alarm: BOSS's LP is holding/);
  expect(screen.text).not.toContain('To recover');
  await screen.press('hint\r'.repeat(4));
  await screen.sees('To recover: BOSS: online LP');
  await screen.enter('clear all');
  await screen.sees('cost more than the drill allows');
  await screen.enter('run all', 'online LP', 'debrief');
  await screen.sees(/FAILED[^]*loses 5 requests/);
  await screen.press('r');
  await screen.sees('(seed 3)');
  await screen.press(KEY.enter);
  await screen.enter('online LP');
  await screen.sees('PASSED, assisted');
});

test('the demonstration types the model answer, and is not counted as a pass', async () => {
  takeOverTimers();
  const screen = await openScreen({ options: { firstCommand: 'drill two-masters' } });
  await screen.press('w');
  await screen.seesInTime('REX> MONTY: deposit PDT.LK1+14 0');
  await screen.seesInTime(/Debrief of the model answer[^]*PASSED/);
  await screen.click('Drills');
  await screen.sees('teaching order');
  expect(screen.text).not.toContain('✓');
});

test('the clock waits while the briefing is read, and a timed fault strikes by itself', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill lkt-down' } });
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(screen.op.report.t).toBe(0);
  await screen.press(KEY.enter);
  await screen.enter('speed max');
  await screen.sees('1 node trapped in BOSS');
});

test('a debrief that opens by itself takes no typing', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill offline-printer' } });
  await screen.press(KEY.enter, 'online LP\rwri');
  await screen.sees('Goals 3/3');
  expect(screen.text).not.toContain('PASSED');
  await screen.press(KEY.ctrl('u'));
  await screen.sees('PASSED');
  await screen.press('wait for');
  await screen.sees(/REX> wait for[^]*F2 shows the debrief/);
});

test('on a working site, a cure that comes too late is no pass, and going back mends that', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill test/fixtures/drill-v3.yaml' } });
  const fetch = 'read COS array=BUF buffer=#2000 count=2';
  await screen.sees('taking 1 s');
  await screen.press(KEY.enter);
  await screen.enter('pause', fetch, 'wait 9s', 'online MT1', 'wait 1s');
  await screen.sees(/cost more than the drill allows \(BOSS's DRILLV3 missed/);
  await screen.enter('back 99999', 'wait 1ms', fetch, 'wait 2s', 'online MT1', 'wait 7s');
  await screen.sees(/PASSED, assisted[^]*Tape records missed +0 +\d/);
});

test('replacing the site ends the drill, and says so', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill hub' } });
  await screen.press(KEY.enter, 'sysgen scenarios/site.sysgen\r');
  await screen.sees(/FAILED[^]*the site was replaced/);
});

test.each(['pulled-cable', 'trapped-node', 'stale-acknowledgement'])(
  '%s shows no sign of the hand that caused its fault',
  async (name) => {
    const screen = await openScreen({ options: { firstCommand: `drill ${name} seed=1` } });
    await screen.press(KEY.enter);
    await screen.sees('Goals');
    expect(screen.text).not.toMatch(/unplugged|LKT aborted$|master cleared/im);
  },
);

test('a timed fault stays out of the log when it is replayed', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill night-shift seed=1' } });
  await screen.sees('Your shift');
  await screen.press(KEY.enter);
  await screen.enter('wait 60s', 'back 999999', 'wait 60s');
  await screen.sees(/00:01:1\d/);
  const notes = screen.op.session.traffic.entries.flatMap(({ is, events }) =>
    is === 'note' ? events[0].change : [],
  );
  expect(
    notes.filter((change) => ['aborted', 'cleared', 'offline', 'unplugged', 'halted'].includes(change)),
  ).toEqual([]);
});

test('a recorded attempt is replayed a moment at a time', async () => {
  const screen = await openScreen({ options: { firstCommand: 'drill offline-printer seed=3' } });
  await screen.press(KEY.enter);
  await screen.enter('online LP');
  await screen.sees(
    /PASSED[^]*F fault +offline LP[^]*! first symptom[^]*> action +online LP[^]*\* work resumed/,
  );
  await screen.escape();
  await screen.enter('drill');
  await screen.press('a');
  await screen.sees(/N +DATE \(UTC\) +TRAINEE +DRILL +SEED +RESULT[^]*offline-printer +3 +passed/);
  await screen.escape();
  await screen.enter('replay');
  await screen.sees(/replay of offline-printer[^]*OFFLINE/);
  await screen.press(KEY.f6);
  await screen.sees('replay> BOSS: online LP');
  await screen.press(KEY.f5);
  await screen.sees('22:40 END OF SCAN');
});
