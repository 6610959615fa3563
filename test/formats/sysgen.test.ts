import { describe, expect, test } from 'vitest';
import { warningsOf } from '../../src/formats/sysgen-wiring.js';
import { CHAIN, operate, refusal, RING, starDeck } from '../support/operator.js';

const GOOD = [
  'CPU A,MAX',
  'CONTROLLER LK1,#18,1,2,MASTER',
  'DEVICE LP,PRINTER',
  'CPU B,MAX',
  'CONTROLLER LK1,#18,1,2',
  'DEVICE KP,LK1,#0001',
  'CABLE A.LK1,B.LK1',
];
const changed = (edits) => GOOD.map((card, at) => edits[at + 1] ?? card).join('\n');
const problems = (deck) =>
  refusal(() => operate({ deck })).problems.map(({ line, message }) => `${line}: ${message}`);

describe('a sysgen deck is refused, naming the card, for', () => {
  test.each([
    [
      'a controller name that does not begin with LK',
      { 2: 'CONTROLLER XX1,#18,1,2,MASTER', 7: 'CABLE A.XX1,B.LK1' },
      /^2: .*begin with LK/,
    ],
    ['a remote device without option bit 15', { 6: 'DEVICE KP,LK1,#8000' }, /^6: .*bit 15.*#8001/],
    ['two masters', { 5: 'CONTROLLER LK1,#18,1,2,MASTER' }, /^7: .*two masters/],
    ['no master', { 2: 'CONTROLLER LK1,#18,1,2' }, /^7: .*no master/],
    [
      'a device that leads to a non-MAX CPU',
      { 3: 'DEVICE LP,LK1,#0001', 4: 'CPU B,NOMAX', 6: '' },
      /^3: .*non-MAX/,
    ],
    ['a peripheral on a non-MAX CPU', { 4: 'CPU B,NOMAX', 6: 'DEVICE TY,TELETYPE' }, /^6: .*no devices/],
    [
      'a routing loop',
      { 3: 'DEVICE LP,LK1,#0001', 6: 'DEVICE KP,LK1,#0001\nASSIGN LKT,MP,KP' },
      /^3: .*routing loop: A.LP > B.KP > A.LP/,
    ],
    ['a controller with no cable', { 7: '' }, /^2: .*no cable/],
    ['a duplicate name', { 3: 'DEVICE LP,PRINTER\nDEVICE lp,TAPE' }, /^4: duplicate name LP.*line 3/],
    ['a duplicate CPU', { 7: 'CABLE A.LK1,B.LK1\nCPU A,MAX' }, /^8: duplicate CPU/],
    ['a duplicate device address', { 3: 'CONTROLLER LK2,#18,3,4' }, /^3: duplicate device address/],
    ['a duplicate DMP channel', { 3: 'CONTROLLER LK2,#19,3,2' }, /^3: duplicate DMP channel 2/],
    ['a name that CAN cannot hold', { 3: 'DEVICE LPT1,PRINTER' }, /^3: CAN code cannot hold/],
    ['a name that cannot be shifted', { 6: 'DEVICE $P,LK1,#0001' }, /^6: CAN code cannot hold/],
    ['nine slots', { 5: 'CONTROLLER LK1,#18,1,2,SLOTS=9' }, /^5: .*from 1 to 8/],
    ['an assignment to no device', { 3: 'ASSIGN LKT,MP,LQ' }, /^3: A has no device LQ/],
    [
      'arrays that do not fit in core',
      { 3: 'ARRAY ONE,20000\nARRAY TWO,20000' },
      /^4: .*array TWO needs 20000 words/,
    ],
    ['a mistyped card', { 3: 'DEVISE LP,PRINTER' }, /^3: .*did you mean DEVICE\?/],
    ['a mistyped kind', { 3: 'DEVICE LP,PRINTR' }, /^3: .*did you mean PRINTER\?/],
  ])('%s', (_, edits, expected) => {
    expect(problems(changed(edits))[0]).toMatch(expected);
  });

  test('a seventeenth CPU', () => {
    expect(problems(`${starDeck(16)}\nCPU MORE,MAX`)).toEqual([
      expect.stringContaining('limited to 16 CPUs'),
    ]);
  });
});

test('every error is reported at once, and each mistake only once', () => {
  expect(
    problems(changed({ 2: 'CONTROLLER LK1,zz,1,2', 3: 'DEVICE LP', 6: 'DEVICE KP,LK1' })).map((each) =>
      parseInt(each),
    ),
  ).toEqual([2, 3, 6]);
});

test('cards may use blanks, any letter case and comments, and a CABLE may come first', () => {
  const deck = [
    '* two CPUs',
    'cable a.lk1 b.lk1',
    ...GOOD.slice(0, 6).map((card) => card.toLowerCase().replaceAll(',', ' ')),
  ].join('\n');
  expect(operate({ deck }).do('b: write kp "Mixed"').printed).toEqual(['Mixed']);
});

test('the system allocates no core from #2000 to #9FFF', () => {
  const op = operate({ deck: starDeck(16, 8) }).do('N1: write KP "X"', 'write LP count=16384');
  expect(op.cpu('HUB').core.subarray(0x2000, 0xa000).findIndex(Boolean), 'the first word in use').toBe(-1);
  expect(
    op.cpu('HUB').free.filter(({ address, words }) => address + words > 0x2000 && address < 0xa000),
  ).toEqual([]);
});

test('routes that wait for slots all the way round a ring are warned of, and no others', () => {
  const warnings = (deck) =>
    warningsOf(operate({ deck }).state.spec).filter(({ message }) => /deadlock/.test(message));
  expect(warnings(RING)).toEqual([{ line: 5, message: expect.stringContaining('A.JP > B.KP > C.LP; B.JP') }]);
  expect([CHAIN, RING.replace('DEVICE JP,LK1,1', '')].flatMap(warnings)).toEqual([]);
});
