import { expect, test } from 'vitest';
import { visit } from '../support/guests.js';
import { operate } from '../support/operator.js';

test('the far end senses a stuck line whatever is driven, through a master clear and until a repair', () => {
  const op = operate().do('fail MONTY.LK1 line 15 on', 'clear all', 'run all', 'wait 1ms');
  expect(op.cpuReports.MONTY.links.LK1).toMatchObject({ lines: 0, sensed: 0 });
  expect(op.cpuReports.BOSS.links.LK1).toMatchObject({ lines: 0, sensed: 1 });
  op.do('repair MONTY.LK1');
  expect(op.of('sense', { cpu: 'BOSS' }).map(({ lines }) => lines)).toEqual([1, 0]);
});

test('a handler acts on what it senses, and its event says how that differs from what was driven', () => {
  const op = operate().do('fail MONTY.LK1 line 13 on', 'MONTY: write LP "X" quick', 'wait 1ms');
  expect(op.of('select', { step: 'request' })).toMatchObject([{ lines: 3, sensed: 7 }]);
  expect(op.pdt('BOSS', 3)).toBe(6);
});

test('a garble strikes once, and waits for a transaction that has its word', () => {
  const op = operate().do('fail MONTY.LK1 word 10 #0001', 'cpu MONTY');
  op.do('write LP "AB"', 'write LP "ABCD"', 'write LP "ABCD"');
  expect(op.printed).toEqual(['AB', 'ABCE', 'ABCD']);
  expect(op.of('dmp')[1].head).toEqual([0x4142, 0x4345]);
});

test('the events give a header word as it arrived', () => {
  const op = operate().do('fail MONTY.LK1 word 2 6', 'MONTY: write LP "ABCD"');
  expect(op.of('word', { index: 2 })[0].word).toBe(2);
  expect(op.of('header')[0].words[1]).toBe(2);
  expect(op.printed).toEqual(['AB']);
});

test("a read of core is its originator's transaction, and an odd count keeps its right byte", () => {
  const op = operate().do('MONTY: deposit BUF #4142 #4344', 'fail MONTY.LK1 word 9 #FFFF');
  op.do('fail BOSS.LK1 word 9 1', 'read COR 4 array=BUF');
  expect(op.read).toBe('ACCD');
  op.do('MONTY: write COR "A" array=BUF');
  expect(op.words('BOSS', 'BUF')).toEqual([0xbe00]);
});

test('every Nth read or write of a failing device moves nothing, and is counted', () => {
  const op = operate().do('fail MT1 every 2', 'write MT1 "A"', 'write MT1 "B"', 'rewind MT1');
  op.do('clear BOSS', 'run BOSS', 'read MT1', 'read MT1');
  expect(op.results.map(({ status, length }) => [status, length])).toEqual([
    [0, 1],
    [0xa000, 0],
    [0, 0],
    [0, 1],
    [0xa000, 0],
  ]);
  expect(op.cpuReports.BOSS.devices.MT1).toMatchObject({ errors: 2, position: 1 });
});

test.each(['MT1', 'CR', 'DA'])('a copy from a failing %s stops at the first error', (device) => {
  const op = operate().do(`fail ${device}`);
  expect(op.refuses(`copy ${device} MT2`).message).toContain('reading record 1 gave error, bad record');
});

test('repairing a sound part says so, and changes nothing', () => {
  const op = operate().do('repair LK1', 'MONTY: repair LP');
  expect(op.output).toEqual([
    "BOSS's LK1 is sound, so there is nothing to repair",
    "BOSS's LP is sound, so there is nothing to repair",
  ]);
  expect(op.session.site.interventions).toBe(0);
});

test('a guest who is held to one CPU may fail and repair only its parts, and learns nothing of the others', () => {
  const { host, give, refused } = visit('MONTY');
  host.do('inject after 1s fail BOSS.LK1 line 15 off', 'wait 2s');
  for (const line of ['repair BOSS.LK1', 'repair BOSS.LK2', 'repair LP', 'fail BOSS.LK1 word 1 1'])
    expect(refused(line)).toContain('you may act only on MONTY');
  give('fail MT3', 'repair MT3', 'fail LK1 line 12 on', 'repair MONTY.LK1');
  expect(host.report.findings.map(({ kind, cpu }) => [kind, cpu])).toEqual([['hardware-fault', 'BOSS']]);
});

test('malfunctions follow back', () => {
  const op = operate().do(
    'write LP "A"',
    'write LP "B"',
    'fail LP',
    'write LP "C"',
    'repair LP',
    'write LP "D"',
  );
  op.do('write LP "E"', 'back 3');
  expect(op.kinds).toEqual(['hardware-fault']);
  op.do('back 2');
  expect(op.kinds).toEqual([]);
});

test.each([
  ['fail BOSS.LK1 line 11 on', 'from 12 to 15'],
  ['fail BOSS.LK1 word 0 1', 'from 1 to'],
  ['fail BOSS.LK1 word 1 0', 'flips no bit'],
  ['fail BOSS.LK1', 'line or word'],
  ['fail LP every 0', 'from 1 to'],
  ['repair COR', 'a controller or a device'],
])('%s is refused', (line, why) => {
  expect(operate().refuses(line).message).toContain(why);
});
