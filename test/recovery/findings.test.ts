import { describe, expect, test } from 'vitest';
import { diagnose } from '../../src/recovery/diagnose.js';
import { CHAIN, operate } from '../support/operator.js';

const trapped = () => operate().do('MONTY: write LP "LOST" quick', 'wait 10ms', 'BOSS: abort LKT');

describe('a trapped node', () => {
  test('comes of aborting LKT, and is reported on its owner with cause and remedy', () => {
    const op = trapped().do('wait 10s');
    expect(op.kinds).toEqual(['lkt-down', 'trapped-node']);
    expect(op.free('MONTY')).toBe(7);
    expect(op.printed).toEqual([]);
    expect(op.report.findings[0]).toMatchObject({
      kind: 'trapped-node',
      cpu: 'MONTY',
      remedy: 'clear BOSS MONTY, then run BOSS MONTY',
    });
  });

  test('comes of a request that arrives while LKT is dead', () => {
    const op = operate().do('abort LKT');
    expect(op.refuses('CORA: write LP "X"').message).toMatch(/stuck: node #\w+ of CORA is trapped in BOSS/);
    expect(op.do('start LKT', 'wait 1s').kinds).toEqual(['trapped-node']);
  });

  test('is not freed by restarting LKT, which serves new requests from the other slots', () => {
    const op = trapped().do('start LKT', 'MONTY: write LP "NEW"');
    expect(op.kinds).toEqual(['trapped-node']);
    expect(op.printed).toEqual(['NEW']);
    expect(op.free('MONTY')).toBe(7);
  });

  test('is not freed by clearing the holder', () => {
    const op = trapped().do('clear BOSS', 'run BOSS', 'wait 1s');
    expect(op.kinds).toEqual(['trapped-node']);
    expect(op.free('MONTY')).toBe(7);
  });

  test('leaves an orphan slot if only the originator is cleared', () => {
    const op = trapped().do('start LKT', 'clear MONTY', 'run MONTY', 'wait 1s');
    expect(op.kinds).toEqual(['orphan-slot']);
    expect(op.free('MONTY')).toBe(8);
    expect(op.cpuReports.BOSS.links.LK1.slots.free).toBe(3);
  });

  test('is got back by master clearing both computers', () => {
    const op = trapped().do('clear BOSS MONTY');
    expect(op.kinds).toEqual(['cpu-halted']);
    op.do('run BOSS MONTY', 'MONTY: write LP "BACK"');
    expect(op.kinds).toEqual([]);
    expect(op.free('MONTY')).toBe(8);
    expect(op.printed).toEqual(['BACK']);
  });

  test('keeps its task aborting', () => {
    const op = trapped().do('MONTY: abort OP', 'wait 1s');
    expect(op.cpuReports.MONTY.tasks.OP.state).toBe('aborting');
    expect(op.refuses('MONTY: write TY "X"').message).toContain('trapped');
  });

  test('two hops away traps the node of each hop', () => {
    const op = operate({ deck: CHAIN }).do('write JP "X" quick', 'wait 10ms', 'C: abort LKT');
    expect(diagnose(op.state).map(({ kind, cpu }) => `${kind} ${cpu}`)).toEqual([
      'trapped-node A',
      'trapped-node B',
      'lkt-down C',
    ]);
    expect(op.do('clear all', 'run all', 'write JP "OK"').kinds).toEqual([]);
  });

  test('comes of clearing a hub for the sake of another neighbour, and the remedy waits for it', () => {
    const op = trapped().do('start LKT', 'CORA: write LP "MINE" quick', 'wait 10ms');
    expect(op.report.findings[0].remedy).toMatch(/^wait \d+ms, then clear BOSS MONTY,/);
    expect(diagnose(op.do('clear BOSS MONTY', 'run BOSS MONTY').state)).toMatchObject([
      { kind: 'trapped-node', cpu: 'CORA' },
    ]);
  });
});

describe('a one-sided clear', () => {
  const cleared = () => operate().do('MONTY: write LP "OLD" quick', 'wait 10ms', 'clear MONTY', 'run MONTY');

  test('stops the CPU when the acknowledgement finds its node at home', () => {
    const op = cleared().do('wait 1s');
    expect(op.kinds).toEqual(expect.arrayContaining(['stale-acknowledgement', 'cpu-fault']));
    expect(op.cpuReports.MONTY).toMatchObject({
      state: 'faulted',
      fault: { name: 'stale-acknowledgement' },
    });
    expect(op.report.findings.at(-1)).toMatchObject({
      kind: 'cpu-fault',
      remedy: expect.stringMatching(/^clear MONTY, then run MONTY(, then wait \w+)?$/),
    });
    expect(op.do('run MONTY').cpuReports.MONTY.state).toBe('faulted');
  });

  test('completes the wrong request if the node has been reused, and only diagnosis can tell', () => {
    const op = cleared().do('offline MT1', 'MONTY: write MT1 "NEW RECORD" quick', 'wait 1s');
    expect(op.last).toMatchObject({ file: 'MT1', status: 0, length: 3 });
    expect(op.cpuReports.MONTY.state).toBe('running');
    expect(op.kinds).toEqual(['device-offline', 'stale-acknowledgement']);
  });

  test('in mid-transfer hangs the link', () => {
    for (const cpu of ['BOSS', 'MONTY']) {
      const op = operate().do(
        'MONTY: write LP "X" quick',
        'wait 250us',
        `clear ${cpu}`,
        `run ${cpu}`,
        'wait 1s',
      );
      expect(op.kinds, `${cpu} cleared`).toContain('link-hung');
    }
  });

  test('can leave no free slot', () => {
    const op = operate().do(
      'abort LKT',
      ...Array(4).fill('MONTY: write LP "X" quick'),
      'wait',
      'start LKT',
      'clear MONTY',
      'run MONTY',
    );
    expect(op.refuses('MONTY: write LP "Y"').message).toContain('hung');
    expect(diagnose(op.state).at(-1).cause).toBe('BOSS has no free slot for the request');
  });
});

describe('a hung link', () => {
  test('comes of two masters, and a deposit mends it', () => {
    const op = operate().do(
      'MONTY: deposit PDT.LK1+14 1',
      'MONTY: write LP "M" quick',
      'BOSS: write SY "B" quick',
      'wait',
    );
    const { findings } = op.report;
    expect(findings).toMatchObject([{ kind: 'link-hung', remedy: 'MONTY: deposit PDT.LK1+14 0' }]);
    expect(op.do(findings[0].remedy, 'wait').printed).toHaveLength(2);
  });

  test('comes of a pulled cable at any moment, and plugging it in loses nothing', () => {
    for (let moments = 0; moments < 34; moments++) {
      const op = operate().do(
        'MONTY: write LP "ONCE" quick',
        `step ${moments}`,
        'unplug MONTY-BOSS',
        'wait 1s',
      );
      expect(op.kinds, `unplugged at moment ${moments}`).toEqual(op.results.length > 0 ? [] : ['link-hung']);
      op.do('plug BOSS-MONTY', 'wait');
      expect(op.printed, `unplugged at moment ${moments}`).toEqual(['ONCE']);
      expect(op.kinds, `unplugged at moment ${moments}`).toEqual([]);
    }
  });

  test('comes of assignments that send requests round in a circle', () => {
    const op = operate().do('assign LKT TY SY', 'MONTY: assign LKT TY SY');
    expect(op.refuses('write SY "ROUND"').message).toContain("waiting for each other's slots");
    expect(op.kinds).toEqual(['link-hung']);
  });
});

describe('waits that are not traps', () => {
  test('an offline device holds its queue, as one finding and no other', () => {
    const op = operate().do(
      'offline LP',
      'expect healthy',
      ...Array(6).fill('MONTY: write LP "X" quick'),
      'write LP "Y" quick',
      'wait 60s',
    );
    expect(diagnose(op.state).map(({ kind }) => kind)).toEqual(['device-offline']);
    expect(op.do('online LP', 'wait').printed).toHaveLength(7);
    expect(op.kinds).toEqual([]);
  });

  test('a halt of either end at any moment loses nothing and hangs nothing', () => {
    for (const cpu of ['BOSS', 'MONTY']) {
      for (let moments = 0; moments < 34; moments++) {
        const op = operate().do('MONTY: write LP "ONCE" quick', `step ${moments}`, `halt ${cpu}`, 'wait 1s');
        const when = `${cpu} halted at moment ${moments}`;
        expect(op.kinds, when).toEqual(['cpu-halted']);
        expect(op.do(`run ${cpu}`, 'wait').printed, when).toEqual(['ONCE']);
        expect(op.kinds, when).toEqual([]);
      }
    }
  });

  test('an aborted task drops what is queued and waits for what is away', () => {
    const op = operate().do('cpu MONTY', ...Array(10).fill('write LP "X" quick'), 'wait 10ms', 'abort OP');
    expect(op.cpuReports.MONTY.tasks.OP.state).toBe('aborting');
    expect(op.free('MONTY')).toBe(4);
    op.do('wait');
    expect(op.cpuReports.MONTY.tasks.OP.state).toBe('aborted');
    expect(op.free('MONTY')).toBe(8);
    expect(op.printed).toHaveLength(4);
    expect(op.do('write LP "AGAIN"').last.status).toBe(0);
  });
});

describe('master clear', () => {
  test('rebuilds the tables and keeps media, offline switches, cables and the rest of core', () => {
    const op = operate().do(
      'write MT1 "KEPT"',
      'deposit #2000 7',
      'deposit BUF 8',
      'name TAB #2000',
      'assign LKT MP TY',
    );
    op.do(
      'offline CR',
      'unplug BOSS-CORA',
      'clear BOSS',
      'run BOSS',
      'MONTY: write LP "X"',
      'rewind MT1',
      'read MT1',
    );
    const { arrays, devices, links } = op.cpuReports.BOSS;
    expect(op.read).toBe('KEPT');
    expect(op.words('BOSS', 0x2000)).toEqual([7]);
    expect(op.words('BOSS', 'BUF')).toEqual([8]);
    expect(arrays).toEqual({ BUF: 0xa000 });
    expect(devices.CR.state).toBe('offline');
    expect(links.LK2.plugged).toEqual(false);
    expect(op.of('print')[0].device).toBe('LP');
  });

  test('of both ends cures a link at any moment, in either order', () => {
    for (const cure of [
      ['clear BOSS MONTY', 'run BOSS MONTY'],
      ['clear BOSS', 'run BOSS', 'clear MONTY', 'run MONTY'],
      ['clear BOSS', 'run BOSS', 'BOSS: write SY "C" quick', 'clear MONTY', 'run MONTY'],
    ]) {
      for (let moments = 0; moments < 70; moments++) {
        const op = operate().do(
          'MONTY: write LP "A" quick',
          'BOSS: write SY "B" quick',
          `step ${moments}`,
          ...cure,
        );
        expect(
          op.do('wait 1s', 'MONTY: write LP "OK"').kinds,
          `at moment ${moments}: ${cure.join('; ')}`,
        ).toEqual([]);
      }
    }
  });
});

describe('nonsense in a table stops that CPU with a named fault', () => {
  test.each([
    ['deposit PDT.LK1+2 9', 'bad-pdt'],
    ['deposit PDT.LK1+7 500', 'bad-pdt'],
    ['deposit PDT.LK1+10 #3000', 'bad-pdt'],
    ['deposit PDT.LK1+3 #3000', 'bad-node'],
    ['deposit TCB.OP+1 #3000', 'bad-node'],
  ])('%s', (deposit, name) => {
    const op = operate().do('cpu MONTY', deposit, 'write LP "X" quick', 'wait 1s');
    expect(op.cpuReports).toMatchObject({
      MONTY: { state: 'faulted', fault: { name } },
      BOSS: { state: 'running' },
    });
  });
});
