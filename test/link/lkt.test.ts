import { describe, expect, test } from 'vitest';
import { CHAIN, operate, starDeck } from '../support/operator.js';

describe('LKT', () => {
  test('is woken through L$BUSY', () => {
    const op = operate().do('MONTY: write LP "HI" quick').stepTo('dmp');
    expect(op.words('BOSS', 'L$BUSY')).toEqual([0]);
    expect(op.stepTo('slot').words('BOSS', 'L$BUSY')).toEqual([1]);
    expect(op.do('wait').words('BOSS', 'L$BUSY')).toEqual([0]);
  });

  test('finds an arrival even when L$BUSY has been zeroed', () => {
    const op = operate().do('MONTY: write LP "HI" quick').stepTo('slot');
    expect([op.words('BOSS', 'L$BUSY'), op.of('rex', { task: 'LKT' })]).toEqual([[1], []]);
    expect(op.do('deposit L$BUSY 0', 'wait', 'expect healthy').printed).toEqual(['HI']);
  });

  test("clearing only a trapped node's owner gives the node back, but leaves the slot", () => {
    const op = operate().do('MONTY: write LP "HI" quick').stepTo('rex', { task: 'LKT' });
    const buffersInUse = () => op.pdt('BOSS', 13);
    op.do('abort LKT', 'start LKT', 'wait 1s');
    expect([op.free('MONTY'), buffersInUse()]).toEqual([7, 1]);
    op.do('clear MONTY', 'run MONTY', 'wait 1s');
    expect([op.free('MONTY'), buffersInUse()]).toEqual([8, 1]);
    op.do('clear BOSS', 'run BOSS', 'wait 1s', 'expect healthy');
    expect(buffersInUse()).toBe(0);
  });

  test('issues the REX as its own, always in quick return', () => {
    const op = operate().do('halt CORA', 'MONTY: rex 1 LP "HI" quick').stepTo('rex', { task: 'LKT' });
    const issued = op.of('rex', { task: 'LKT' })[0];
    expect(issued).toMatchObject({ cpu: 'BOSS', file: 'MP', service: 1, count: 2 });
    const waited = operate().do('MONTY: write LP "HI"');
    expect(waited.of('header')[0].words[0]).toBe(1);
    expect(
      operate()
        .do('CORA: write LP "HI" quick', 'wait 5ms')
        .words('BOSS', issued.node + 1),
    ).toEqual([0x81]);
  });

  test('is not held by slow I/O: a printer never delays a tape while a slot is free', () => {
    const alone = operate().do('MONTY: write MT1 "T"').last.t;
    const op = operate().do(
      ...Array(3).fill('MONTY: write LP "P" quick'),
      'wait 5ms',
      'MONTY: write MT1 "T"',
    );
    expect(op.last.t - 5e6).toBe(alone);
    expect(op.printed).toEqual([]);
  });

  test("acknowledges by a REX write whose buffer address is the UFT's offset in the work area", () => {
    const op = operate()
      .do('MONTY: write LP "A" quick', 'MONTY: write MT1 "B" quick')
      .stepTo('rex', { file: 'LK1' });
    const { node, service } = op.of('rex', { file: 'LK1' })[0];
    const { uft } = op.of('complete', { file: 'NT1' })[0];
    expect(service).toBe(1);
    expect(op.words('BOSS', node + 2)).toEqual([uft - op.pdt('BOSS', 11)]);
    expect(op.words('BOSS', node + 2)[0]).toBe(12);
  });

  test('the acknowledgement returns the parameters received, with the UFT as the I/O left it', () => {
    const op = operate().do('MONTY: write DA "HELLO" position=9 options=3');
    const [request, ack] = op.of('header').map(({ words }) => words);
    expect(ack).toEqual([...request.slice(0, 3), 0, request[4], 3, 10, 5]);
    expect(op.last).toMatchObject({ file: 'DA', status: 0, position: 10, length: 5 });
  });

  test('a read or a write takes a 128-word buffer from the pool, freed with the slot at the end', () => {
    const op = operate().do(
      'offline LP',
      'MONTY: write LP "AB" quick',
      'MONTY: home LP quick',
      'MONTY: write LP "CD" quick',
      'wait',
    );
    const pool = op.address('BOSS', 'POOL.LK1');
    expect(op.words('BOSS', pool)).toEqual([0x4142]);
    expect(op.words('BOSS', pool + 128)).toEqual([0x4344]);
    expect(op.pdt('BOSS', 13)).toBe(3);
    op.do('online LP', 'wait');
    expect(op.pdt('BOSS', 13)).toBe(0);
    expect(op.cpuReports.BOSS.links.LK1.slots.free).toBe(4);
  });

  test('looks a name up in its assign list, then among the logical devices', () => {
    const op = operate().do('MONTY: write SY "DIRECT"', 'assign LKT MP TY', 'MONTY: write LP "MOVED"');
    expect(op.of('print')).toMatchObject([
      { cpu: 'BOSS', device: 'TY' },
      { cpu: 'BOSS', device: 'TY' },
    ]);
  });

  test('acknowledges an unknown name with error status', () => {
    const op = operate({ deck: CHAIN }).do('write FOO "X"');
    expect(op.last.status).toBe(0x8000);
    expect(op.of('header')).toHaveLength(2);
    expect(op.kinds).toEqual([]);
  });

  test('forwards a request whose device is itself remote', () => {
    const op = operate({ deck: CHAIN }).do('write JP "FAR"');
    expect(op.of('header').map(({ cpu, link }) => `${cpu} ${link}`)).toEqual([
      'A A-B',
      'B B-C',
      'C B-C',
      'B A-B',
    ]);
    expect(op.of('print')).toMatchObject([{ cpu: 'C', text: 'FAR' }]);
  });

  test('serves fifteen other CPUs at once', () => {
    const names = Array.from({ length: 15 }, (_, at) => `N${at + 1}`);
    const op = operate({ deck: starDeck(16, 8) }).do(
      ...names.map((name) => `${name}: write KP "${name}" quick`),
      'wait',
    );
    expect(op.printed).toEqual(names);
    expect(op.do('read LP 16384').last.status).toBe(0x9000);
  });

  test('does not exist on a site of one CPU', () => {
    const op = operate({ deck: starDeck(1) }).do('write LP "ALONE"', 'expect healthy');
    expect(Object.keys(op.cpuReports.HUB.tasks)).toEqual(['OP']);
    expect(op.printed).toEqual(['ALONE']);
  });
});

test('LKT resumes at every system event, whatever L$BUSY says', () => {
  const op = operate().do('MONTY: write LP "ALL THE SAME" quick', 'wait 20ms', 'deposit L$BUSY 0', 'wait');
  expect(op.last).toMatchObject({ cpu: 'MONTY', status: 0 });
});
