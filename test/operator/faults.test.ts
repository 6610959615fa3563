import { describe, expect, test } from 'vitest';
import { FAULTS } from '../../src/operator/faults/catalogue.js';
import { OBSERVE, operate } from '../support/operator.js';

const atWork = () => operate().do(OBSERVE, 'wait 11ms');

test('each fault has a name of its own, which no command has', () => {
  const names = FAULTS.map(({ name }) => name);
  const { byName } = operate().session;
  expect([...new Set(names)]).toEqual(names);
  expect(names.filter((name) => byName.has(name))).toEqual([]);
});

describe.each(FAULTS)('$name', (fault) => {
  test('has places on a site at work, each with a label of its own', () => {
    const labels = fault.places(atWork().state).map((place) => fault.label(place));
    expect(labels).not.toEqual([]);
    expect([...new Set(labels)]).toEqual(labels);
  });

  test('acts on the site at each of its places', () => {
    for (const place of fault.places(atWork().state)) {
      const operator = atWork();
      const acted = [];
      operator.session.afterCommand.add((command) => command.acted && acted.push(command.asTyped()));
      operator.do(...fault.commands(place));
      expect(acted).toEqual(fault.commands(place));
    }
  });
});

test.each(FAULTS.filter((fault) => 'reverse' in fault))(
  '$name is not offered where it has struck, until it is reversed',
  (fault) => {
    const operator = atWork();
    const [place] = fault.places(operator.state);
    expect(fault.places(operator.do(...fault.commands(place)).state)).not.toContainEqual(place);
    expect(fault.places(operator.do(fault.reverse(place)).state)).toContainEqual(place);
  },
);
