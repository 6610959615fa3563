import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mapOf } from '../../src/operator/views/map/map.js';
import { CHAIN, operate, starDeck } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

const TRAP = ['N11: write KP "X" quick', 'wait 10ms', 'abort LKT'];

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

/** Requires each CPU's name to be written once, and each cable to be drawn and to be chosen once. */
function expectWholeMap({ seat, state }, cables, room) {
  const { lines, things } = mapOf(seat, [], room);
  const spans = lines.flat();
  const names = spans.filter(({ role }) => role === 'title').map(({ text }) => text);
  const links = things.flatMap(({ thing }) => thing.link ?? []);
  expect(names.toSorted()).toEqual(state.cpus.map(({ name }) => name).toSorted());
  expect(links).toHaveLength(cables.length);
  expect(links.toSorted()).toEqual(state.cables.map(({ name }) => name).toSorted());
  for (const line of lines)
    expect(line.map(({ text }) => text).join('').length).toBeLessThanOrEqual(room.width);
}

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
  ])('of %s shows every CPU and every cable once, in 80 columns of ASCII', (_, cpus, cables) => {
    const op = operate({ deck: deckOf(cpus, cables) }).do('show map');
    expect(op.output.filter((line) => !/^[ -~]{0,80}$/.test(line))).toEqual([]);
    expect(op.output.join('\n').match(/(?<!to )\bCOMPUTER\d+/g)).toHaveLength(cpus);
    expectWholeMap(op, cables, { width: 80, height: Infinity });
  });

  test('of any small site shows every CPU and every cable once, within its width', () => {
    const sites = fc.integer({ min: 2, max: 8 }).chain((cpus) => {
      const cable = fc.uniqueArray(fc.nat(cpus - 1), { minLength: 2, maxLength: 2 });
      return fc.tuple(fc.constant(cpus), fc.array(cable, { maxLength: 10 }));
    });
    fc.assert(
      fc.property(sites, ([cpus, cables]) => {
        const op = operate({ deck: deckOf(cpus, cables) });
        // The narrowest pane that holds a map, and the narrowest page.
        for (const width of [43, 76])
          for (const height of [cpus, 40]) expectWholeMap(op, cables, { width, height });
      }),
      { seed: 118, numRuns: 30 },
    );
  });

  test('draws a node where it is held, and a trapped one along its whole route', () => {
    const map = (op) => ((op.output.length = 0), op.do('show map').output.join('\n'));
    const op = operate({ deck: CHAIN }).do('write JP "X" quick', 'wait 10ms');
    expect(map(op)).toMatch(/^B +holds 1 node of A[^]*^C +holds 1 node of B/m);
    expect(map(op.do('C: abort LKT'))).toMatch(
      /^A +1 node trapped in B[^]*^B +1 node trapped in C[^]*^C +\[CAUSE\] its LKT is down/m,
    );
  });

  test('is one key away at 80x24, and opens a link or a CPU', async () => {
    const screen = await openScreen({ width: 80, height: 24 });
    await screen.enter('unplug BOSS-CORA');
    await screen.press(KEY.f12);
    await screen.sees(/Map of the site[^]*UNPLUGGED/);
    await screen.press(KEY.down, KEY.enter);
    await screen.sees(/Link BOSS-MONTY[^]*BOSS.LK1 drives/);
    await screen.press(KEY.right);
    await screen.sees(/Link BOSS-MONTY[^]*BOSS's PDT.LK1/);
    await screen.escape();
    await screen.click('CORBIN');
    expect(screen.op.seat.selected).toBe(3);
  });

  test('in a drill shows that a link is hung, and not why', async () => {
    const screen = await openScreen();
    await screen.enter('drill pulled-cable seed=1');
    await screen.sees('Goals');
    await screen.press(KEY.enter, KEY.f12);
    await screen.sees('HUNG');
    expect(screen.text).not.toMatch(/UNPLUGGED|\[CAUSE\] (?!is where)/);
  });
});

test.each([
  [80, 24],
  [120, 36],
  [200, 55],
])(
  'at %ix%i each of 16 CPUs is named, a trouble is whole, the log and the output have a third, and Tab reaches the last',
  async (width, height) => {
    const screen = await openScreen({ width, height, deck: starDeck(16) });
    for (let cpu = 1; cpu < 16; cpu++) expect(screen.text).toContain(` N${cpu} `);
    screen.op.do(...TRAP);
    await screen.draw();
    await screen.sees('1 node trapped in HUB');
    expect(height - 1 - screen.find('Link traffic').y).toBeGreaterThanOrEqual(height / 3);
    expect(screen.text.includes(' N11 · ')).toBe(width > 80);
    await screen.press(KEY.backTab.repeat(4));
    expect(screen.op.seat.selected).toBe(15);
    await screen.enter('read COR array=BUF count=2', 'wait');
    await screen.sees('N15: read COR: ok');
  },
);

test('the alarm list gives ages, goes to the node, and carries out the plan a step at a time', async () => {
  const screen = await openScreen();
  await screen.press(KEY.f5, KEY.ctrl('s'));
  await screen.enter('abort LKT', 'wait 20s');
  await screen.sees('2 alarms');
  await screen.press(KEY.f11);
  await screen.sees(/BOSS's LKT was aborted[^]*lkt-down +20 s ago[^]*trapped-node +15 s ago/);
  await screen.press(KEY.down, KEY.enter);
  await screen.sees(/Node #\w+ of MONTY/);
  await screen.press(KEY.f11);
  for (const next of ['gently halt BOSS MONTY', 'BOSS: start SUM']) {
    await screen.sees(`1  ${next}`);
    await screen.press('n');
  }
  await screen.sees('1  MONTY: start LOG');
  await screen.press('a');
  await screen.sees('The site is working');
});
