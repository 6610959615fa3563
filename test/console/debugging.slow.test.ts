import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { LOG_ENTRIES } from '../../src/operator/traffic/log.js';
import { operate } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';
import { fingerprint } from '../support/state.js';

async function withTraffic() {
  const screen = await openScreen({ files: {} });
  await screen.enter(
    'pause',
    'MONTY: write MT1 "NEEDLE"',
    'wait',
    'CORA: write COR "X" array=NO',
    'wait',
    'CORBIN: read LP',
    'wait',
    'offline CR',
  );
  await screen.press(KEY.alt('l'), 'z');
  const logged = () =>
    screen.rows
      .filter((row) => /^│ . +\d+\.\d{6} /.test(row))
      .map((row) => row.slice(14, -1).trim().replace(/ +/g, ' '));
  return { screen, logged };
}

describe('the traffic log', () => {
  test('is filtered by link, CPU, device, kind or error', async () => {
    const { screen, logged } = await withTraffic();
    const counts = {};
    for (const filter of [
      '',
      'monty-boss',
      'CORA',
      'MT1',
      'device=NT1',
      'CR',
      'ack',
      'core',
      'error',
      'error !core',
      'ack MONTY',
    ]) {
      await screen.press(`f${KEY.ctrl('u')}${filter}${KEY.enter}`);
      counts[filter] = logged().length;
    }
    expect(Object.values(counts)).toEqual([6, 2, 1, 2, 2, 1, 2, 1, 2, 1, 1]);
    expect(logged()[0]).toMatch(/^BOSS → MONTY ack of write MT1 \(sent as NT1\), 6 bytes.* ok$/);
    await screen.press('f', KEY.ctrl('u'), 'eror', KEY.enter);
    await screen.sees(/Filter: eror .*did you mean error\?/);
  });

  test('is searched, and a transaction explained word by word, as a ladder, and by its node', async () => {
    const { screen } = await withTraffic();
    await screen.press('/', 'needle', KEY.enter);
    await screen.sees('1 of 6');
    await screen.press('d');
    await screen.sees(/CAN NT1, which is MT1 moved one forward[^]*4E45 4544 4C45 +\| NEEDLE/);
    await screen.press(KEY.right);
    await screen.sees(/○○●● +3 +2 +│─+ request I\/O ─+→│[^]*│←─+ grant ─+│ ○○●○ +2 +2[^]*DMP, 3 words/);
    await screen.press(KEY.right);
    await screen.sees(/write MT1[^]*ack of write MT1 \(sent as NT1\) +ok[^]*acknowledged after 15.\d ms/);
  });

  test('shows a collision, and the load on each link', async () => {
    const screen = await openScreen({ width: 200, height: 55 });
    await screen.enter('pause', 'MONTY: write COR "M" array=BUF', 'write COR "B" array=BUF', 'wait');
    await screen.sees(/MONTY → BOSS +core transfer +gave way to BOSS/);
    await screen.press(KEY.alt('m'));
    await screen.sees(/BOSS-MONTY +·+[▂-█]+ +2\.0\/s[^]*BOSS-CORA +[·▁]+ +0\/s/);
    await screen.press(KEY.right, KEY.right);
    await screen.sees(/BOSS-MONTY +2\.0 /);
    await screen.press(KEY.f7.repeat(8));
    await screen.sees(/BOSS-MONTY +1\.0 /);
  });

  test('is bounded at a million events, and still follows, scrolls and goes back', async () => {
    const screen = await openScreen();
    screen.op.session.site.watch(() => (screen.op.events.length = 0));
    await screen.enter('pause', 'do scenarios/observing.mlk');
    screen.op.do('wait 1400s');
    const { entries } = screen.console.app.traffic;
    expect(screen.op.state.events).toBeGreaterThan(1e6);
    expect(entries.length).toBeLessThanOrEqual(LOG_ENTRIES);
    await screen.press(KEY.alt('l'), KEY.home);
    await screen.sees(`1 of ${screen.console.app.traffic.folds.lines.length}`);
    await screen.escape();
    await screen.enter('back 1000');
    expect(screen.console.app.traffic.entries.at(-1).events.at(-1).t).toBeLessThanOrEqual(screen.op.report.t);
  });
});

test('the inspector says where a node is and why it waits, and shows tables and core', async () => {
  const screen = await openScreen();
  await screen.enter('offline LP', 'deposit #3000 @ABC', 'MONTY: write LP "WAITING"', 'wait');
  await screen.press(KEY.alt('2'), KEY.f3);
  await screen.sees(
    /away in BOSS, slot 0; LKT's node #\w+ is in the queue of BOSS's LP[^]*stuck: BOSS's LP is offline/,
  );
  await screen.press('ccc');
  for (const [tab, shown] of [
    ['Queues', /LP queue +#\w+/],
    ['PDTs', /word 15 .* master/],
    ['Slots', /file MP[^]*count: 7 bytes/],
    ['Buffers', '| WAITING'],
    ['UFTs', "LKT's write MP"],
    ['Arrays', /BUF +#A000 +512 words/],
    ['Core', '#2000'],
  ]) {
    await screen.click(tab);
    await screen.sees(shown);
  }
  await screen.press('a', '#3000', KEY.enter, 'v');
  await screen.sees(/#3000 +0693 .*\| ABC/);
  await screen.press('vv');
  await screen.sees(/3000 +0693 +DFC +#0693/);
});

test('opening a device shows its paper, and offers offline and attach', async () => {
  const screen = await openScreen();
  await screen.enter('write LP "ON PAPER"', 'wait');
  await screen.click('BOSS  LP');
  await screen.sees(/1 +ON PAPER/);
  await screen.press('o');
  await screen.sees('printer · offline');
  await screen.press('a');
  await screen.sees('REX> attach BOSS.LP <a file>');
});

test('time: slow motion, a breakpoint, back and forward', async () => {
  const screen = await openScreen();
  await screen.press(KEY.f4);
  await screen.enter('break header', 'MONTY: write LP "X"');
  await screen.sees(/00:00:00.000360 · PAUSED[^]*Break at 0.000360 s: header event on MONTY/);
  await screen.press(KEY.f7, KEY.f7);
  await screen.sees(/00:00:00.000320 · PAUSED · 2 moments back[^]*word 6/);
  expect(screen.text).not.toContain('word 7');
  await screen.press(KEY.f6);
  await screen.sees('word 7');
  await screen.press(KEY.f4);
  await screen.enter('break clear', 'go');
  await screen.sees('MONTY: write LP: ok');
});

test('the session is exported as a script that replays to the same state, and the log as text', async () => {
  const screen = await openScreen({ files: { cards: 'A\nB' } });
  const { folder } = screen.op;
  // The observing site's own lines scroll the output, so the results are awaited as events and not on the screen.
  const ended = (cpu) =>
    vi.waitFor(() => expect(screen.op.of('complete', { by: 'operator', cpu })).not.toEqual([]), 20_000);
  await screen.enter(
    'do scenarios/observing.mlk',
    `attach CR "${folder}/cards"`,
    'MONTY: write LP "say ""hi"""',
    'copy CR MT2',
    'wrong',
    'examine BUF',
  );
  await ended('MONTY');
  await screen.enter('step 9', 'clear all', 'step', 'back 4', 'step 1', 'CORA: read DA count=9', 'go');
  await ended('CORA');
  await screen.enter('step 3', `export script "${folder}/s.mlk"`, `export log "${folder}/log"`);
  const replayed = operate().do(`do "${folder}/s.mlk"`);
  // A program's file is named as it was typed, and the script names it in full.
  const anywhere = (state) =>
    JSON.parse(
      JSON.stringify(state, (key, value) =>
        key === 'program' ? null : value instanceof Uint16Array ? value.join() : value,
      ),
    );
  expect(fingerprint(anywhere(replayed.state))).toEqual(fingerprint(anywhere(screen.op.state)));
  expect(readFileSync(join(folder, 'log'), 'utf8')).toMatch(
    /MONTY → BOSS +write MP, 8 bytes.*\n.*MONTY +requests I\/O/,
  );
});
