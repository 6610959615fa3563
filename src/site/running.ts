// Letting time pass: to a time, or for a number of moments.
import type { Job } from '../base/job.js';
import { MS, SECOND } from '../base/time.js';
import { nextActionNs } from '../hardware/clock.js';
import type { Site } from './site.js';

/** Of the order of a millisecond of real time, so that a long job does not keep a key waiting. */
const EFFORT_PER_YIELD = 2000;
/** Programs may compute for ever without logging anything. */
const STEP_PATIENCE_NS = 100 * SECOND;

/**
 * Starts the clock after any breakpoint. In the past, only stepping follows the old future; waiting starts a new
 * one. Returns a test of whether enough work has been done to yield.
 */
export function startClock(site: Site, stepping = false): () => boolean {
  site.stoppedBy = undefined;
  if (stepping) site.markPlace();
  else site.history?.abandonFuture(site.quickState);
  let mark = site.effort;
  return () => {
    if (site.effort - mark < EFFORT_PER_YIELD) return false;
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
export function advancePatiently(site: Site, sinceNs: number, patienceNs: number): boolean {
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
 * It looks after each instant in which something happens or a watchdog runs out, and every millisecond while a program
 * computes.
 */
export function* runUntilSo(site: Site, isSo: () => boolean, untilNs: number): Job {
  const due = startClock(site);
  while (!isSo() && site.nowNs < untilNs && !site.stoppedBy) {
    const nextNs = site.isComputing ? site.nowNs + MS : nextActionNs(site.quickState.clock);
    site.advance(Math.min(untilNs, nextNs, site.nextOverdueNs));
    site.finishInstant();
    if (due()) yield;
  }
}
