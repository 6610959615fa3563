// A delay loop is moved on by arithmetic, which must come to the same as running each turn.
import { expect, test } from 'vitest';
import { operate } from '../support/operator.js';

/** An LDI and a turn of the loop each take two cycles of 800 ns. */
const TURN_NS = 1600;
const delay = (turns) => ` LDI,1 ${turns}\nD SBRB,1,15 $\n REX,#12`;
const endOf = (op, cpu) => op.of('task', { cpu, change: 'ended' })[0]?.t;

test.each([
  [0, 1000],
  [1, 999],
  [TURN_NS, 999],
  [TURN_NS + 1, 998],
  [999 * TURN_NS, 1],
])('%i ns into a loop of 1000 turns, the count stands at %i', (ns, left) => {
  const op = operate({ files: { p: delay(1000) } }).do('load p', `wait ${TURN_NS}ns`, `wait ${ns}ns`);
  expect(op.cpuReports.BOSS.registers[1]).toBe(left);
});

test.each([1, 2, 3, 5000, 0x10000])(
  'a loop of %i turns ends on time, among the traffic of other CPUs',
  (turns) => {
    const op = operate({ files: { p: delay(turns & 0xffff), q: delay(300) } });
    op.do('load p', 'MONTY: load q', 'CORA: write COR "X" array=BUF quick', 'wait 200ms');
    expect([endOf(op, 'BOSS'), endOf(op, 'MONTY')]).toEqual([(turns + 1) * TURN_NS, 301 * TURN_NS]);
  },
);

test("a loop stands where it should when another CPU's call stops the clock", () => {
  const op = operate({ files: { p: delay(5000), q: delay(300) } }).do('load p', 'MONTY: load q');
  op.stepTo('task', { change: 'ended' });
  expect(op.cpuReports.BOSS.registers[1]).toBe(5000 - 300);
});

test('a block from another CPU that overwrites the loop ends it at once', () => {
  const op = operate({ files: { p: delay(60_000) } }).do('load p', 'name HIT P.D');
  op.do('MONTY: deposit BUF #2312', 'MONTY: write COR count=2 buffer=BUF array=HIT', 'wait 1ms');
  const [block] = op.of('dmp');
  expect(endOf(op, 'BOSS') - block.t).toBeLessThan(TURN_NS);
});
