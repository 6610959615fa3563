import { describe, expect, test } from 'vitest';
import { operate } from '../../support/operator.js';

const SERVICES = ['rewind', 'backfile', 'backrecord', 'advrecord', 'advfile', 'weof', 'home'];
const statuses = (op) => op.results.map(({ status }) => status);

describe.each(['BOSS', 'MONTY', 'CORA'])('from %s', (cpu) => {
  const on = (...lines) => operate().do(`cpu ${cpu}`, ...lines);

  test('the printer prints a line, cannot be read, and lets the rest succeed', () => {
    const op = on('write LP "A LINE  "', 'read LP 10', ...SERVICES.map((service) => `${service} LP`));
    expect(op.printed).toEqual(['A LINE']);
    expect(statuses(op)).toEqual([0, 0x9000, 0, 0, 0, 0, 0, 0, 0]);
  });

  test('the teletype waits for a typed line', () => {
    const name = cpu === 'BOSS' ? 'TY' : 'SY';
    const op = on();
    expect(op.refuses(`read ${name} 4`).message).toContain('waiting for a typed line');
    op.do('expect healthy', `type ${name} "TOO LONG"`, 'wait');
    expect(op.read).toBe('TOO ');
    expect(op.last.status).toBe(0x4000);
  });

  test('an empty card reader gives end of file and end of medium, and cannot be written', () => {
    expect(statuses(on('read CR 80', 'write CR "X"', 'rewind CR'))).toEqual([0x60, 0x9000, 0]);
  });

  test('a tape is read and spaced both ways', () => {
    const op = on('write MT1 "ONE"', 'write MT1 "TWO"', 'weof MT1', 'write MT1 "THREE"');
    const moves = [
      'read',
      'backfile',
      'read',
      'backrecord',
      'backrecord',
      'read',
      'home',
      'backrecord',
      'advrecord',
      'advfile',
      'read',
      'advfile',
    ];
    op.do(...moves.map((move) => `${move} MT1`));
    expect(op.results.slice(4).map(({ status, position, length }) => [status, position, length])).toEqual([
      [0x40, 4, 0],
      [0, 2, 0],
      [0x20, 3, 0],
      [0x20, 2, 0],
      [0, 1, 0],
      [0, 2, 3],
      [0, 0, 0],
      [0x10, 0, 0],
      [0, 1, 0],
      [0, 3, 0],
      [0, 4, 5],
      [0x40, 4, 0],
    ]);
  });

  test('a write on a tape discards everything beyond it', () => {
    const op = on('write MT1 "A"', 'write MT1 "B"', 'rewind MT1', 'write MT1 "C"', 'read MT1');
    expect(op.last.status).toBe(0x40);
    expect(op.do('rewind MT1', 'read MT1').read).toBe('C');
  });

  test('the disk is addressed by UFT word 4, which advances', () => {
    const op = on('write DA "SECTOR" position=5', 'read DA 8 position=5');
    expect(op.read).toBe('SECTOR\0\0');
    expect(op.last.position).toBe(6);
    op.do(...SERVICES.map((service) => `${service} DA position=5`));
    expect(op.results.slice(2).map(({ status, position }) => [status, position])).toEqual([
      [0, 0],
      [0x9000, 5],
      [0, 4],
      [0, 6],
      [0x9000, 5],
      [0x9000, 5],
      [0, 0],
    ]);
  });
});

test.each([
  ['write LP "X"', 100e6],
  ['write TY "123456"', 200e6],
  ['write MT1 count=3600', 115e6],
  ['read DA', 20e6],
])('%s takes its time', (command, ns) => {
  expect(operate().do(command).last.t).toBe(ns);
});

test('an empty tape record is refused, with the reason', () => {
  expect(operate().do('write MT1 ""').last).toMatchObject({
    status: 0x8000,
    refusal: 'a tape record cannot be empty',
  });
});
