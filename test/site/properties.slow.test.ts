import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SERVICE_NAMES } from '../../src/max/services.js';
import { operate } from '../support/operator.js';

const SEEDED = { seed: 118, numRuns: 60 };
const text = fc.stringMatching(/^[A-Z0-9]{1,60}$/);

/** A request for one of BOSS's devices, as [device, command]. */
const request = fc
  .constantFrom('MT1', 'MT1', 'DA', 'LP', 'CR')
  .chain((device) =>
    fc
      .tuple(
        fc.oneof(fc.constantFrom('read', 'write'), fc.constantFrom(...SERVICE_NAMES)),
        text,
        fc.nat(256),
        fc.nat(3),
      )
      .map(
        ([service, words, count, position]) =>
          `${service} ${device} ${{ write: `"${words}"`, read: count }[service] ?? ''} position=${position}`,
      ),
  );
const noise = fc.constantFrom(
  'BOSS: write SY "BACK" quick',
  'BOSS: write COR count=300 array=BUF quick',
  'BOSS: read COS 64 array=BUF quick',
  'MONTY: read COR 100 array=BUF quick',
  'CORBIN: write MT2 "OTHER" quick',
  'wait 30us',
  'wait 170us',
  'wait 20ms',
);
const traffic = fc.array(fc.tuple(request, fc.array(noise, { maxLength: 3 })), {
  minLength: 1,
  maxLength: 25,
  size: 'max',
});

const remotely = (cpu, plan) =>
  operate().do(...plan.flatMap(([command, others]) => [`${cpu}: ${command} quick`, ...others]), 'wait');

function outcomes(op, cpu, file) {
  return op.results
    .filter((result) => result.cpu === cpu && result.file === file)
    .map(({ service, status, length, position, data }) => ({ service, status, length, position, data }));
}

test('under random two-way traffic, a remote device gives the same data and status as a local one', () => {
  fc.assert(
    fc.property(fc.constantFrom('MONTY', 'CORA'), traffic, (cpu, plan) => {
      const local = operate().do(...plan.map(([command]) => command));
      const remote = remotely(cpu, plan);
      for (const file of ['MT1', 'DA', 'LP', 'CR'])
        expect(outcomes(remote, cpu, file)).toEqual(outcomes(local, 'BOSS', file));
    }),
    SEEDED,
  );
});

test('every node comes home once, and no slot, buffer or core leaks', () => {
  const fresh = operate();
  const freshReports = fresh.cpuReports;
  fc.assert(
    fc.property(fc.constantFrom('MONTY', 'CORA'), traffic, (cpu, plan) => {
      const op = remotely(cpu, plan).do('wait 1ms');
      const out = new Set();
      for (const { type, cpu: owner, node } of op.events) {
        if (type === 'rex') expect(out.size).toBe(out.add(`${owner} ${node}`).size - 1);
        if (type === 'complete')
          expect(out.delete(`${owner} ${node}`), `${owner}'s node ${node} was out`).toBe(true);
      }
      expect(out.size).toBe(0);
      expect(op.kinds).toEqual([]);
      for (const [name, { tasks, links }] of Object.entries(op.cpuReports)) {
        expect({ tasks, links }).toMatchObject({
          tasks: freshReports[name].tasks,
          links: freshReports[name].links,
        });
        for (const controller of Object.keys(links)) expect(op.pdt(name, 13, controller)).toBe(0);
        expect(op.cpu(name).free).toEqual(fresh.cpu(name).free);
      }
    }),
    SEEDED,
  );
});

test('any deposit in the tables, at any moment, stops at worst a CPU, and a clear mends it', () => {
  const deposit = fc.tuple(
    fc.constantFrom('BOSS', 'MONTY', 'CORA'),
    fc.oneof(fc.integer({ min: 0x100, max: 0x140 }), fc.integer({ min: 0x100, max: 0xa00 })),
    fc.oneof(fc.nat(12), fc.nat(0xffff)),
    fc.nat(12),
  );
  fc.assert(
    fc.property(
      traffic,
      fc.array(deposit, { minLength: 1, maxLength: 12, size: 'max' }),
      (plan, deposits) => {
        const op = operate().do(
          ...plan.flatMap(([command], at) => `${at % 2 ? 'MONTY' : 'CORA'}: ${command} quick`),
        );
        for (const [cpu, address, word, moments] of deposits) {
          op.do(
            `step ${moments}`,
            `${cpu}: deposit ${address} ${word}`,
            'show cpus',
            'show map',
            `${cpu}: show nodes`,
            `${cpu}: show routes`,
          );
        }
        op.do('wait', 'wait 1s', 'show', 'clear all', 'run all', 'MONTY: write LP "MENDED"');
        expect(op.last.status).toBe(0);
        expect(op.kinds).toEqual([]);
      },
    ),
    { ...SEEDED, numRuns: 100 },
  );
});
