// The ways to let time pass. Each is a generator that yields now and then, so that whoever drives it can keep a
// screen or a signal handler alive. Where it yields has no effect on the result.
import { nextActionNs } from '../hardware/clock.js';
import { SECOND, TIMING } from '../hardware/timing.js';
import { OP } from '../max/cpu.js';
import { allRequestsStuck, type Obstacle, requestObstacle } from '../recovery/obstacles.js';
import { isOpen, openRequests } from './requests.js';
import type { Site } from './site.js';
import type { SiteCpu } from './state.js';

export type Job<Result = void> = Generator<void, Result>;

/** About a millisecond of the host's time. */
const WORK_PER_YIELD = 2000;
/** How often a busy site is asked whether the requests awaited are stuck. */
const STEPS_PER_INQUIRY = 256;
/** A request that is not stuck can still be kept off its link for ever by a master that is never idle. */
const PATIENCE_NS = 600 * SECOND;
/** Programs may compute for ever without logging anything. */
const STEP_PATIENCE_NS = 100 * SECOND;
const SETTLING_SECONDS = 5;
/** What `settle` does, as commands. */
export const SETTLING_SCRIPT = ['wait', `wait ${SETTLING_SECONDS}s`];

export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const { done, value } = job.next();
    if (done) return value;
  }
}

/**
 * Starts the clock after any breakpoint. In the past, only stepping follows the old future; waiting starts a new
 * one. Returns a test of whether enough work has been done to yield.
 */
function startClock(site: Site, stepping = false): () => boolean {
  site.stoppedBy = undefined;
  if (stepping) site.markPlace();
  else site.history?.abandonFuture(site.quickState);
  let mark = site.effort;
  return () => {
    if (site.effort - mark < WORK_PER_YIELD) return false;
    mark = site.effort;
    return true;
  };
}

export function* runUntil(site: Site, untilNs: number): Job {
  const due = startClock(site);
  while (site.nowNs <= untilNs && site.advanceMany(untilNs)) {
    if (!due()) continue;
    site.finishInstant();
    yield;
  }
}

function hasWorkingDevice({ quickState: state }: Site): boolean {
  return state.cpus.some((cpu) => cpu.state === 'running' && cpu.devices.some(({ working }) => working));
}

/** Advances once, unless nothing has come of waiting since `sinceNs`. A device at work is always waited for. */
function advancePatiently(site: Site, sinceNs: number, patienceNs: number): boolean {
  const limitNs = sinceNs + patienceNs;
  if (site.nowNs < limitNs) site.advance(limitNs);
  else if (site.history?.next) site.advance(Infinity);
  else if (hasWorkingDevice(site)) site.advance(nextActionNs(site.quickState.clock));
  else return false;
  return true;
}

/** Returns how many moments there were, which is fewer than asked if the site fell quiet. */
export function* runMoments(site: Site, count: number): Job<number> {
  const due = startClock(site, true);
  let taken = 0;
  for (let sinceNs = site.nowNs; taken < count && site.pending && !site.stoppedBy;) {
    const { moments } = site.quickState;
    if (!advancePatiently(site, sinceNs, STEP_PATIENCE_NS)) break;
    if (site.quickState.moments > moments) [taken, sinceNs] = [taken + 1, site.nowNs];
    if (due()) yield;
  }
  if (!site.stoppedBy) site.finishMoment();
  return taken;
}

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
