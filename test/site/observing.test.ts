import { expect, test } from 'vitest';
import { bytesToWords } from '../../src/base/bytes.js';
import { itemsFrom } from '../../src/base/roll.js';
import { operate } from '../support/operator.js';

const observing = () => operate().do('do scenarios/observing.mlk');

test('after ten minutes the site is healthy, the rate is 19.2 a second, and every sum on tape is right', () => {
  const op = observing().do('wait 600.04s');
  expect(op.kinds).toEqual([]);
  expect(op.of('warning')).toEqual([]);
  expect(op.of('dmp', { cpu: 'CORA' })).toHaveLength(11_520);
  expect(op.of('dmp', { cpu: 'CORBIN' })).toHaveLength(11_520);
  const tape = op.cpu('BOSS').devices.find(({ name }) => name === 'MT1').medium.items;
  const expected = Array.from({ length: 60 }, (_, record) => {
    const ticks = Array.from({ length: 192 }, (_, at) => 192 * record + at + 1);
    const sum = (channel) =>
      ticks.reduce((total, tick) => total + (tick + channel) + (2 * tick + channel), 0) % 65_536;
    return [record + 1, ...[1, 2, 3, 4, 5, 6, 7, 8].map(sum)];
  });
  expect([...itemsFrom(tape)].map(bytesToWords)).toEqual(expected);
  expect(op.printed.at(-1)).toBe('RECORDS ON TAPE: 00059');
});

test("aborting LKT traps MONTY's program, while the core-to-core traffic goes on", () => {
  const op = observing().do('wait 12s', 'abort LKT', 'wait 18.04s');
  expect(op.report.findings[0]).toMatchObject({
    kind: 'trapped-node',
    cpu: 'MONTY',
    symptom: expect.stringContaining("MONTY's LOG"),
  });
  expect(op.printed).toHaveLength(2);
  expect(op.of('dmp', { cpu: 'CORA' })).toHaveLength(576);
  expect(op.cpuReports.BOSS.devices.MT1.position).toBe(3);
});
