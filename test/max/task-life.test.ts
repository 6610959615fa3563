import { describe, expect, test } from 'vitest';
import { operate } from '../support/operator.js';

const program = (...lines) => operate({ files: { 'p.asm': lines.join('\n') } });
const state = (op, cpu = 'BOSS', task = 'P') => op.cpuReports[cpu].tasks[task].state;
const SLEEP = [' LDI,2 100', ' REX,#14', ' REX,#12'];
const printing = (rex) => [
  ' LDI,2 U',
  ` REX,${rex}`,
  ' DFC T,2',
  ' REX,#12',
  'U DFC 0,@LP,0,0,0,0',
  'T DFC "HI"',
];

describe('abort', () => {
  test('of a sleeping task is not undone when its time is up', () => {
    expect(state(program(...SLEEP).do('load p.asm', 'wait 50ms', 'abort P', 'wait 1s'))).toBe('aborted');
  });

  test('posts error status for the order in progress, and the device goes on to the next task', () => {
    const op = program(...printing(1)).do(
      'load p.asm',
      'wait 30ms',
      'write LP "NEXT" quick',
      'abort P',
      'wait',
    );
    expect(op.words('BOSS', 'U')).toEqual([0x8000]);
    expect(op.printed).toEqual(['NEXT']);
    expect(op.last?.t).toBe(130e6);
  });

  test('of LKT between its waking and its turn leaves the request unserved', () => {
    const op = operate().do('MONTY: write LP "X" quick').stepTo('slot').do('abort LKT', 'wait 1s');
    expect(state(op, 'BOSS', 'LKT')).toBe('aborted');
    expect(op.printed).toEqual([]);
  });
});

describe('until its nodes are home', () => {
  test('an aborting task cannot be started', () => {
    const op = operate().do('cpu MONTY', 'write LP "X" quick', 'wait 10ms', 'abort OP', 'start OP');
    expect(state(op, 'MONTY', 'OP')).toBe('aborting');
    expect(state(op.do('wait', 'start OP'), 'MONTY', 'OP')).toBe('idle');
  });

  test('a program that has ended is neither started nor loaded again', () => {
    const op = program(...printing('#81')).do('load p.asm', 'wait 10ms', 'start P');
    expect(op.refuses('load p.asm').message).toContain('until its nodes are home');
    expect(op.do('wait 1s').printed).toEqual(['HI']);
    expect(op.do('load p.asm', 'wait 1s').printed).toEqual(['HI', 'HI']);
  });
});

describe('a program that is loaded again', () => {
  test('is not woken by the sleep of the one before', () => {
    const op = program(...SLEEP).do('load p.asm', 'wait 50ms', 'load p.asm', 'wait 99ms');
    expect(state(op)).toBe('sleeping');
    expect(state(op.do('wait 2ms'))).toBe('ended');
  });

  test('begins with its registers zero', () => {
    const op = program(' ADI,5 7', ' REX,#12').do('load p.asm', 'wait 1ms', 'load p.asm', 'wait 1ms');
    expect(op.cpuReports.BOSS.registers[5]).toBe(7);
  });

  test('gives back the core that it had', () => {
    expect(state(program('GO REX,#12', ' RES 15000').do('load p.asm', 'load p.asm', 'wait 1ms'))).toBe(
      'ended',
    );
  });
});

describe('a REX', () => {
  test("in wait mode is not ended by the task's other I/O", () => {
    const op = program(' LDI,2 V', ' REX,#82', ...printing(1), 'V DFC 0,@MT1,0,0,0,0').do(
      'load p.asm',
      'wait 50ms',
    );
    expect(state(op)).toBe('waiting');
    expect(state(op.do('wait 100ms'))).toBe('ended');
  });

  test('waits for a node when the task has none unused', () => {
    const text = [' LDI,2 V', ' REX,#81', ' DFC T,2', ...printing('#81'), 'V DFC 0,@LP,0,0,0,0'].join('\n');
    const op = operate({ deck: 'CPU A,MAX\nDEVICE LP,PRINTER\nTASK P,10,1,p.asm', files: { 'p.asm': text } });
    expect(op.do('wait 1s').printed).toEqual(['HI', 'HI']);
    expect(op.kinds).toEqual([]);
  });

  test('takes no time from the panel', () => {
    const op = program(' LDI,2 @TAB', ' REX,#44', ' REX,#12').do('load p.asm', 'single 2', 'run', 'wait 1ms');
    expect(op.of('task', { change: 'ended' })).toMatchObject([{ t: 0 }]);
  });
});

describe('LINK', () => {
  const call = (operation) => [' LDI,2 U', ' BLM,8 LINK', ` DFC ${operation},0,0`];
  const called = (...lines) =>
    program(...lines, ' HLT', 'U DFC 0,@LP,0,0,0,0', ' RES 5').do('CORA: load p.asm', 'wait 1s');

  test('takes operations up to 8', () => {
    expect([8, 9].map((operation) => state(called(...call(operation)), 'CORA'))).toEqual([
      'ended',
      'aborted',
    ]);
  });

  test('faults on a UFT whose node is away', () => {
    const op = called(...call(8), ' LDI,1 5000', ' SBRB,1,15 $', ...call(8));
    expect(op.cpuReports.CORA.fault).toMatchObject({ name: 'uft-busy' });
  });
});
