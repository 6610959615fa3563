import { describe, expect, test } from 'vitest';
import { operate } from '../support/operator.js';

describe('a core-to-core transfer', () => {
  test('of no bytes succeeds with no block', () => {
    const op = operate().do('MONTY: read COR 0 array=BUF');
    expect(op.last.status).toBe(0);
    expect(op.of('dmp')).toEqual([]);
  });

  test("that ends at an array's last word is no overrun", () => {
    expect(operate().do('MONTY: write COR "ABCD" array=BUF offset=510').of('warning')).toEqual([]);
  });

  test('wraps at the end of the core that it is read from', () => {
    const op = operate().do(
      'deposit #FFFF "AB"',
      'deposit 0 "CD"',
      'name TOP #FFFF',
      'MONTY: read COR 4 array=TOP',
    );
    expect(op.read).toBe('ABCD');
  });
});

describe('REX #44', () => {
  test('aborts a program that gives it no name', () => {
    const op = operate({ files: { 'p.asm': ' REX,#44\n REX,#12' } }).do('load p.asm', 'wait 1ms');
    expect(op.cpuReports.BOSS.tasks.P.state).toBe('aborted');
    expect(op.of('array')).toEqual([]);
  });

  test('with its list full, takes no new name but moves an old one', () => {
    const op = operate().do(...Array.from({ length: 64 }, (_, at) => `name A${at} #2000`));
    expect(op.refuses('name NEW #2000').message).toContain('full');
    expect(op.do('name A0 #3000').cpuReports.BOSS.arrays.A0).toBe(0x3000);
  });
});

test('a device request to a CPU without MAX ends at once with error status and no traffic', () => {
  const program = [' LDI,2 U', ' REX,2', ' REX,#12', 'U DFC 0,@LK2,0,0,0,0'].join('\n');
  const op = operate({ files: { 'p.asm': program } }).do('load p.asm', 'wait 1ms');
  expect(op.words('BOSS', 'U')).toEqual([0x8000]);
  expect(op.of('select')).toEqual([]);
});

test("without MAX the operator's ninth request waits for one of eight nodes", () => {
  const op = operate().do('cpu CORA', ...Array(9).fill('write LP "X" quick'));
  expect(op.of('rex')).toHaveLength(8);
  expect(op.cpuReports.CORA.tasks.OP.backlog).toBe(1);
});
