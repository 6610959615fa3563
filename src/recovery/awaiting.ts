// Letting time pass until the operator's requests have ended, or are known to be stuck.
import type { Job } from '../base/job.js';
import { SECOND } from '../base/time.js';
import { nextActionNs } from '../hardware/clock.js';
import { TIMING } from '../hardware/timing.js';
import { OP } from '../max/cpu.js';
import { isOpen, openRequests } from '../site/requests.js';
import { advancePatiently, runUntil, startClock } from '../site/running.js';
import type { Site } from '../site/site.js';
import type { SiteCpu } from '../site/state.js';
import { allRequestsStuck, type Obstacle, requestObstacle } from './obstacles.js';

/**
 * How many clock actions a busy site takes between two checks of whether the awaited requests are stuck. A check
 * follows every node, so checking more often slows each wait, and checking less often lets a stuck one run on for
 * longer.
 */
const STEPS_PER_CHECK = 256;

/**
 * How long a wait goes on while none of its requests ends. It needs a limit because a request that is not stuck can
 * still be kept off its link for ever, by a master that is never idle.
 */
export const PATIENCE_NS = 600 * SECOND;

/** How long `settle` lets the programs run once the operator's requests have ended, so that late harm can show. */
export const SETTLING_SECONDS = 5;

/** What `settle` does, as commands. */
export const SETTLING_SCRIPT = ['wait', `wait ${SETTLING_SECONDS}s`];

/**
 * Runs whole instants until `open` is 0 or `stuck` says so. Returns false if it gave up instead, because nothing
 * that was awaited had ended for a very long time.
 */
function* runWhileOpen(site: Site, open: () => number, stuck: () => boolean): Job<boolean> {
  const shouldYield = startClock(site);
  let left = open();
  let sinceNs = site.nowNs;
  let checkedAtStep = -Infinity;
  while (left > 0 && site.pending && !site.stoppedBy) {
    const { clock, steps, tickets } = site.quickState;
    const isLull = nextActionNs(clock) - clock.nowNs > TIMING.passNs;
    if (steps - checkedAtStep >= (isLull ? 1 : STEPS_PER_CHECK)) {
      if (stuck()) break;
      checkedAtStep = steps;
    }
    if (!advancePatiently(site, sinceNs, PATIENCE_NS)) return false;
    site.finishInstant();
    const stillOpen = open();
    if (stillOpen !== left || site.quickState.tickets !== tickets) sinceNs = site.nowNs;
    left = stillOpen;
    if (!shouldYield()) continue;
    yield;
    left = open();
  }
  return true;
}

/**
 * `ticket` gives the id of the request to wait for, or undefined once there is none. Returns why it is stuck, if it
 * is.
 */
function* awaitTicket(
  site: Site,
  cpu: number,
  task: number,
  ticket: (cpu: SiteCpu) => number | undefined,
): Job<string | undefined> {
  // The site may have been replaced by a snapshot in the meantime.
  const awaited = (): number | undefined => site.quickState.cpus[cpu] && ticket(site.quickState.cpus[cpu]);
  const obstacle = (): Obstacle | undefined =>
    requestObstacle(site.quickState, site.quickState.cpus[cpu], task, awaited() ?? 0);
  const gaveUp = !(yield* runWhileOpen(
    site,
    () => (awaited() === undefined ? 0 : 1),
    () => obstacle() !== undefined,
  ));
  if (awaited() === undefined || site.stoppedBy) return undefined;
  if (gaveUp && !site.atRest) return `other traffic has kept it waiting for ${PATIENCE_NS / SECOND} seconds`;
  return obstacle()?.text ?? 'nothing is left to happen that could end it';
}

/** Waits as a REX without quick return does. Returns why the request is stuck, if it is. */
export function awaitRequest(site: Site, cpu: number, task: number, id: number): Job<string | undefined> {
  return awaitTicket(site, cpu, task, (owner) => (isOpen(owner, task, id) ? id : undefined));
}

/** Waits for each request of a `copy` in turn. Returns why one is stuck, if it is. */
export function awaitCopy(site: Site, cpu: number, id: number): Job<string | undefined> {
  return awaitTicket(site, cpu, OP, ({ copies }) => copies.find((copy) => copy.id === id)?.ticket);
}

/** Does what a bare `wait` does: runs until each of the operator's requests has ended or is stuck. */
export function* awaitAll(site: Site): Job {
  yield* runWhileOpen(
    site,
    () => site.quickState.cpus.reduce((sum, cpu) => sum + openRequests(cpu), 0),
    () => site.quickState.cpus.every((cpu) => allRequestsStuck(site.quickState, cpu)),
  );
}

/** Lets a site come to the state by which a drill or a sweep judges it. */
export function* settle(site: Site): Job {
  yield* awaitAll(site);
  yield* runUntil(site, site.nowNs + SETTLING_SECONDS * SECOND);
}
