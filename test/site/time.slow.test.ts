import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { OBSERVE, operate } from '../support/operator.js';
import { fingerprint } from '../support/state.js';
import { tape } from '../support/tapes.js';

const act = fc.constantFrom(
  'MONTY: write LP "A" quick',
  'CORA: write MT2 "B" quick',
  'BOSS: read COR 64 array=BUF quick',
  'BOSS: write SY "C" quick',
  'BOSS: rewind MT2 quick',
  'MONTY: write DA "D" position=3 quick',
  'deposit BUF 1 2',
  'abort LKT',
  'start LKT',
  'clear all\nrun all',
  'unplug BOSS-MONTY',
  'plug BOSS-MONTY',
  'wait 130us',
  'wait 60ms',
  'step 7',
  'back 3',
);
const story = fc
  .tuple(fc.boolean(), fc.array(act, { minLength: 1, maxLength: 25, size: 'max' }))
  .map(([busy, acts]) => [...(busy ? [OBSERVE] : []), ...acts, 'wait 0s']);

describe('back', () => {
  test('n moments and then forward n gives the same state', () => {
    fc.assert(
      fc.property(story, fc.nat(1000), (acts, n) => {
        const op = operate().do(...acts);
        const [before, moments] = [fingerprint(op.state), n % (op.state.moments + 1)];
        expect(fingerprint(op.do(`back ${moments}`, `step ${moments}`).state)).toEqual(before);
      }),
      { seed: 118, numRuns: 80 },
    );
  });

  test('undoes a step exactly', () => {
    fc.assert(
      fc.property(story, fc.integer({ min: 1, max: 40 }), (acts, n) => {
        const op = operate().do(...acts, 'CORBIN: write COR "X" array=BUF quick');
        const [before, { moments }] = [fingerprint(op.state), op.state];
        op.do(`step ${n}`);
        fc.pre(op.state.moments > moments);
        expect(fingerprint(op.do(`back ${op.state.moments - moments}`).state)).toEqual(before);
      }),
      { seed: 118, numRuns: 40 },
    );
  });

  test('crosses a master clear, and a new command or a wait starts a new future', () => {
    const op = operate().do(
      'MONTY: write LP "SAVED" quick',
      'step 5',
      'clear all',
      'run all',
      'wait 1s',
      'back',
    );
    expect(op.free('MONTY')).toBe(7);
    expect(op.state.moments).toBe(4);
    expect(op.do('wait').printed).toEqual(['SAVED']);
    expect(op.do('step 99').cpuReports.BOSS.state).toBe('running');
  });

  test('takes attached files with it, as far as what they held when attached', () => {
    const op = operate({ files: { 'a.tap': tape('OLD', 'END'), p: 'old' } });
    const files = () => {
      op.session.media.sync();
      return ['a.tap', 'p'].map((name) => readFileSync(join(op.folder, name), 'latin1'));
    };
    const image = (...records) => tape(...records).toString('latin1');
    op.do(
      'attach MT1 a.tap',
      'attach LP p',
      'write MT1 "ONE"',
      'write LP "1"',
      'write MT1 "TWO"',
      'write LP "2"',
    );
    expect(files()).toEqual([image('ONE', 'TWO'), 'old\n1\n2\n']);
    op.do('back 2');
    expect(files()).toEqual([image('ONE'), 'old\n1\n']);
    op.do('back 99');
    expect(files()).toEqual([image('OLD', 'END'), 'old']);
    expect(op.output.at(-1)).toContain('p goes back too');
    op.do('step 99');
    expect(files()).toEqual([image('ONE', 'TWO'), 'old\n1\n2\n']);
  });

  test('leaves alone a file that has been detached', () => {
    const op = operate({ files: {} }).do('attach MT1 a.tap', 'write MT1 "KEPT"', 'detach MT1', 'back 99');
    op.session.media.close();
    expect(readFileSync(join(op.folder, 'a.tap'))).toEqual(tape('KEPT'));
  });

  test('is exact through thinned checkpoints, and history is bounded and says how far it reaches', () => {
    const op = operate().do(OBSERVE);
    op.session.site.watch(() => (op.events.length = 0));
    op.do('wait 700s', 'step 0');
    const [earlier, { moments }] = [fingerprint(op.state), op.state];
    op.do('wait 800s');
    expect(fingerprint(op.do(`back ${op.state.moments - moments}`).state)).toEqual(earlier);
    op.do(...Array(30_000).fill('deposit #2000 1'), 'wait 1s', 'show history', 'back 999999999');
    expect(op.output.slice(-2)).toEqual([
      expect.stringMatching(/^History reaches back \d+ moments, to 700\./),
      expect.stringContaining('no further back'),
    ]);
  });
});

describe('a breakpoint', () => {
  test('on an event stops a wait there, and the next goes on', () => {
    const op = operate().do('break header BOSS', 'MONTY: write LP "X"');
    expect(op.events.findLast(({ type }) => type === 'header')).toMatchObject({ cpu: 'BOSS', t: op.nowNs });
    expect(op.results).toMatchObject([]);
    expect(op.output.at(-1)).toMatch(/^Break at 0.1\d+ s: header event on BOSS/);
    expect(op.do('wait').results).toHaveLength(1);
  });

  test('on an address stops before each execution, and when the word changes', () => {
    const op = operate().do(OBSERVE, 'CORA: break FILL');
    expect([1, 2, 3].map(() => op.do('wait 1s').cpuReports.CORA)).toMatchObject(
      [8, 7, 6].map((r1) => ({ pc: op.address('CORA', 'FILL'), registers: { 1: r1 } })),
    );
    op.do('break clear', 'break at SUM.CORBIN', 'wait 1s');
    expect(op.output.at(-1)).toMatch(/BOSS's word #\w+ changed from #0000 to #0001/);
  });

  test('on a finding stops when it appears, once', () => {
    const op = operate().do(OBSERVE, 'abort LKT', 'break trapped-node', 'wait 60s');
    expect(Math.floor(op.nowNs / 1e9)).toBe(5);
    expect(op.kinds).toEqual(['lkt-down', 'trapped-node']);
    expect(op.do('wait 2s').nowNs).toBeGreaterThan(7e9);
  });

  test('changes nothing that happens', () => {
    const plain = operate().do(OBSERVE, 'wait 200ms');
    const stopped = operate().do(OBSERVE, 'CORA: break at FILL', 'break select');
    while (stopped.nowNs < 200e6) stopped.do(`wait ${200e6 - stopped.nowNs}ns`);
    expect(stopped.events).toEqual(plain.events);
    expect(stopped.report).toEqual(plain.report);
  });
});
