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

/** How often a busy site is asked whether the requests awaited are stuck. */
const STEPS_PER_INQUIRY = 256;

/** A request that is not stuck can still be kept off its link for ever by a master that is never idle. */
const PATIENCE_NS = 600 * SECOND;

export const SETTLING_SECONDS = 5;

/** What `settle` does, as commands. */
export const SETTLING_SCRIPT = ['wait', `wait ${SETTLING_SECONDS}s`];

/**
 * Runs whole instants until `open` is 0 or `stuck` says so. Returns false if it gave up instead, because nothing
 * that was awaited had ended for a very long time.
 */
function* runWhileOpen(site: Site, open: () => number, stuck: () => boolean): Job<boolean> {
  const due = startClock(site);
  let left = open();
  let sinceNs = site.nowNs;
  let inquiry = -Infinity;
  while (left > 0 && site.pending && !site.stoppedBy) {
    const { clock, steps, tickets } = site.quickState;
    const lull = nextActionNs(clock) - clock.nowNs > TIMING.passNs;
    if (steps - inquiry >= (lull ? 1 : STEPS_PER_INQUIRY)) {
      if (stuck()) break;
      inquiry = steps;
    }
    if (!advancePatiently(site, sinceNs, PATIENCE_NS)) return false;
    site.finishInstant();
    const now = open();
    if (now !== left || site.quickState.tickets !== tickets) sinceNs = site.nowNs;
    left = now;
    if (!due()) continue;
    yield;
    left = open();
  }
  return true;
}

/** `ticket` is the request now awaited, or undefined once there is none. Returns why that is stuck, if it is. */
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
  const patient = yield* runWhileOpen(
    site,
    () => (awaited() === undefined ? 0 : 1),
    () => obstacle() !== undefined,
  );
  if (awaited() === undefined || site.stoppedBy) return undefined;
  if (!patient && !site.atRest)
    return `other traffic has kept it waiting for ${PATIENCE_NS / SECOND} seconds`;
  return obstacle()?.text ?? 'nothing is left to happen that could end it';
}

/** A wait-mode REX. */
export function awaitRequest(site: Site, cpu: number, task: number, id: number): Job<string | undefined> {
  return awaitTicket(site, cpu, task, (owner) => (isOpen(owner, task, id) ? id : undefined));
}

export function awaitCopy(site: Site, cpu: number, id: number): Job<string | undefined> {
  return awaitTicket(site, cpu, OP, ({ copies }) => copies.find((copy) => copy.id === id)?.ticket);
}

/** A bare `wait`: until each of the operator's requests has ended or is stuck. */
export function* awaitAll(site: Site): Job {
  yield* runWhileOpen(
    site,
    () => site.quickState.cpus.reduce((sum, cpu) => sum + openRequests(cpu), 0),
    () => site.quickState.cpus.every((cpu) => allRequestsStuck(site.quickState, cpu)),
  );
}

export function* settle(site: Site): Job {
  yield* awaitAll(site);
  yield* runUntil(site, site.nowNs + SETTLING_SECONDS * SECOND);
}
