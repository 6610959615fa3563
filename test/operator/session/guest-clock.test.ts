import { expect, onTestFinished, test } from 'vitest';
import { runLine } from '../../../src/operator/language/interpreter.js';
import { visit } from '../../support/guests.js';
import { refusal } from '../../support/operator.js';
import { scratch } from '../../support/operator.js';
import { until } from '../../support/until.js';

const HOUR_NS = 3600e9;
const TYPED = { folder: '.', scripted: false, depth: 0 };

test.each(['wait 2400h', 'wait 25h', 'wait until finding lkt-down within 25h'])(
  "a guest's %s is refused before the clock moves",
  (line) => {
    const { host, refused } = visit();
    expect(refused(line)).toContain('24 hours in one visit');
    expect(host.session.site.nowNs).toBe(0);
  },
);

test("a guest's waits add up to a day, each counted once however deep in blocks", () => {
  const { host, refused } = visit();
  expect(refused('repeat', 'repeat 2', 'wait 1h', 'end', 'end')).toContain('24 hours in one visit');
  expect(host.session.site.nowNs).toBe(24 * HOUR_NS);
});

test('a command that names no time is stopped too, and one that only looks still works', () => {
  const { host, seat, give, refused } = visit();
  host.do('do observing');
  seat.guest.passedNs = 24 * HOUR_NS;
  expect(refused('step 1000000000')).toContain('24 hours in one visit');
  give('repeat 2', 'show findings', 'end');
});

test("the later half of the clock is the host's, even at a guest's speed", async () => {
  const { host, give, refused } = visit();
  const { pacer, site } = host.session;
  onTestFinished(() => pacer.stop());
  host.do('wait 1200h');
  expect(refused('wait 1s')).toContain('only the host may move the clock past 50 days');
  host.do('do observing');
  give('speed max');
  pacer.wake();
  await until(() => expect(pacer.speed).toBe(1));
  expect(site.nowNs).toBeLessThan(1201 * HOUR_NS);
});

test("a guest's speed lasts for as long as that guest may move the clock", async () => {
  const { host, give } = visit();
  const { pacer, site } = host.session;
  onTestFinished(() => pacer.stop());
  host.do(`load "${scratch({ nap: 'L LDI,2 60000\n REX,#14\n BRU L' })}/nap"`);
  give('wait 23h', 'speed max');
  pacer.wake();
  await until(() => expect(pacer.speed).toBe(1));
  expect(site.nowNs / HOUR_NS).toBeCloseTo(24, 1);
});

test.each(['wait 1s', 'wait', 'wait until idle', 'gently halt', 'recover'])(
  "a guest's %s does not move a clock that the host has paused",
  (line) => {
    const { host, give, refused } = visit();
    host.do('write LP "A" quick', 'pause');
    give('pause');
    expect(refused(line)).toContain('the host has paused the clock');
    expect(host.session.site.nowNs).toBe(0);
    host.do('go');
    give(line);
  },
);

test("the host's pause stops a wait that has begun", () => {
  const { host, seat } = visit();
  host.do('do observing');
  const job = runLine(seat, 'wait 1h', TYPED);
  job.next();
  const { nowNs } = host.do('pause').session.site;
  expect(refusal(() => job.next()).message).toContain('the host has paused the clock');
  expect(host.session.site.nowNs).toBe(nowNs);
});

test("a guest may wait through a guest's pause, unless they are held to one CPU", () => {
  const free = visit();
  free.give('pause', 'wait 1h');
  expect(free.host.session.site.nowNs).toBe(HOUR_NS);

  const held = visit('CORA');
  held.host.session.pacer.paused = true;
  expect(held.refused('wait 1h')).toContain('the clock is paused');
});

test("a guest cannot wait while the host's briefing holds the clock", () => {
  const { host, refused } = visit();
  host.session.pacer.holders.add(host);
  expect(refused('wait 1s')).toContain('briefing');
});
