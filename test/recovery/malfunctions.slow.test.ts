import { expect, test } from 'vitest';
import { Sight } from '../../src/operator/secrecy/sight.js';
import { troublesAt } from '../../src/recovery/outages.js';
import { Random } from '../../src/rehearsal/random.js';
import { GARBLES, momentsOfWorkload, strike, STUCK_LINES } from '../support/malfunctions.js';
import { operate } from '../support/operator.js';

const roots = (op) => [...new Set(troublesAt(op.session.site).map(({ root }) => root.text))];
const symptoms = (op) => new Sight(() => true).troubles(troublesAt(op.session.site));
const recovery = (op) => op.do('recover').output.flatMap((line) => /^recover> (.*)/.exec(line)?.[1] ?? []);
const PRINT = ['MONTY: write LP "X" quick', 'wait 1s'];

test('a clear does not cure a stuck line, and is not blamed for the hang that comes back', () => {
  const op = operate().do(
    'fail BOSS.LK1 line 14 off',
    ...PRINT,
    'clear BOSS MONTY',
    'run BOSS MONTY',
    ...PRINT,
  );
  op.do('expect finding hardware-fault BOSS');
  expect(op.kinds).toEqual(['hardware-fault', 'link-hung']);
  expect(roots(op)).toEqual(["BOSS's LK1 has select line 14 stuck off"]);
  expect(recovery(op)).toEqual(['repair BOSS.LK1']);
  expect(op.do('wait').printed).toEqual(['X']);
});

test('a line is still named after its repair, if it has left the ends out of step', () => {
  const op = operate().do('fail MONTY.LK1 line 13 on', ...PRINT, 'repair MONTY.LK1', 'wait 1s');
  expect(op.kinds).toEqual(['link-hung']);
  expect(roots(op)).toEqual(["MONTY's LK1 had select line 13 stuck on"]);
});

test.each([
  [['fail BOSS.LK1 line 14 off', 'repair BOSS.LK1']],
  [['fail BOSS.LK1 line 14 off', ...PRINT, 'repair BOSS.LK1', 'wait 1s']],
  [['fail MONTY.LK1 word 8 1', ...PRINT]],
  [['fail MONTY.LK1 word 2 1', ...PRINT, 'recover']],
  [['fail MONTY.LK1 word 3 1', ...PRINT, 'recover']],
])('after %j, which is over, a clear in mid-transfer takes its own blame', (earlier) => {
  const op = operate().do(
    ...earlier,
    'MONTY: write LP "Y" quick',
    'wait 250us',
    'clear BOSS',
    'run BOSS',
    'wait 1s',
  );
  expect(roots(op)).toEqual(['BOSS was cleared']);
});

test('a line that sticks on a link already hung is not blamed for that', () => {
  const op = operate().do('MONTY: write LP "Y" quick', 'wait 250us', 'clear BOSS', 'run BOSS', 'wait 1s');
  op.do('fail BOSS.LK1 line 14 off');
  expect(roots(op)).toEqual(["BOSS's LK1 has select line 14 stuck off", 'BOSS was cleared']);
});

test('an acknowledgement that is garbled into a read traps its node, and no table is blamed', () => {
  const op = operate().do('fail BOSS.LK1 word 1 1', ...PRINT);
  expect(op.kinds).toEqual(['link-hung', 'trapped-node']);
  expect(roots(op)).toEqual(["BOSS's LK1 garbled word 1 of a transaction"]);
});

test('a block that a garbled offset sends into the tables is put down to the garble', () => {
  const op = operate();
  const offset = (op.address('BOSS', 'PDT.LK2') + 2 - op.address('BOSS', 'BUF')) & 0xffff;
  op.do(
    `fail MONTY.LK1 word 7 ${offset}`,
    'MONTY: write COR "XX" array=BUF',
    'CORA: write LP "X" quick',
    'wait 1s',
  );
  expect(op.kinds).toContain('cpu-fault');
  expect(roots(op)).toEqual(["MONTY's LK1 garbled word 7 of a transaction"]);
  op.do('recover', 'expect working');
});

test('the programs of a failing printer go back to it, and a repair is the whole cure', () => {
  const op = operate().do('do scenarios/observing.mlk', 'fail BOSS.LP', 'fail BOSS.MT1', 'wait 60s');
  expect(troublesAt(op.session.site).map(({ kind }) => kind)).toContain('requests-failing');
  expect(roots(op)).toEqual(["BOSS's LP is failing", "BOSS's MT1 is failing"]);
  expect(recovery(op).filter((step) => !step.startsWith('wait'))).toEqual([
    'repair BOSS.LP',
    'repair BOSS.MT1',
  ]);
  op.do('expect working');
});

test('a seat that sees only symptoms sees nothing of a latent part, and is never told which it is', () => {
  const op = operate().do('fail MONTY.LK1 line 15 off', 'fail BOSS.LP');
  expect(symptoms(op)).toEqual([]);
  op.do('BOSS: write LP "X"', 'fail MONTY.LK1 line 15 on', 'wait 1ms');
  expect(symptoms(op).map(({ cpu, device, symptom }) => [cpu, device, symptom])).toEqual([
    ['BOSS', undefined, 'requests are ending with error status in BOSS'],
    ['BOSS', undefined, 'the ends of BOSS-MONTY cannot agree about its select lines'],
  ]);
});

test('a seeded part of the sweep of every malfunction finds no false cause and no failed recovery', () => {
  const random = new Random(1);
  const moments = momentsOfWorkload();
  const faults = [...STUCK_LINES, ...STUCK_LINES, ...GARBLES.filter(() => random.percent(40))];
  const harms = new Set();
  for (const fault of faults) {
    const at = random.between(0, moments.length - 1);
    const { wrong, harm } = strike(moments[at], fault, random.percent(25) ? 'wait 130us' : undefined);
    expect(wrong, `${fault}, at moment ${at + 1}`).toEqual([]);
    for (const kind of harm) harms.add(kind);
  }
  expect([...harms]).toEqual(expect.arrayContaining(['link-hung', 'cpu-fault']));
});
