import { expect, test } from 'vitest';
import { TrafficView } from '../../src/console/traffic-view.js';
import { themeNames } from '../../src/files/themes.js';
import { operate, starDeck } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

function shown(op) {
  op.output.length = 0;
  return op.do('show links').output.join('\n');
}

test('show links gives the figures with no screen, and back takes them back', () => {
  const op = operate().do('MONTY: write LP "ABCD"');
  const [before, { moments }] = [shown(op), op.session.site.state];
  expect(before).toMatch(/FREE SLOTS[^]*BOSS-MONTY +2\.0 +4\.0 +101 ms/);
  op.do('offline LP', 'MONTY: write LP "EF" quick', 'wait 10ms', 'clear CORA');
  expect(shown(op)).toMatch(
    /MONTY 1 of[^]*BOSS\.LP 1\.\n! \S+ BOSS: LP is offline\nC \S+ CORA: master cleared/,
  );
  op.do(`back ${op.session.site.state.moments - moments}`);
  expect(shown(op)).toMatch(/BOSS-MONTY +2\.0 +4\.0 +101 ms/);
  expect(shown(op)).not.toContain('cleared');
});

test('what a drill does is not marked, even when it is replayed', () => {
  const op = operate().do('MONTY: write LP "A"');
  op.session.secrets.unseen(() => op.do('abort LKT'));
  op.do('halt CORA', 'back 4', 'step 4');
  expect(op.session.marks.list.map(({ text }) => text)).toEqual(['CORA: halted']);
});

test.each([0, 3, 15])(
  'the monitor fits every size with %i links, in ASCII and without colour',
  async (links) => {
    const screen = await openScreen({ deck: starDeck(links + 1), env: { LANG: 'C', NO_COLOR: '1' } });
    await screen.enter('pause', ...(links ? ['N1: write KP "X"'] : []), 'wait 3s', 'show monitor');
    for (const size of [
      [80, 24],
      [200, 55],
      [20, 5],
      [120, 36],
    ]) {
      await screen.resize(...size);
      for (let tab = 0; tab < 3 && size[0] >= 80; tab++) {
        await screen.sees('Monitor');
        expect(screen.text).not.toMatch(/null|[?~]|[^ -~\n]/);
        await screen.press(KEY.end, KEY.right);
      }
    }
    await screen.press(KEY.end);
    await screen.sees(links ? /HUB-N\d+ .*transactions\/s/ : 'no links');
  },
);

test('the monitor draws charts, marks, gauges and bars under every theme', async () => {
  const screen = await openScreen();
  await screen.enter('pause', 'do scenarios/observing.mlk', 'wait 8s', 'offline LP', 'wait 8s');
  for (const theme of themeNames()) {
    await screen.enter(`theme ${theme}`);
    await screen.press(KEY.alt('m'));
    for (const part of [
      /[\u2801-\u28ff]{9}/,
      /└─+!─+/,
      /BOSS\.LK1 +█+·+ 1\/4/,
      /█████/,
      /19\.\d transactions\/s/,
    ])
      await screen.sees(part);
    await screen.press('q');
  }
});

test('a fold opens and closes, and a search or a jump goes inside it', async () => {
  const screen = await openScreen();
  await screen.enter(
    'pause',
    ...['ONE', 'TWO', 'SIX'].flatMap((text) => [`CORA: write COR "${text}" array=BUF`, 'wait']),
  );
  await screen.press(KEY.alt('l'), 'z');
  await screen.sees(/×3 core write.*"SIX"/);
  await screen.press(KEY.enter);
  await screen.sees(/▾.*×3[^]*"ONE"[^]*"TWO"[^]*"SIX"/);
  await screen.press(KEY.down, KEY.left);
  expect(screen.text).not.toContain('"TWO"');
  await screen.press('/', 'two', KEY.enter, 'd');
  await screen.sees(/┌ CORA → BOSS .*"TWO"/);
  await screen.press('p');
  await screen.sees(/┌ CORA → BOSS .*"ONE"/);
  await screen.press('q', 'f', 'note', KEY.enter);
  const { app } = screen.console;
  const [, second] = app.traffic.entries;
  expect(new TrafficView(app).showLatest(() => false)).toBe(false);
  expect(new TrafficView(app).showLatest(({ id }) => id <= second.id)).toBe(true);
  expect(new TrafficView(app).current).toBe(second);
});
