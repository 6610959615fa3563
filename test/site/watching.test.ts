// A site does less work while nobody watches its handshakes, which must change nothing else.
import { expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { copyState } from '../../src/site/checkpoint.js';
import { runUntil } from '../../src/site/running.js';
import { Site } from '../../src/site/site.js';
import { operate } from '../support/operator.js';
import { fingerprint } from '../support/state.js';

const HANDSHAKE_TYPES = ['select', 'handler', 'word'];
const queued = operate().do('MONTY: write LP "A" quick').state;

/** Each event that the listener hears in a second, with its serial number. */
function run(watch) {
  const site = new Site(copyState(queued));
  const heard = [];
  site[watch]((event) => heard.push({ serial: site.quickState.events, ...event }));
  finish(runUntil(site, 1e9));
  return { heard, state: fingerprint(site.state) };
}

test('without handshakes, a listener hears every other event under the same serial number', () => {
  const all = run('watch');
  const without = run('watchWithoutHandshakes');
  expect(all.heard.map(({ type }) => type)).toEqual(expect.arrayContaining(['select', 'word', 'complete']));
  expect(without.heard).toEqual(all.heard.filter(({ type }) => !HANDSHAKE_TYPES.includes(type)));
  expect(without.state).toBe(all.state);
});

test('a breakpoint catches a step of a handshake that nobody watches', () => {
  const site = new Site(copyState(queued));
  site.breakpoints.reset(site.state, [{ on: 'event', type: 'word' }]);
  finish(runUntil(site, 1e9));
  expect(site.stoppedBy).toBe('word event on MONTY');
});
