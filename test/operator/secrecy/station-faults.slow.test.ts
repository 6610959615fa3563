import { expect, test } from 'vitest';
import { faultsFor } from '../../../src/operator/views/station.js';
import { operate } from '../../support/operator.js';

test("a fault from the station's list always takes effect, and the plan cures it", () => {
  const observing = () => operate().do('do observing', 'wait 100ms');
  for (const { commands } of faultsFor(observing().session.site).flatMap(({ places }) => places)) {
    const host = observing().do(...commands.map((command) => `inject ${command}`), 'wait 100ms');
    expect(host.session.injections.struck, commands.join()).toHaveLength(commands.length);
    host.do('recover', 'expect working');
  }
});
