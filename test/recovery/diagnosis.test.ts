import { describe, expect, test } from 'vitest';
import { harmToOthers, lostInClear } from '../../src/recovery/costs.js';
import { troublesOf } from '../../src/recovery/outages.js';
import { operate } from '../support/operator.js';

describe('there is no finding', () => {
  test('of an offline device that nothing waits for, while another is at work', () => {
    expect(operate().do('offline CR', 'write LP "X" quick').kinds).toEqual([]);
  });

  test('of LKT on a CPU that is halted', () => {
    expect(operate().do('abort LKT', 'halt').kinds).toEqual(['cpu-halted']);
  });

  test('of an orphan slot once it has been freed and used again', () => {
    const op = operate().do('cpu MONTY', 'write LP "OLD" quick', 'wait 10ms', 'clear', 'run');
    expect(op.kinds).toContain('orphan-slot');
    op.do('offline MT1', 'write MT1 "NEW" quick', 'wait 1s', 'write LP "NEXT" quick', 'wait 10ms');
    expect(op.kinds).not.toContain('orphan-slot');
  });
});

test('a fault among the eight words hangs the link', () => {
  const op = operate().do('MONTY: write LP "X" quick').stepTo('word');
  op.do('deposit TCB.OP+1 #3000', 'write LP "Y" quick', 'wait 1s');
  expect(op.kinds).toEqual(['cpu-fault', 'link-hung']);
});

describe("a trouble's key", () => {
  const keys = (op) => troublesOf(op.state).map(({ key }) => key);

  test('stays the same as more requests wait for an offline device', () => {
    const op = operate().do('offline LP', 'write LP "X" quick');
    const [before] = keys(op);
    expect(keys(op.do('write LP "Y" quick'))).toEqual([before]);
  });

  test.each([
    ['offline devices', 'offline LP\noffline MT1\nwrite LP "X" quick\nwrite MT1 "X" quick'],
    [
      'trapped nodes',
      'cpu MONTY\nwrite LP "X" quick\nwrite LP "Y" quick\nwait 10ms\nBOSS: abort LKT\nBOSS: start LKT',
    ],
    ['orphan slots', 'cpu MONTY\nwrite LP "X" quick\nwrite LP "Y" quick\nwait 10ms\nclear\nrun'],
  ])('tells apart two %s of one CPU', (_, lines) => {
    expect(new Set(keys(operate().do(lines)))).toHaveLength(2);
  });
});

describe('a request', () => {
  test('is stuck when the far CPU is halted', () => {
    expect(operate().do('halt BOSS').refuses('MONTY: write LP "X"').message).toContain('BOSS is halted');
  });

  test('is stuck behind one that a halted LKT has yet to see', () => {
    const op = operate().do('cpu MONTY', 'write LP "X" quick').stepTo('slot');
    op.do('halt BOSS', 'wait 1ms', 'abort OP');
    expect(op.refuses('write TY "Y"').message).toContain('BOSS is halted');
  });

  test('for core is stuck behind one that waits for credit, without MAX', () => {
    const op = operate().do('offline LP', 'cpu CORA', ...Array(5).fill('write LP "X" quick'));
    expect(op.refuses('write COR "HI" array=BUF').message).toContain('LP is offline');
  });

  test('that waits for credit is not stuck while any one slot will come free', () => {
    const op = operate().do(
      'offline LP',
      'cpu MONTY',
      ...Array(3).fill('write LP "X" quick'),
      'write MT1 "Y" quick',
    );
    expect(op.do('write MT2 "Z"').last).toMatchObject({ file: 'MT2', status: 0 });
  });
});

describe('the cost of a clear', () => {
  const serving = () => operate().do('MONTY: write LP "X" quick', 'wait 10ms');

  test('falls on the far end of a request, whichever end is cleared alone', () => {
    const op = serving();
    const harms = (...names) => harmToOthers(op.state, names.map(op.cpu));
    expect(harms('BOSS')).toEqual([expect.stringContaining('MONTY has 1 node away in BOSS')]);
    expect(harms('MONTY')).toEqual([expect.stringContaining('BOSS holds 1 slot for MONTY')]);
    expect(harms('BOSS', 'MONTY')).toEqual([]);
    expect(harms('CORA')).toEqual([]);
  });

  test("counts a request at its owner, and not again as LKT's", () => {
    const op = serving();
    expect(lostInClear(op.cpu('MONTY'))).toEqual(['1 unfinished request']);
    expect(lostInClear(op.cpu('BOSS'))).toEqual([]);
  });
});
