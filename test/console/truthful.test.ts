// The screen never misleads: a cause stands out, nothing jumps, and a cursor keeps to its item.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { lineDeck, TRAP_ON_LINE } from '../support/decks.js';
import { KEY, openScreen } from '../support/screen.js';

const SMALL = { width: 80, height: 24 };

describe('the cause', () => {
  test('alone is marked on a ring of 16, and has a panel before any of its 13 victims', async () => {
    const screen = await openScreen({ deck: lineDeck(16, { closed: true }) });
    await screen.enter(...TRAP_ON_LINE);
    expect(screen.panel('ANT03').text).toContain('[CAUSE] its LKT is down');
    expect(screen.text).not.toMatch(/ ANT(0[4-9]|1\d) · /);
    await screen.resize(80, 24);
    expect(screen.text).toMatch(/ANT03 .*\[CAUSE\] its LKT is down/);
    await screen.press(KEY.f12);
    expect(screen.text.match(/ANT\d+(?= +\[CAUSE\])/g)).toEqual(['ANT03']);
    expect(screen.text.match(/ANT\d+ +1 node trapped in ANT\d+/g)).toHaveLength(13);
    expect(screen.text).toMatch(/ANT04 +1 node trapped in ANT03/);
  });

  test('is not marked in a drill, on the panels, the map or the alarm list', async () => {
    const screen = await openScreen();
    await screen.enter('drill trapped-node seed=1');
    for (const key of [KEY.enter, KEY.f12, KEY.f11]) {
      await screen.press(key);
      expect(screen.text).toContain('trapped in BOSS');
      // The map's legend explains the mark.
      expect(screen.text).not.toMatch(/\[CAUSE\](?! is where)|was aborted/);
    }
  });
});

test.each([
  [80, 24],
  [120, 36],
])(
  'at %ix%i no reply or alarm moves a pane, and the verdict of recover is on view',
  async (width, height) => {
    const screen = await openScreen({ width, height });
    const places = () => ['Devices', 'Link traffic', 'Output', 'REX>'].map((title) => screen.find(title));
    const before = places();
    for (const line of [
      'help keys',
      'pause',
      'do observing',
      'wait 5050ms',
      'abort LKT',
      'oops',
      'recover',
    ]) {
      await screen.enter(line);
      expect(places(), line).toEqual(before);
    }
    expect(screen.text).toContain('The site is working');
  },
);

test('a busy link shows its rate, on the panels at both ends and on the map', async () => {
  const screen = await openScreen();
  await screen.enter('pause', 'do observing', 'wait 2020ms');
  expect(screen.panel('BOSS').text).toMatch(/LK2→CORA +\S{4} 19\/s/);
  expect(screen.panel('CORA').text).toMatch(/LK1→BOSS +\S{4} 19\/s/);
  expect(screen.text).toMatch(/19\/s ─+ CORA/);
});

test('the status line admits it when the clock falls behind, and not otherwise', async () => {
  const screen = await openScreen(SMALL);
  await screen.enter('pause', 'do observing');
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const { pacer } = screen.op.session;
  // The test gives the clock its turns, so no timer does.
  vi.spyOn(pacer, 'wake').mockImplementation(() => (pacer.lastMs ??= performance.now()));
  const turnAfter = async (ms) => {
    vi.advanceTimersByTime(ms);
    pacer.tick();
    await screen.draw();
  };
  await screen.press(KEY.f5);
  await turnAfter(500);
  await turnAfter(500);
  expect(screen.rows[0]).toContain('00:00:01.000 · real time');
  // The clock makes up for 600 ms at most, which is half of this.
  await turnAfter(1200);
  expect(screen.rows[0]).toContain('00:00:01.600 · too busy for real time: ×0.5');
  await turnAfter(500);
  await turnAfter(500);
  expect(screen.rows[0]).toContain('00:00:02.600 · real time');
});

test('the master-clear dialog has one cursor, which End moves, and Down then Enter clears', async () => {
  const screen = await openScreen(SMALL);
  const cursors = () => screen.text.match(/▸ ?[\w-]+( [\w-]+)*/g);
  await screen.press(KEY.f9, KEY.end);
  expect(cursors()).toEqual(['▸ All CPUs']);
  await screen.press(KEY.home, KEY.down);
  expect(cursors()).toEqual(['▸ Both ends of BOSS-MONTY']);
  const isFilled = () => screen.cell(screen.find('Both ends of BOSS-MONTY')).getBgColor() !== plain;
  const plain = screen.cell(screen.find('All CPUs')).getBgColor();
  expect(isFilled()).toBe(true);
  await screen.press(KEY.tab);
  expect(isFilled()).toBe(false);
  await screen.press(KEY.backTab, KEY.enter);
  expect(screen.console.app.output.filter(({ tone }) => tone === 'echo').map(({ text }) => text)).toEqual([
    'BOSS> clear BOSS MONTY',
    'BOSS> run BOSS MONTY',
  ]);
});

test('the cursor of the alarm list keeps to its alarm when a graver one arrives above it', async () => {
  const screen = await openScreen();
  const listed = () => screen.text.match(/[▸ ] (cpu-halted|lkt-down)(?= )/g);
  await screen.enter('pause', 'halt CORA');
  await screen.press(KEY.f11);
  expect(listed()).toEqual(['▸ cpu-halted']);
  screen.op.do('abort LKT');
  await screen.draw();
  expect(listed()).toEqual(['  lkt-down', '▸ cpu-halted']);
});

test('the log is drawn when it is turned to, although a long reply was being read', async () => {
  const screen = await openScreen();
  await screen.enter('MONTY: write LP "SEEN"', 'wait', 'help keys');
  await screen.press(KEY.pageUp, KEY.alt('l'));
  expect(screen.text).toMatch(/MONTY → BOSS .*SEEN/);
});

test("a paste goes into help's search, and its entry for Tab goes forward as Tab does", async () => {
  const screen = await openScreen();
  await screen.press(KEY.f1, '\x1b[200~panel or pane before\n\x1b[201~');
  expect(screen.text).toContain('Shift-Tab / Tab');
  await screen.press(KEY.enter);
  expect(screen.console.app.cpu.name).toBe('MONTY');
});
