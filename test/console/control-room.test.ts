import { describe, expect, test } from 'vitest';
import { CHAIN, operate, starDeck } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

const F11 = '\x1b[23~';
const F12 = '\x1b[24~';
const TRAP = ['pause', 'N11: write KP "X" quick', 'wait 10ms', 'abort LKT'];

/** CPUs C0, C1 and so on, joined by these cables. */
function deckOf(cpus, cables) {
  const name = (cable) => `LK${cable.toString(36)}`;
  const cards = Array.from({ length: cpus }, (_, cpu) => [
    `CPU COMPUTER${cpu},MAX`,
    'DEVICE LP,PRINTER',
    ...cables.flatMap(([a, b], at) =>
      a === cpu || b === cpu
        ? `CONTROLLER ${name(at)},${at},${2 * at},${2 * at + 1}${a === cpu ? ',MASTER' : ''}`
        : [],
    ),
  ]);
  return [
    ...cards.flat(),
    ...cables.map(([a, b], at) => `CABLE COMPUTER${a}.${name(at)},COMPUTER${b}.${name(at)}`),
  ].join('\n');
}
const upTo = (count, make) => Array.from({ length: count }, (_, at) => make(at));

describe('the map', () => {
  test.each([
    ['one CPU', 1, []],
    ['a star', 16, upTo(15, (at) => [0, at + 1])],
    ['a chain', 16, upTo(15, (at) => [at, at + 1])],
    ['a tree', 15, upTo(14, (at) => [at >> 1, at + 1])],
    ['a ring', 16, upTo(16, (at) => [at, (at + 1) % 16])],
    [
      'two cables',
      2,
      [
        [0, 1],
        [1, 0],
      ],
    ],
    [
      'two islands',
      4,
      [
        [0, 1],
        [2, 3],
      ],
    ],
    ['every pair', 6, upTo(6, (a) => upTo(a, (b) => [a, b])).flat()],
  ])('of %s shows every CPU and a master for every cable, in 80 columns of ASCII', (_, cpus, cables) => {
    const lines = operate({ deck: deckOf(cpus, cables) })
      .do('show map')
      .output.slice(0, -1);
    const text = lines.join('\n');
    expect(lines.filter((line) => !/^[ -~]{0,80}$/.test(line))).toEqual([]);
    expect(upTo(cpus, (cpu) => text.includes(`COMPUTER${cpu} *`))).not.toContain(false);
    expect(text.match(/M(?!PUTER)/g) ?? []).toHaveLength(cables.length);
  });

  test('draws a node where it is held, and a trapped one along its whole route', () => {
    const map = (op) => ((op.output.length = 0), op.do('show map').output.join('\n'));
    const op = operate({ deck: CHAIN }).do('write JP "X" quick', 'wait 10ms');
    expect(map(op)).toMatch(/B \*[^]*# A's[^]*C \*[^]*# B's/);
    expect(map(op.do('C: abort LKT'))).toMatch(/=TRAP=[^]*x A's[^]*=TRAP=[^]*x B's/);
  });

  test('is one key away at 80x24, and opens a link or a CPU', async () => {
    const screen = await openScreen({ width: 80, height: 24 });
    await screen.enter('unplug BOSS-CORA');
    await screen.press(F12);
    await screen.sees(/Map of the site[^]*PULLED/);
    await screen.press(KEY.down, KEY.enter);
    await screen.sees(/Link BOSS-MONTY[^]*BOSS's PDT.LK1/);
    await screen.escape();
    await screen.click('CORBIN ●');
    expect(screen.op.seat.selected).toBe(3);
  });

  test('in a drill shows that a link is hung, and not why', async () => {
    const screen = await openScreen();
    await screen.enter('drill pulled-cable seed=1');
    await screen.sees('Goals');
    await screen.press(KEY.enter, F12);
    await screen.sees('HUNG');
    expect(screen.text).not.toMatch(/PULLED|[├└]M/);
  });
});

test.each([
  [80, 24],
  [120, 36],
  [200, 55],
])(
  'at %ix%i with 16 CPUs the trouble is whole, and the log and the output have a third',
  async (width, height) => {
    const screen = await openScreen({ width, height, deck: starDeck(16) });
    await screen.enter(...TRAP);
    await screen.sees(/TRAPPED {2}node #\w+ is in HUB/);
    await screen.escape();
    expect(height - 1 - screen.find('Link traffic').y).toBeGreaterThanOrEqual(height / 3);
    expect(screen.text.includes(' N11 · ')).toBe(width > 80);
  },
);

test('the alarm list gives ages, goes to the node, and carries out the plan a step at a time', async () => {
  const screen = await openScreen();
  await screen.press(KEY.f5, KEY.ctrl('s'));
  await screen.enter('abort LKT', 'wait 20s');
  await screen.sees('To recover');
  await screen.press(F11);
  await screen.sees(/BOSS's LKT was aborted[^]*15 s {2}TRAPPED[^]*20 s {2}LKT DOWN/);
  await screen.press(KEY.enter);
  await screen.sees(/Node #\w+ of MONTY/);
  await screen.press(F11);
  for (const next of ['clear BOSS MONTY', 'run BOSS MONTY']) {
    await screen.sees(`1  ${next}`);
    await screen.press('n');
  }
  await screen.sees('1  BOSS: start SUM');
  await screen.press('a');
  await screen.sees('The site is working');
});
