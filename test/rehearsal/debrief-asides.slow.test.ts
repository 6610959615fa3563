import { expect, test } from 'vitest';
import { grade } from '../support/drills.js';

test('a debrief says which fault raised no alarm, and why one start cured three programs', () => {
  const why = grade('night-shift', undefined, 37043).why.join('\n');
  expect(why).toMatch(/CORA's program and CORBIN's program failed only .* that BOSS's SUM names/);
  expect(why).toContain("BOSS's MT1 was taken offline, but raised no alarm");
  expect(why).not.toContain('BOSS-CORBIN was unplugged, but');
});
