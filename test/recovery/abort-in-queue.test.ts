import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';

const DECK = `
CPU A,MAX
CONTROLLER LK1,1,1,2,MASTER,SLOTS=1
DEVICE LP,PRINTER
ARRAY BUF,8
CPU B,NOMAX
CONTROLLER LK1,1,1,2
DEVICE KP,LK1,1
DEVICE COR,LK1,1
CABLE A.LK1,B.LK1
`;

test('a core request left in the queue by an abort waits for the next acknowledgement, and is not called damage', () => {
  const op = operate({ deck: DECK, files: { 'idle.asm': 'START BRU START\n END START\n' } });
  op.do('B: load idle.asm', 'B: write KP "AWAY" quick', 'wait 1ms', 'B: write KP "DROPPED" quick');
  op.do('B: write COR "OK" array=BUF task=IDLE quick', 'wait 1ms', 'B: abort OP', 'wait 1ms');
  expect(op.kinds).toEqual([]);
  op.do('wait 1s', 'A: expect core BUF "OK"');
  expect(op.printed).toEqual(['AWAY']);
});
