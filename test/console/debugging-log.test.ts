// The traffic log as it is drawn.
import { expect, test } from 'vitest';
import { trafficPane } from '../../src/console/panes/traffic.js';
import { TrafficView } from '../../src/console/traffic-view.js';
import { parseFilter } from '../../src/operator/traffic/filter.js';
import { CHAIN, OBSERVE, starDeck } from '../support/operator.js';
import { openScreen } from '../support/screen.js';

/** Runs the lines with the clock paused. `rows` then draws the log in a pane with so much room inside. */
async function logAfter(lines, options = {}) {
  const screen = await openScreen(options);
  await screen.enter('pause');
  const { app } = screen.console;
  screen.op.do(...lines);
  const pane = (width = 72, height = 2000) => {
    app.review();
    return trafficPane(app, { x: 0, y: 0, width: width + 2, height, edge: 'none' });
  };
  const rows = (...size) => pane(...size).lines.map((line) => line.map(({ text }) => text).join(''));
  return {
    app,
    op: screen.op,
    pane,
    rows,
    texts: () => rows().map((row) => row.slice(13).replace(/ +/g, ' ')),
  };
}

const timesOf = (rows) => rows.flatMap((row) => /^. +(\d+\.\d{6}) /.exec(row)?.[1] ?? []).map(Number);

test("the operator's requests and their acknowledgements never fold, even through a relay", async () => {
  const words = ['ONE', 'TWO', 'SIX'];
  const { texts } = await logAfter(
    words.map((word) => `A: write JP "${word}"`),
    { deck: CHAIN },
  );
  expect(texts().map((text) => text.replace(/, node #\w+|, 3 bytes/g, ''))).toEqual(
    words.flatMap((word) => [
      `A → B write JP (sent as KP) "${word}"`,
      `B → C write KP (sent as LP) "${word}"`,
      'C → B ack of write KP (sent as LP) ok',
      'B → A ack of write JP (sent as KP) ok',
    ]),
  );
});

test('a fold says only what is true of all its members', async () => {
  const { texts } = await logAfter(['attach CR cards', 'MONTY: copy CR LP', 'wait'], {
    files: { cards: 'A\nLONGER\nLONGER STILL' },
  });
  expect(texts().join('\n')).toMatch(/^MONTY → BOSS write LP \(sent as MP\) ×3, last at \d\.\d\d$/m);
  expect(texts().join('\n')).not.toContain('LONGER');
});

test('times never run backwards, with folds open or closed, under a filter, or after back', async () => {
  const { app, op, rows } = await logAfter([OBSERVE, 'wait 3s', 'MONTY: write LP "X"', 'wait 13s']);
  const expectInOrder = (least) => {
    const times = timesOf(rows());
    expect(times.length).toBeGreaterThanOrEqual(least);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  };
  expectInOrder(5);
  app.update(({ traffic }) => (traffic.unfolded = app.traffic.folds.lines.map(({ id }) => id)));
  expectInOrder(app.traffic.entries.length);
  op.do('back 3000');
  expectInOrder(app.traffic.entries.length);
  app.update(({ traffic }) => (traffic.filter = { text: '', test: parseFilter('!#0001', app.site) }));
  expectInOrder(app.traffic.entries.length);
});

test('the cursor visits every row of an open fold, and Left goes back to the fold', async () => {
  const { app, rows } = await logAfter([OBSERVE, 'wait 200ms']);
  const view = () => new TrafficView(app);
  const fold = app.traffic.folds.lines.find(({ members }) => members.length > 2);
  view().show(fold.members[0]);
  const all = view().window(100);
  expect(all.filter(({ member }) => member).map(({ member }) => member)).toEqual(fold.members);
  view().moveToStart();
  for (const row of all.slice(1)) {
    view().move(1);
    expect(view().cursor).toEqual(row);
  }
  view().show(fold.members[2]);
  view().fold();
  expect(view().cursor.line).toBe(fold);
  expect(rows()).toHaveLength(app.traffic.folds.lines.length);
});

test('a request waits, is trapped and is lost, and that word alone is red however narrow the log', async () => {
  const { op, pane, rows } = await logAfter([
    'offline LP',
    'MONTY: write LP "A LINE THAT IS FAR TOO LONG TO FIT THE LOG" quick',
    'wait 1s',
  ]);
  const red = (width) =>
    pane(width).lines[1].flatMap(({ text, role }) => (role === 'error' ? text.trim() : []));
  expect(rows()[1]).toMatch(/write LP \(sent as MP\) +"A LINE.*… +waiting$/);
  expect(red(72)).toEqual([]);
  op.do('abort LKT', 'wait 1s');
  for (const width of [50, 72, 79]) {
    expect(rows(width)[1].length).toBeLessThanOrEqual(width);
    expect(red(width)).toEqual(['trapped']);
  }
  op.do('clear MONTY');
  expect(red(72)).toEqual(['lost in a clear']);
});

test('columns stay in line, and counts in view, as times grow', async () => {
  const { rows } = await logAfter(['MONTY: write LP "X"', 'wait 20000s', OBSERVE, 'wait 26s']);
  expect(new Set(rows().map((row) => row.indexOf('.'))).size).toBe(1);
  expect(Math.max(...rows().map((row) => row.length))).toBe(72);
  expect(rows().join('\n')).toMatch(/core write CRA.* ×\d+, last at 2002\d\.\d\d$/m);
});

test('fourteen saturated links leave most of a small log to what has happened', async () => {
  const program =
    'L LDI,2 U\n BLM,8 LINK\n DFC 1,B,256\n TBMB,15 U,$\n HOP L\nU DFC 0,@COR,@BUF,0,0,0\n RES 5\nB RES 128';
  const loads = Array.from({ length: 14 }, (_, at) => `N${at + 1}: load busy.asm`);
  const { app, pane, rows } = await logAfter([...loads, 'wait 5ms'], {
    deck: starDeck(15).replaceAll(/^(CPU N\d+),MAX/gm, '$1,NOMAX'),
    files: { 'busy.asm': program },
  });
  const inProgress = () => rows(72, 9).filter((row) => row.includes('in progress'));
  expect(app.traffic.unfinished.size).toBe(14);
  expect(pane(72, 9).corner[0].text).toBe('11 more in progress');
  expect(inProgress()).toHaveLength(3);
  expect(rows(72, 9).filter((row) => row.includes('×'))).toHaveLength(6);
  app.pacer.paused = false;
  expect(inProgress()).toEqual([]);
  expect(rows(72, 9).filter((row) => row.includes('×'))).toHaveLength(9);
  app.pacer.paused = true;
});
