import { describe, expect, test } from 'vitest';

import { allDrills } from '../../src/rehearsal/drill/library.js';
import { debrief, grade, play, prepare, seeds } from '../support/drills.js';

const SEEDS = { mystery: 10, 'night-shift': 4, 'bring-back': 2, 'failing-drive': 1, 'call-out': 3 };

describe.each(allDrills(expect.unreachable).map(({ name }) => name))('%s', (name) => {
  test.each(seeds(SEEDS[name] ?? 5))('with seed %i is passed by the model answer', (seed) => {
    expect(prepare(name, seed).model().missed).toEqual([]);
  });

  test.each(seeds(SEEDS[name] ?? 5))('with seed %i is failed by doing nothing', (seed) => {
    const { setting, spec } = prepare(name, seed);
    expect(play(setting, spec, '').missed).not.toEqual([]);
  });

  test('has a debrief that calls the model answer a pass', () => {
    expect(grade(name)).toMatchObject({ drill: name, passed: true });
  });
});

test('night-shift gives the records missed and the time out of service, against the plan', () => {
  const { spec, model: played } = prepare('night-shift');
  // This debrief plays the model answer for itself, as the product's does.
  const model = debrief(played().attempt, spec, true);
  const idle = grade('night-shift', '');
  expect(idle.modelShift).toEqual(model.shift);
  expect(model.modelShift).toEqual(model.shift);
  expect(idle.shift?.recordsMissed).toBeGreaterThan(model.shift?.recordsMissed ?? Infinity);
  expect(idle.shift?.outOfServiceNs).toBeGreaterThan(10 * (model.shift?.outOfServiceNs ?? Infinity));
});
