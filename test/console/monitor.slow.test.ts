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
    /MONTY 1 of[^]*BOSS\.LP has 1 request\.\n.*\n +at \S+ s +BOSS: LP is offline\n +at \S+ s +CORA: master cleared/,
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
        await screen.press(KEY.end + KEY.right);
      }
    }
    await screen.press(KEY.down.repeat(links));
    await screen.sees(links ? new RegExp(`HUB-N${links} bytes/s`) : 'no links');
  },
);

test('the monitor draws charts, marks, gauges and queues under every theme', async () => {
  const screen = await openScreen();
  await screen.enter('pause', 'do scenarios/observing.mlk', 'wait 8s', 'offline LP', 'wait 8s');
  for (const theme of themeNames()) {
    await screen.enter(`theme ${theme}`);
    await screen.press(KEY.alt('m'));
    for (const part of [
      /[\u2801-\u28ff]{5}/,
      /0┴┬─.*!/,
      /BOSS\.LK1 +■+·+ 1\/4/,
      /BOSS\.LP \d requests?, offline/,
      /BOSS-CORA +·+▆+·? +19\.\d\/s/,
    ])
      await screen.sees(part);
    await screen.press('q');
  }
});

/** The body of the open monitor, as it is built for a page of this size. */
function body(screen, width, height) {
  const place = screen.console.app.ui.sheets.at(-1);
  return place.build(place, width, height).body;
}

const textOf = (lines) => lines.map((line) => line.map(({ text }) => text).join(''));
const DOTS = /[\u2801-\u28ff]/;

async function chartDrawer() {
  const { frontend } = (await openScreen()).console.app;
  return (chart) =>
    textOf(frontend.chart({ is: 'line', width: 57, height: 12, marks: [], whenEmpty: 'None', ...chart }));
}

/** Each label of value with its row, from the top down. */
const valueLabels = (rows) =>
  rows.flatMap((text, row) => (/^ *[\d.]+[┤┴]/.test(text) ? { row, value: parseFloat(text) } : []));
const dottedRows = (rows) => rows.flatMap((text, row) => (DOTS.test(text) ? row : []));
const distinctSteps = (numbers) =>
  new Set(numbers.slice(1).map((each, at) => (each - numbers[at]).toFixed(6))).size;

test('labels of value are evenly spaced, and a value lands on the row of its label', async () => {
  const draw = await chartDrawer();
  for (let height = 4; height <= 18; height++)
    for (const peak of [0.496, 7, 346, 123456]) {
      const withPeak = (value) =>
        Array.from({ length: 61 }, (_, at) => (at === 0 ? peak : at === 40 ? value : null));
      const labels = valueLabels(draw({ height, values: withPeak(null) }));
      expect(labels.at(-1)).toEqual({ row: height - 2, value: 0 });
      expect(labels[0].value).toBeGreaterThanOrEqual(peak);
      expect(distinctSteps(labels.map(({ row }) => row))).toBe(1);
      expect(distinctSteps(labels.map(({ value }) => value))).toBe(1);
      for (const { row, value } of labels) {
        const rows = draw({ height, values: withPeak(value) });
        expect(valueLabels(rows)).toEqual(labels);
        expect(dottedRows(rows.map((text) => text.slice(20)))).toEqual([row]);
      }
    }
});

test('the time axis covers the span evenly, and a value and a mark land on the column of their label', async () => {
  const draw = await chartDrawer();
  for (const seconds of [15, 60, 300])
    for (const width of [37, 57, 97]) {
      const gaps = Array(seconds + 1).fill(null);
      const times = draw({ width, values: gaps }).at(-1);
      const labels = [...times.matchAll(/-(\d+) s|now/g)].map(({ 0: text, 1: age = 0, index }) => ({
        age: Number(age),
        column: index + (text.length >> 1),
      }));
      expect(times.length).toBeLessThanOrEqual(width);
      expect([labels[0].age, labels.at(-1).age]).toEqual([seconds, 0]);
      expect(distinctSteps(labels.map(({ age }) => age))).toBe(1);
      expect(distinctSteps(labels.map(({ column }) => column))).toBe(1);
      for (const { age, column } of labels) {
        const at = seconds - age;
        const rows = draw({
          width,
          values: gaps.with(at, 5),
          marks: [{ at, sign: { text: '!', role: 'error' } }],
        });
        expect(rows.at(-2).indexOf('!')).toBe(column);
        expect(dottedRows(rows)).toHaveLength(1);
        expect(rows[dottedRows(rows)[0]][column]).toMatch(DOTS);
      }
    }
});

test('a second with no request is a gap, and a round trip is in milliseconds wherever it is given', async () => {
  const screen = await openScreen();
  await screen.enter('pause', 'wait 5s', 'CORA: write COR "AB" array=BUF', 'wait 5s', 'show monitor');
  await screen.sees('Round trip in ms');
  expect(textOf(body(screen, 76, 17)).join()).toContain('No request ended');
  await screen.click('BOSS-CORA');
  const rows = textOf(body(screen, 76, 17)).map((text) => text.slice(39));
  const mean = /Round trip in ms +10 s mean (0\.\d+)/.exec(rows.join())[1];
  const labels = valueLabels(rows);
  const rowsPerMs = (labels.at(-1).row - labels[0].row) / labels[0].value;
  expect(dottedRows(rows)).toEqual([labels.at(-1).row - Math.round(mean * rowsPerMs)]);
  await screen.press(KEY.left);
  await screen.sees(new RegExp(`BOSS-CORA .* ${mean} ms`));
});

test('on a star of 16 every link is on view, a broken one is marked, and no row moves', async () => {
  const screen = await openScreen({ deck: starDeck(16) });
  await screen.enter('pause', 'show monitor');
  await screen.sees('HUB-N15');
  const sizes = [
    [76, 17],
    [116, 29],
    [196, 48],
  ];
  const places = () =>
    sizes.map((size) =>
      textOf(body(screen, ...size)).flatMap((text, row) =>
        [...text.matchAll(/HUB-N\d+ /g)].map((name) => [name[0], row, name.index]),
      ),
    );
  const healthy = places();
  await screen.press('q');
  await screen.enter('HUB: abort LKT', 'N15: write KP "X" quick', 'unplug HUB-N9', 'wait 1s', 'show monitor');
  await screen.sees('1 node trapped');
  expect(places()).toEqual(healthy);
  for (const [width, height] of sizes) {
    const lines = body(screen, width, height);
    const text = textOf(lines).join('\n');
    expect(lines.length).toBeLessThanOrEqual(height);
    for (let spoke = 1; spoke <= 15; spoke++) expect(text).toContain(`HUB-N${spoke} `);
    expect(text).toMatch(/HUB-N9 [^H\n]*unplugged[^]*HUB-N15 [^H\n]*1 node trapped/);
    expect(text).toContain('! something stopped');
    const roles = new Set(lines.flat().map(({ role }) => role));
    for (const role of ['lamp', 'glow', 'warn', 'good', 'alarm', 'focus']) expect(roles).not.toContain(role);
  }
  expect(textOf(body(screen, 76, 13)).join('\n')).toContain('9 more, 2 in trouble: HUB-N9, HUB-N15');
});

test('only devices that have requests are listed as queues', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  await screen.enter('pause', 'show monitor');
  await screen.sees('Round trip');
  await screen.press(KEY.right);
  await screen.sees('All are empty.');
  await screen.press('q');
  await screen.enter(
    'offline LP',
    'write LP "A" quick',
    'MONTY: write LP "B" quick',
    'wait 1s',
    'show monitor',
  );
  await screen.sees('Round trip');
  await screen.press(KEY.right);
  await screen.sees('Device queues');
  const queues = textOf(body(screen, 76, 17)).map((text) => text.slice(52).trim());
  expect(queues.slice(3).filter(Boolean)).toEqual(['BOSS.LP 2, offline']);
});

test('a fold opens and closes, and a search or a jump goes inside it', async () => {
  const screen = await openScreen({ files: { cards: 'ONE\nTWO\nSIX' } });
  screen.op.do('attach CR cards');
  await screen.enter('pause', 'copy CR SY', 'wait');
  await screen.press(KEY.alt('l'), 'z', 'f', 'io', KEY.enter);
  await screen.sees(/write SY.*×3/);
  await screen.press(KEY.enter);
  await screen.sees(/▾.*×3[^]*"ONE"[^]*"TWO"[^]*"SIX"/);
  await screen.press(KEY.down, KEY.left);
  expect(screen.text).not.toContain('"TWO"');
  await screen.press('/', 'two', KEY.enter, 'd');
  await screen.sees(/┌ BOSS → MONTY .*"TWO"/);
  await screen.press('p');
  await screen.sees(/┌ BOSS → MONTY .*"ONE"/);
  await screen.press('q', 'f', KEY.ctrl('u'), 'note', KEY.enter);
  const { app } = screen.console;
  const [, second] = app.traffic.entries;
  expect(new TrafficView(app).showLatest(() => false)).toBe(false);
  expect(new TrafficView(app).showLatest(({ id }) => id <= second.id)).toBe(true);
  expect(new TrafficView(app).current).toBe(second);
});
