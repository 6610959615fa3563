// What earlier releases wrote, frozen. These must go on passing unchanged.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { createSite } from '../../src/cli/api.js';
import { operate } from '../support/operator.js';

const fixture = (name) => readFileSync(`test/fixtures/${name}`, 'utf8');
/** Sentences meant for people may be reworded. */
const facts = (json) =>
  JSON.parse(json, (key, value) =>
    ['message', 'medium', 'refusal', 'cause', 'remedy'].includes(key) ? undefined : value,
  );
const events = (name) => fixture(name).split('\n').filter(Boolean).map(facts);
/** A later release may log new types of event between these. */
const ofTypesIn = (frozen, logged) =>
  logged.filter(({ type }) => frozen.some((event) => event.type === type));

const SNAPSHOTS = [
  ['snapshot-v1', 'snapshot-v1-after'],
  ...readdirSync('test/fixtures', { recursive: true })
    .flatMap((name) => /^(snapshots-v\d+.*)\.snap$/.exec(name)?.[1] ?? [])
    .map((name) => [name, name]),
];

test.each(SNAPSHOTS)('%s opens whole, and goes on as it did', (snapshot, after) => {
  const op = operate().do(`restore "${resolve(`test/fixtures/${snapshot}.snap`)}"`, fixture(`${after}.mlk`));
  const frozen = events(`${after}.jsonl`);
  expect(ofTypesIn(frozen, op.events)).toMatchObject(frozen);
  expect(op.report).toMatchObject(facts(fixture(`${after}.json`)));
});

test('a restored state has the shape of a fresh one', () => {
  const shape = (value) => Object.keys(value).sort();
  const parts = (state) => {
    const [cpu] = state.cpus;
    return [
      state,
      state.spec,
      state.cables[0],
      cpu,
      cpu.tables,
      cpu.tasks[0],
      cpu.ports[0],
      cpu.devices[0],
      cpu.devices[0].medium,
    ].map(shape);
  };
  expect(parts(operate().do('restore test/fixtures/snapshot-v1.snap').state)).toEqual(parts(operate().state));
});

test('a script gives the trace that it gave', () => {
  const site = createSite({ folder: 'test/fixtures' });
  const logged = [];
  const unwatch = site.watch((event) => logged.push(event));
  site.run('do trace-v1.mlk');
  unwatch();
  site.run('write LP "UNHEARD"');
  const frozen = events('trace-v1.jsonl');
  expect(ofTypesIn(frozen, logged)).toMatchObject(frozen);
});
