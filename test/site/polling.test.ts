import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';

const word3 = operate().address('BOSS', 'PDT.LK1') + 2;

test.each([
  ['directly', ` LDM,3 ${word3}`],
  ['through an index', ' LDM,3,1 #2000'],
  ['through a pointer', ' LDX,3,2'],
])('a program that polls a PDT %s sees the grant as it is made', (_, load) => {
  const poll = [
    ` LDI,1 ${word3 + 0xe000}`,
    ` LDI,2 ${word3}`,
    `L${load}`,
    ' TRRB,3,3 OUT',
    ' HOP L',
    'OUT REX,#12',
  ];
  const op = operate({ files: { 'p.asm': poll.join('\n') } });
  op.do('load p.asm', 'wait 1ms', 'MONTY: write COR "X" array=BUF', 'wait 1ms');
  const [grant] = op.of('select', { step: 'grant' });
  const [end] = op.of('task', { change: 'ended' });
  expect(op.cpuReports.BOSS.registers[3]).toBe(6);
  expect(end.t - grant.t).toBeLessThan(20_000);
});
