import { expect, test } from 'vitest';
import { operate, starDeck } from '../support/operator.js';
import { fingerprint } from '../support/state.js';

test('back never lands in a future that has been abandoned', () => {
  const op = operate({ deck: starDeck(1), files: { 'c.asm': 'L ABMM,15 N\n HOP L\nN DFC 0' } });
  // The program computes for long enough that the first future holds checkpoints.
  op.do('load c.asm', 'write LP "X"', 'wait 2s', 'back', 'deposit #2000 7');
  const before = fingerprint(op.state);
  expect(fingerprint(op.do('wait', 'back').state)).toEqual(before);
  expect(op.nowNs).toBe(0);
  expect(op.words('HUB', 0x2000)).toEqual([7]);
});
