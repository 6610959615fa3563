import { describe, expect, test } from 'vitest';
import { operate } from '../support/operator.js';

describe('a halt', () => {
  test('keeps the time that I/O has still to run', () => {
    const op = operate().do('write LP "X" quick', 'wait 30ms', 'halt', 'wait 1s', 'run', 'wait');
    expect(op.last.t).toBe(1.1e9);
  });

  test('holds a device that is put online meanwhile', () => {
    const op = operate().do('offline LP', 'write LP "X" quick', 'halt', 'online LP', 'wait 1s');
    expect(op.printed).toEqual([]);
    expect(op.do('run', 'wait').last.t).toBe(1.1e9);
  });

  test('does not bring back the order of a device that is put offline meanwhile', () => {
    const op = operate().do('write LP "X" quick', 'halt', 'offline LP', 'run', 'wait 1s');
    expect(op.printed).toEqual([]);
    expect(op.kinds).toEqual(['device-offline']);
  });

  test('shows a device at work as waiting', () => {
    const op = operate().do('write LP "X" quick');
    expect(op.cpuReports.BOSS.devices.LP.state).toBe('busy');
    expect(op.do('halt').cpuReports.BOSS.devices.LP.state).toBe('waiting');
  });
});

describe('a pulled cable', () => {
  test('leaves each end sensing the lines as they were', () => {
    const word3After = (...lines) =>
      operate()
        .do('halt BOSS', ...lines, 'run BOSS', 'wait 1ms')
        .pdt('BOSS', 3);
    const request = 'MONTY: write LP "X" quick\nwait 1ms';
    expect(word3After(request, 'unplug BOSS-MONTY')).toBe(2);
    expect(word3After('unplug BOSS-MONTY', request)).toBe(0);
  });

  test('takes back the block in flight, which is sent again whole', () => {
    const op = operate().do(
      'MONTY: write COR count=1000 array=BUF quick',
      'wait 1ms',
      'unplug BOSS-MONTY',
      'wait 9ms',
    );
    expect(op.of('dmp')).toEqual([]);
    expect(op.do('plug BOSS-MONTY', 'wait').of('dmp')).toMatchObject([{ count: 500, t: 12e6 }]);
  });
});

test('an order in progress begins again when the medium is changed', () => {
  const op = operate({ files: {} }).do('write LP "X" quick', 'wait 30ms', 'attach LP paper', 'wait');
  expect(op.last.t).toBe(130e6);
});

test.each(['abort OP', 'clear'])('%s cancels a copy', (command) => {
  const op = operate().do('copy DA MT1 nowait', 'wait 50ms', command);
  expect(op.of('copy')).toMatchObject([{ outcome: 'cancelled', records: 1 }]);
});
