import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';
import { operate } from '../support/operator.js';
import { fingerprint } from '../support/state.js';

const asm = (...lines) => lines.join('\n');
const running = (files, ...commands) => operate({ files }).do(...commands);
const COUNT = asm('LOOP ABMM,15 N', ' HOP LOOP', 'N DFC 0');
const state = (op, cpu, task) => op.cpuReports[cpu].tasks[task];

describe('load', () => {
  test("names the task after the file, starts at END's operand, and makes labels addresses", () => {
    const op = running(
      { 'my prog.asm': asm('X DFC 5', 'GO LDM,3 X', ' ADMM,3 X', ' REX,#12', ' END GO') },
      'load "my prog.asm"',
      'wait 1ms',
      'expect core X 10',
      'abort MYPROG',
    );
    expect(state(op, 'BOSS', 'MYPROG').state).toBe('ended');
    expect(op.cpuReports.BOSS.registers[3]).toBe(5);
  });

  test('resolves EXT against the CPU', () => {
    const op = running(
      { 'a.asm': asm(' EXT BUF', ' LDI,1 7', ' STM,1 BUF+2', ' HLT') },
      'load a.asm',
      'wait 1ms',
    );
    expect(op.words('BOSS', 'BUF', 3)).toEqual([0, 0, 7]);
  });

  test.each([
    [' LDI,2 NOWHERE', /b.asm:1: column 8: undefined/],
    [' BLM,8 LINK', /b.asm:1: column 8: BOSS has no external symbol LINK/],
    [' RES 30000', /needs 30000 words of core/],
  ])('changes nothing if it fails: %s', (text, message) => {
    const op = running({ 'a.asm': COUNT, 'b.asm': text }, 'load a.asm', 'wait 1ms');
    const before = fingerprint(op.state);
    for (const command of ['load b.asm', 'load b.asm task=A'])
      expect(op.refuses(command).message).toMatch(message);
    expect(fingerprint(op.state), 'the state').toBe(before);
  });

  test("a TASK card's program starts with the site, and is reloaded by run after a clear", () => {
    const op = operate({ deck: 'CPU A,MAX\nTASK CNT,10,1,c.asm', files: { 'c.asm': COUNT } }).do(
      'wait 32us',
      'clear',
    );
    expect(op.words('A', 'N')).toEqual([10]);
    expect(op.do('run', 'wait 16us').words('A', 'N')).toEqual([5]);
  });
});

describe('MAX', () => {
  test('runs the most urgent ready task, and equals take turns', () => {
    const op = running(
      { 'c.asm': COUNT },
      'load c.asm task=LO priority=50',
      'load c.asm task=A priority=5',
      'load c.asm task=B priority=5',
      'wait 40ms',
    );
    expect(['LO', 'A', 'B'].flatMap((task) => op.words('BOSS', `${task}.N`))).toEqual([0, 6250, 6250]);
  });

  test('an endless loop starves neither LKT nor the operator', () => {
    const op = running(
      { 'c.asm': COUNT },
      'load c.asm priority=0',
      'MONTY: write LP "FAR"',
      'write LP "NEAR"',
    );
    expect(op.printed).toEqual(['FAR', 'NEAR']);
  });

  test('serves REX 0-8 from machine code, on a remote tape', () => {
    const program = asm(
      ' LDI,2 U',
      ' REX,1',
      ' DFC T,4',
      ' REX,7',
      ' REX,3',
      ' REX,4',
      ' REX,5',
      ' REX,6',
      ' REX,8',
      ' REX,2',
      ' REX,0',
      ' DFC B,80',
      ' REX,#12',
      'U DFC 0,@MT1,0,0,0,0',
      'T DFC "TAPE"',
      'B RES 40',
    );
    const op = running(
      { 't.asm': program },
      'cpu MONTY',
      'load t.asm',
      'wait 1s',
      'expect core B "TAPE" 0',
      'expect core U 0 @MT1 0 1 4',
    );
    expect(op.of('complete', { task: 'T' }).map(({ service }) => service)).toEqual([
      1, 7, 3, 4, 5, 6, 8, 2, 0,
    ]);
  });

  test('quick return leaves the UFT busy, and a second REX on it waits', () => {
    const program = asm(
      ' LDI,2 U',
      ' REX,#81',
      ' DFC T,2',
      ' LDM,5 U',
      ' REX,#81',
      ' DFC T,2',
      ' REX,#12',
      'U DFC 0,@LP,0,0,0,0',
      'T DFC "HI"',
    );
    const op = running({ 'q.asm': program }, 'load q.asm', 'wait 1s');
    expect(op.cpuReports.BOSS.registers[5]).toBe(1);
    const calls = op.of('rex');
    expect(calls).toHaveLength(2);
    expect(calls[0].t).toBeLessThanOrEqual(1e8);
    expect(calls[1].t).toBeGreaterThan(1e8);
    expect(op.printed).toEqual(['HI', 'HI']);
  });

  test('REX #14 sleeps for R2 milliseconds, or with 0 until a system event', () => {
    const op = running(
      { 's.asm': asm(' LDI,2 250', ' REX,#14', ' LDI,2 0', ' REX,#14', ' REX,#12') },
      'load s.asm',
      'wait 249ms',
    );
    expect(state(op, 'BOSS', 'S').state).toBe('sleeping');
    expect(state(op.do('wait 9s'), 'BOSS', 'S').state).toBe('waiting');
    expect(state(op.do('MONTY: write COR "X" array=BUF', 'wait 1ms'), 'BOSS', 'S').state).toBe('ended');
  });

  test("REX #44 with a blank name and the option bit removes every array in the task's body", () => {
    const name = (array, address) => [` LDI,2 @${array}`, ` LDI,3 ${address}`, ' REX,#44'];
    const program = asm(
      ...name('IN', 'X'),
      ...name('IN2', 'X+1'),
      ...name('OUT', '#2000'),
      ' LDI,2 5',
      ' REX,#14',
      ' LDI,2 0',
      ' REX,#C4',
      ' REX,#12',
      'X RES 2',
    );
    const op = running({ 'n.asm': program }, 'load n.asm', 'wait 1ms');
    expect(Object.keys(op.cpuReports.BOSS.arrays)).toEqual(['BUF', 'IN', 'IN2', 'OUT']);
    expect(Object.keys(op.do('wait 1s').cpuReports.BOSS.arrays)).toEqual(['BUF', 'OUT']);
  });

  test.each([
    [' DFC #0100', 'bad opcode #0100'],
    [' DVR,2,5', 'division by zero'],
    [' REX,#55', 'unimplemented service REX #55'],
    [' REX,#13', 'REX #13'],
  ])('%s ends that task alone, with a message', (line, reason) => {
    const op = running(
      { 'b.asm': line, 'c.asm': COUNT },
      'load b.asm',
      'load c.asm',
      'wait 1ms',
      'expect healthy',
    );
    expect(state(op, 'BOSS', 'B').state).toBe('aborted');
    expect(state(op, 'BOSS', 'C').state).toBe('running');
    expect(op.output.join('\n')).toContain(reason);
  });

  test('a wild store can at worst fault its own CPU', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 0x100, max: 0x300 }),
        fc.oneof(fc.nat(12), fc.nat(0xffff)),
        fc.nat(600),
        fc.integer({ min: 1, max: 9 }),
        (from, word, us, stride) => {
          const wild = asm(` LDI,1 ${from}`, ` LDI,2 ${word}`, 'L STX,2,1', ` ADI,1 ${stride}`, ' HOP L');
          const op = running(
            { 'w.asm': wild },
            'MONTY: write LP "A" quick',
            'CORA: read DA quick',
            'write SY "B" quick',
            `wait ${us}us`,
            'load w.asm',
            'wait 100ms',
            'show cpus',
            'show map',
          );
          expect(['MONTY', 'CORA', 'CORBIN'].map((cpu) => op.cpu(cpu).state)).toEqual(
            Array(3).fill('running'),
          );
        },
      ),
      { seed: 118, numRuns: 100 },
    );
  });
});

describe('without MAX', () => {
  const CALL = [
    '        LDI,2      UFTE',
    '        BLM,8      LINK',
    '        DFC        1',
    '        DFC        BUFFER',
    '        DFC        6',
  ];
  const DATA = [
    'BUFFER DFC "MEMO18"',
    'UFTE DFC        0,@LP',
    '      DFC        0',
    '      DFC        0',
    '      DFC        0,0',
    '      RES        5,0      FOR NODE',
  ];

  test("the memo's BLM,8 LINK sequence works as printed, and changes no register outside R2-R8", () => {
    const program = asm(' LDI,1 11', ' LDI,9 99', ...CALL, ' TBMB,15 UFTE,$', ' HLT', ...DATA);
    const op = running(
      { 'm.asm': program },
      'cpu CORA',
      'load m.asm',
      'wait 1s',
      'expect core UFTE 0 @LP 0 0 6',
      'expect healthy',
    );
    expect(op.printed).toEqual(['MEMO18']);
    expect(op.of('header')[0].words[2]).toEqual(op.address('CORA', 'UFTE') + 6);
    expect(op.cpuReports.CORA).toMatchObject({
      registers: { 1: 11, 9: 99 },
      tasks: { M: { state: 'ended' } },
    });
  });

  test('reusing a UFT that is still busy is a named fault', () => {
    const op = running({ 'm.asm': asm(...CALL, ...CALL, ' HLT', ...DATA) }, 'CORA: load m.asm', 'wait 1ms');
    expect(op.cpuReports.CORA).toMatchObject({ state: 'faulted', fault: { name: 'uft-busy' } });
  });

  test('arrays are found in L$TAB, in core, and then among the ARRAY cards', () => {
    const program = asm(
      ' HLT',
      'ONE RES 2',
      'L$TAB  INT      L$TAB,L$END',
      '      EQU      $',
      '      DFC      @A1, ONE',
      'L$END  DFC      0',
      '      END',
    );
    const op = running(
      { 't.asm': program },
      'CORA: load t.asm',
      'write COS "ABCD" array=A1',
      'write COS "EF" array=BUF',
      'CORA: expect core ONE "ABCD"',
    );
    op.do(
      'CORA: deposit L$TAB @BUF',
      'write COS "GH" array=BUF',
      'write COS "NO" array=A1',
      'CORA: expect core ONE "GHCD"',
    );
    expect(op.results.map(({ status }) => status)).toEqual([0, 0, 0, 0x8000]);
  });

  test('one program runs, so a second takes the place of the first', () => {
    const op = running({ 'c.asm': COUNT }, 'cpu CORA', 'load c.asm task=A', 'load c.asm task=B', 'wait 1ms');
    expect(state(op, 'CORA', 'A').state).toBe('aborted');
    expect(state(op, 'CORA', 'B').state).toBe('running');
  });
});

test('the state does not depend on where the clock is paused, with programs computing, polling and calling', () => {
  const files = {
    'c.asm': asm(' EXT BUF', 'L LDM,3 BUF', ' ADMM,3 BUF+1', ' ABMM,15 BUF+2', ' HOP L'),
    'p.asm': asm(
      'L LDI,2 U',
      ' BLM,8 LINK',
      ' DFC 1,N,2',
      'W LDM,4 U',
      ' TBRB,4,15 W',
      ' LDI,1 77',
      ' SBRB,1,15 $',
      ' ABMM,15 N',
      ' BRU L',
      'N DFC 1',
      'U DFC 0,@COR,@BUF,0,0,0',
      ' RES 5',
    ),
  };
  const after = (waits) => {
    const op = running(
      files,
      'load c.asm',
      'MONTY: load c.asm',
      'CORA: load p.asm',
      'wait 31us',
      'CORBIN: load p.asm',
      ...waits.map((ns) => `wait ${ns}ns`),
    );
    return [
      op.report,
      op.words('BOSS', 'BUF', 3),
      op.words('MONTY', 'BUF', 3),
      op.state.cpus.map((cpu) => cpu.nextInstructionNs),
      JSON.stringify(op.events),
    ];
  };
  const inStep = after(Array(10_000).fill(400));
  fc.assert(
    fc.property(fc.array(fc.nat(400_000), { maxLength: 9 }), (waits) => {
      expect(after([...waits, 4e6 - waits.reduce((sum, ns) => sum + ns, 0)])).toEqual(inStep);
    }),
    { seed: 118, numRuns: 25 },
  );
});

test('the front panel reads the switches, steps, examines and deposits', async () => {
  const screen = await openScreen({ files: { 'p.asm': asm('GO TRR,3,0', ' ADR,3,3', ' BRU GO') } });
  await screen.enter('halt', `load "${screen.op.folder}/p.asm"`, 'switches #2000');
  const { x, y } = screen.find('SW', 'BOSS');
  await screen.press(`\x1b[<0;${x + 24};${y + 1}M\x1b[<0;${x + 24};${y + 1}m`);
  expect(screen.panel('BOSS').text).toMatch(/SW +▽▽▲▽ ▽▽▽▽ ▽▽▽▽ ▽▽▽▲ #2001/);
  await screen.click('STEP', 'BOSS');
  await screen.press(KEY.alt('s'));
  expect(screen.panel('BOSS').text).toMatch(
    /#A202[^]*DATA ●●●○ ○●●● ○○○○ ○○○○ #E700[^]*GO\+2 +BRU GO[^]*R0-7 +2001 0000 0000 4002/,
  );
  await screen.click('EXAM', 'BOSS');
  await screen.enter('switches 7');
  await screen.click('DEP', 'BOSS');
  expect(screen.panel('BOSS').text).toMatch(/ADDR .* #2001[^]*DATA .* #0007/);
  await screen.click('[RUN]', 'BOSS');
  await screen.enter('speed max', 'MONTY: write LP "ALIVE"');
  await screen.sees('BOSS LP | ALIVE');
  expect(screen.op.nowNs).toBeLessThan(3600e9);
});
