import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sealSnapshot } from '../../../src/formats/snapshot/envelope.js';
import { SNAPSHOT_VERSION } from '../../../src/formats/snapshot/versions.js';
import { CHAIN, operate } from '../../support/operator.js';
import { tape } from '../../support/tapes.js';

const BUSY = [
  `do "${resolve('scenarios/observing.mlk')}"`,
  'attach CR d',
  'cpu MONTY',
  ...Array(10).fill('write MT2 "REC" quick'),
  'BOSS: write SY "HI" quick',
  'read CR quick',
];
const REST = ['write LP "AFTER" quick', 'wait 700ms'];

test('going on from a snapshot gives exactly what going on without it gives, at any moment', () => {
  fc.assert(
    fc.property(fc.nat(300), fc.nat(90_000), (moments, ns) => {
      const first = operate({ files: { d: 'CARD' } }).do(
        ...BUSY,
        `step ${moments}`,
        `wait ${ns}ns`,
        'save s',
      );
      const since = first.events.length;
      const second = operate({ deck: CHAIN }).do(`restore "${join(first.folder, 's')}"`, ...REST);
      first.do(...REST);
      expect(second.events.slice(1)).toEqual(first.events.slice(since));
      expect(second.report).toEqual(first.report);
      const differing = second.state.cpus.filter(
        ({ name, core }) => !Buffer.from(core.buffer).equals(Buffer.from(first.cpu(name).core.buffer)),
      );
      expect(
        differing.map(({ name }) => name),
        'the CPUs whose cores differ',
      ).toEqual([]);
    }),
    { seed: 118, numRuns: 20 },
  );
});

test('restored media are tied to no file, and dump writes them out', () => {
  const op = operate({ files: {} }).do(
    'attach MT1 a.tap',
    'write MT1 "ONE"',
    'save s',
    'write MT1 "TWO"',
    'restore s',
    'write MT1 "OTHER"',
    'dump MT1 b.tap',
    'detach MT1',
  );
  expect(['a.tap', 'b.tap'].map((name) => readFileSync(join(op.folder, name)))).toEqual([
    tape('ONE', 'TWO'),
    tape('ONE', 'OTHER'),
  ]);
});

test.each([
  ['cut off', (bytes) => bytes.subarray(0, -9), /is damaged: it should hold/],
  ['altered', (bytes) => Buffer.from(bytes).fill(7, 500, 503), /checksum is wrong/],
  [
    'newer',
    (bytes) =>
      Buffer.from(
        bytes
          .toString('latin1')
          .replace(`"version":${SNAPSHOT_VERSION}`, `"version":${SNAPSHOT_VERSION + 1}`),
        'latin1',
      ),
    new RegExp(`version ${SNAPSHOT_VERSION + 1} snapshot, from a newer modlink`),
  ],
  ['empty', () => '', /not a modlink snapshot/],
  [
    'of something else',
    () => Buffer.concat(sealSnapshot(1, { state: { cpus: [{}] } })),
    /what it holds is not a site/,
  ],
])('a snapshot that is %s is refused before anything changes', (_, spoil, message) => {
  const op = operate({ files: {} }).do('save s', 'attach LP p', 'write LP "A"');
  writeFileSync(join(op.folder, 'bad'), spoil(readFileSync(join(op.folder, 's'))));
  expect(op.refuses('restore bad').message).toMatch(message);
  op.do('write LP "B"', 'detach LP');
  expect(op.nowNs).toBe(200e6);
  expect(readFileSync(join(op.folder, 'p'), 'utf8')).toBe('A\nB\n');
});

test('a script that replaces the site leaves a CPU of the new one selected, so a snapshot of it opens', () => {
  const op = operate({ files: { 's.mlk': 'card "CPU SOLO,MAX"\nsysgen' } });
  op.do('cpu CORBIN', 'BOSS: do s.mlk', 'save x.snap', 'restore x.snap');
  expect(op.state.cpus[op.seat.selected].name).toBe('SOLO');
});
