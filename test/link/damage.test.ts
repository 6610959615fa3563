import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';

test('a stale acknowledgement fills no more of a buffer than its new request asked for', () => {
  const op = operate().do('write DA "OLD SECTOR"', 'cpu MONTY', 'read DA quick', 'wait 10ms', 'clear', 'run');
  op.do('offline MT1', 'deposit #2000 1 2 3', 'read MT1 2 buffer=#2000 quick', 'wait 1s');
  expect(op.words('MONTY', 0x2000, 3)).toEqual([0x4f4c, 2, 3]);
});

test.each([
  ['an operation of 1', 'PDT.LK1+2 1'],
  ['pass three with no operation', 'PDT.LK1+14 3'],
  ['a buffer pool that has moved', 'PDT.LK1+11 #3000'],
])("%s in the receiver's PDT stops it", (_, words) => {
  const op = operate().do(`deposit ${words}`, 'MONTY: write LP "X" quick', 'wait 1s');
  expect(op.of('fault')).toMatchObject([{ cpu: 'BOSS', fault: 'bad-pdt' }]);
  expect(op.printed).toMatchObject([]);
});

test('a pointer into the middle of a node stops the CPU', () => {
  const op = operate();
  op.do(`deposit TCB.OP+1 ${op.words('BOSS', 'TCB.OP', 2)[1] + 1}`, 'write LP "X" quick');
  expect(op.of('fault')).toMatchObject([{ cpu: 'BOSS', fault: 'bad-node' }]);
});

test.each([
  ['REX', 6],
  ['count', 7],
  ['node', 8],
])('a slot whose %s is overwritten stops its own CPU, and not the far one', (_, offset) => {
  const op = operate().do(
    'MONTY: write LP "X" quick',
    'wait 10ms',
    `deposit WORK.LK1+${offset} 9`,
    'wait 1s',
  );
  expect(op.of('fault')).toMatchObject([{ cpu: 'BOSS', fault: 'bad-slot' }]);
});

test('LKT answers a count beyond its buffer with error status, and does no I/O', () => {
  const op = operate().do('cpu MONTY', 'write MT1 "X" quick');
  op.do(`deposit ${op.of('rex')[0].node + 3} 257`, 'wait');
  expect(op.last.status).toBe(0x8000);
  expect(op.cpuReports.BOSS.devices.MT1.position).toBe(0);
});
