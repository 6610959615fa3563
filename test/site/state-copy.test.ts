import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { copyState, discardState } from '../../src/site/checkpoint.js';
import { readSnapshot } from '../../src/site/snapshot.js';
import { OBSERVE, operate } from '../support/operator.js';
import { fingerprint } from '../support/state.js';

/** The path of each object that the two have in common, and that could be changed through either. */
function sharedParts(a, b, path = 'state') {
  if (typeof a !== 'object' || a === null || Object.isFrozen(a)) return [];
  if (a === b) return [path];
  if (a instanceof Uint16Array) return [];
  return Object.keys(a).flatMap((key) => sharedParts(a[key], b[key], `${path}.${key}`));
}

const TROUBLED = [
  OBSERVE,
  'wait 100ms',
  'type TY "AHEAD"',
  'MONTY: write DA "SECTOR"',
  'fail MONTY.LK1 word 20 1',
  'offline LP',
  ...Array(12).fill('MONTY: write LP "WAITS" quick'),
  'CORA: write MT2 "MOVING" quick',
  'wait 200us',
  'halt CORA',
  'CORBIN: deposit PDT.LK1+2 9',
  'wait 100ms',
];

test.each([
  ['a new site', () => operate().state],
  ['a site in trouble', () => operate().do(...TROUBLED).state],
  ['a restored site', () => readSnapshot(readFileSync('test/fixtures/snapshots-v1/running.snap'), 'f').state],
])('a copy of %s is equal to it, and shares nothing that can change', (_, make) => {
  const state = make();
  const copy = copyState(state);
  const withoutCores = (each) => ({ ...each, cpus: each.cpus.map((cpu) => ({ ...cpu, core: null })) });
  expect(withoutCores(copy)).toEqual(withoutCores(state));
  expect(
    copy.cpus.map(({ core }, at) =>
      Buffer.compare(Buffer.from(core.buffer), Buffer.from(state.cpus[at].core.buffer)),
    ),
  ).toEqual([0, 0, 0, 0]);
  expect(sharedParts(state, copy)).toEqual([]);
});

test('a state that has been discarded cannot be copied, and a site that reuses its cores is as new', () => {
  const fresh = fingerprint(operate().state);
  const used = copyState(operate().do(...TROUBLED, 'deposit #FFFF 1').state);
  discardState(used);
  expect(() => copyState(used)).toThrow(/discarded/);
  expect(fingerprint(operate().state)).toBe(fresh);
});
