// The ways to let time pass. Each is a generator that yields now and then, so that whoever drives it can keep a
// screen or a signal handler alive. Where it yields has no effect on the result.
import { nextActionNs } from '../hardware/clock.js';
import { SECOND, TIMING } from '../hardware/timing.js';
import { isOpen, openRequests } from './desk.js';
import { deskIsStuck, type Obstacle, requestObstacle } from './diagnosis/obstacles.js';
import type { Site } from './site.js';

export type Job<Result = void> = Generator<void, Result>;

/** About a millisecond of the host's time. */
const WORK_PER_YIELD = 2000;
/** How often a busy site is asked whether the requests awaited are stuck. */
const STEPS_PER_INQUIRY = 256;
/** A request that is not stuck can still be kept off its link for ever by a master that is never idle. */
export const PATIENCE_NS = 600 * SECOND;
/** Programs may compute for ever without logging anything. */
export const STEP_PATIENCE_NS = 100 * SECOND;
const SETTLING_NS = 5 * SECOND;

export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const { done, value } = job.next();
    if (done) return value;
  }
}

/** Runs to `untilNs`, or until `stop` says so after some step. */
export function* runUntil(site: Site, untilNs: number, stop?: () => boolean): Job {
  for (let work = 1; site.nowNs <= untilNs && site.advance(untilNs) && !stop?.(); work++) {
    if (work % WORK_PER_YIELD === 0) yield;
  }
}

/** Returns how many moments there were, which is fewer than asked if the site fell quiet. */
export function* runMoments(site: Site, count: number): Job<number> {
  let taken = 0;
  for (let work = 1; taken < count && site.pending; work++) {
    const { moments } = site.state;
    yield* runUntil(site, site.nowNs + STEP_PATIENCE_NS, () => site.state.moments > moments || !site.pending);
    if (site.state.moments === moments && site.pending && !site.state.cpus.some(hasWorkingDevice)) break;
    taken += site.state.moments - moments;
    if (work % WORK_PER_YIELD === 0) yield;
  }
  return taken;
}

function hasWorkingDevice(cpu: Site['state']['cpus'][number]): boolean {
  return cpu.state === 'running' && cpu.devices.some(({ working }) => working);
}

/**
 * Runs whole instants until `open` is 0 or `stuck` says so. Returns false if it gave up instead, because nothing
 * that was awaited had ended for a very long time.
 */
function* runWhileOpen(site: Site, open: () => number, stuck: () => boolean): Job<boolean> {
  let left = open();
  let progressNs = site.nowNs;
  let inquiry = site.state.steps;
  for (let work = 1; left > 0 && site.pending; work++) {
    const { clock, steps } = site.state;
    const nextNs = nextActionNs(clock);
    if (nextNs - clock.nowNs > TIMING.passNs || steps >= inquiry + STEPS_PER_INQUIRY) {
      if (stuck()) break;
      inquiry = steps;
    }
    const untilNs = nextNs;
    while (site.advance(untilNs));
    const now = open();
    if (now !== left || site.state.cpus.some(hasWorkingDevice)) progressNs = site.nowNs;
    else if (site.nowNs - progressNs > PATIENCE_NS) return false;
    left = now;
    if (work % WORK_PER_YIELD === 0) yield;
  }
  return true;
}

/** A wait-mode REX. Returns why it is stuck, or undefined once it has ended. */
export function* awaitRequest(site: Site, cpu: number, task: number, id: number): Job<string | undefined> {
  const open = (): number => (isOpen(site.state.cpus[cpu], task, id) ? 1 : 0);
  const obstacle = (): Obstacle | undefined => requestObstacle(site.state, site.state.cpus[cpu], task, id);
  const patient = yield* runWhileOpen(site, open, () => obstacle() !== undefined);
  if (!open()) return undefined;
  if (!patient) return `other traffic has kept it waiting for ${PATIENCE_NS / SECOND} seconds`;
  return obstacle()?.text ?? 'nothing is left to happen that could end it';
}

/** A bare `wait`: until each of the operator's requests has ended or is stuck. */
export function* awaitAll(site: Site): Job {
  yield* runWhileOpen(
    site,
    () => site.state.cpus.reduce((sum, cpu) => sum + openRequests(cpu), 0),
    () => site.state.cpus.every((cpu) => deskIsStuck(site.state, cpu)),
  );
}

export function* settle(site: Site): Job {
  yield* awaitAll(site);
  yield* runUntil(site, site.nowNs + SETTLING_NS);
}
