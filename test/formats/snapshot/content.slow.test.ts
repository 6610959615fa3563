// Behind the checksum: content that is sealed properly, and makes no sense.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/problem.js';
import { openSnapshot, sealSnapshot } from '../../../src/formats/snapshot/envelope.js';
import { SNAPSHOT_VERSION } from '../../../src/formats/snapshot/versions.js';
import { readSnapshot, snapshotIn, writeSnapshot } from '../../../src/site/snapshot.js';
import { operate, refusal } from '../../support/operator.js';
import { fingerprint } from '../../support/state.js';

const FOLDER = 'test/fixtures/snapshots-v1';
const snapshotsIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.snap'))
    .map((name) => readFileSync(`${folder}/${name}`));
const OLD = snapshotsIn(FOLDER);
const savedAgain = (bytes) => Buffer.concat(writeSnapshot(readSnapshot(bytes, 'f')));
const contentOf = (bytes) => openSnapshot(bytes, 'f', SNAPSHOT_VERSION).content;
const read = (version, content) => readSnapshot(Buffer.concat(sealSnapshot(version, content)), 'f');

/** Every place in the content, but only the first few items of a long list. */
function placesIn(value) {
  if (typeof value !== 'object' || value === null || value instanceof Uint16Array) return [];
  return Object.keys(value)
    .slice(0, Array.isArray(value) ? 4 : undefined)
    .flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

/** `structuredClone` would also copy each string, and a disk is thousands of them. */
function copyOf(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint16Array) return value.slice();
  if (Array.isArray(value)) return value.map(copyOf);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copyOf(each)]));
}

const ODD = [
  null,
  -1,
  0,
  1,
  2,
  7,
  15,
  300,
  65535,
  2 ** 40,
  0.5,
  NaN,
  '',
  'LKT',
  'ready',
  '漢',
  true,
  false,
  [],
  {},
];
const EXERCISE = [
  'wait 25ms',
  'show',
  'show nodes',
  'show tasks',
  'show devices',
  'show symbols',
  'run all',
  'wait 5ms',
  'clear all',
  'run all',
  'MONTY: write LP "A" quick',
  'wait 1ms',
];

test.each([
  [1, () => OLD],
  [2, () => snapshotsIn('test/fixtures/snapshots-v2')],
  [SNAPSHOT_VERSION, () => OLD.map(savedAgain)],
])('spoiled content of version %i is refused, or gives a site that runs', (version, files) => {
  const samples = files()
    .map(contentOf)
    .map((content) => ({ content, places: placesIn(content) }));
  const outcomes = { refused: 0, ran: 0 };
  const spoiling = fc.tuple(
    fc.constantFrom(...samples),
    fc.noBias(fc.nat()),
    fc.noBias(fc.constantFrom(...ODD)),
  );
  fc.assert(
    fc.property(spoiling, ([{ content, places }, place, odd]) => {
      const [holder, key] = places[place % places.length];
      const good = holder[key];
      holder[key] = odd;
      try {
        // To seal the content and open it again would only copy it, and takes several times as long.
        const { state } = snapshotIn({ version, content: copyOf(content) }, 'f');
        const op = operate();
        op.session.replaceSite(state);
        outcomes.ran++;
        op.do(...EXERCISE);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^f is damaged: what it holds is not a site \(/);
        outcomes.refused++;
      } finally {
        holder[key] = good;
      }
    }),
    { seed: Number(process.env.SEED ?? 118), numRuns: Number(process.env.RUNS ?? 150), endOnFailure: true },
  );
  expect(Math.min(outcomes.refused, outcomes.ran)).toBeGreaterThan(10);
});

test.each([
  ['an action for no CPU', (saved) => (saved.actions[0].cpu = 9), /a clock action is for a part/],
  ['an action of no kind', (saved) => (saved.actions[0].kind = 4), /actions\.0\.kind is wrong/],
  ['a short core', (saved) => (saved.cpus[1].core = new Uint16Array(9)), /cpus\.1\.core is wrong/],
  ['a lost CPU', (saved) => saved.cpus.pop(), /not the site of its deck/],
  ['no LKT', (saved) => saved.cpus[0].tasks.splice(1, 1), /BOSS's tasks are not those of its deck/],
  ['a reel run off its end', (saved) => (saved.cpus[0].devices[3].medium.at = 5), /BOSS's MT1/],
])('%s is refused by name', (_, spoil, message) => {
  const saved = contentOf(savedAgain(readFileSync(`${FOLDER}/running.snap`)));
  spoil(saved);
  expect(refusal(() => read(SNAPSHOT_VERSION, saved)).message).toMatch(message);
});

test('a migrated snapshot saves and opens again as the same state', () => {
  for (const bytes of OLD)
    expect(fingerprint(readSnapshot(savedAgain(bytes), 'f').state)).toBe(
      fingerprint(readSnapshot(bytes, 'f').state),
    );
});

test('a snapshot of version 2 keeps a lasting UFT, and the work that a clear has lost', () => {
  const op = operate().do(
    'restore test/fixtures/snapshots-v2/work.snap',
    'expect outage program-stopped CORA',
  );
  op.do('recover', 'expect working', 'write uft=D "SIX"');
  expect(op.last.position).toBe(7);
});
