// Draws one of the faults in DRAWN, to strike the work that a drill's own set-up has left running. The seed
// decides which fault. Places and moments are then tried on a copy of the site, until one stops some of the work.
//
// A seed must draw the same in every release, so none of the numbers here may change, nor the list of faults.
import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import type { SiteSpec } from '../../link/spec.js';
import { COMMANDS } from '../../operator/commands/table.js';
import type { Fault } from '../../operator/faults/fault.js';
import { runScript, type Script } from '../../operator/language/interpreter.js';
import { trialSeat } from '../../operator/planning/fork.js';
import { isOutage, troublesOf, withExplained } from '../../recovery/outages.js';
import { copyState } from '../../site/checkpoint.js';
import { runUntil } from '../../site/running.js';
import { newState, type SiteState } from '../../site/state.js';
import { Random } from '../random.js';
import { type Drill, type Exercise, originOf } from './drill.js';
import * as catalogue from '../../operator/faults/catalogue.js';

const DRAWN: readonly Fault[] = [
  catalogue.abortLkt,
  catalogue.restartLkt,
  catalogue.clearCpu,
  catalogue.restartCpu,
  catalogue.damageTable,
  catalogue.stuckLine,
  catalogue.garbledWord,
  catalogue.failingDevice,
  catalogue.abortTask,
  catalogue.pullCable,
  catalogue.haltCpu,
  catalogue.takeOffline,
];

/** The fault strikes within this time of the set-up, in which each program of the observing site has used its link. */
const STRIKES_WITHIN_NS = 6 * SECOND;
/**
 * The operator always takes over this long after the set-up, so that the clock gives nothing away. By then the
 * observing site's slowest watchdogs have had the time to notice a fault.
 */
const TAKE_OVER_AFTER_NS = 18 * SECOND;
/** Long enough for LKT to take a request in hand, and far shorter than any device takes over one. */
const INTO_A_REQUEST_NS = 1_000_000;
/** Most faults do harm at any place that is in use. One that has missed this often is given up for the next. */
const MOST_TRIES = 16;

type Drawn = Pick<Exercise<number>, 'faults' | 'cause'>;

/**
 * The faults in the order in which a seed tries them. In each block of twelve seeds, every fault comes first once. The
 * rest are to fall back on.
 */
function faultsFor(seed: number): Fault[] {
  const order = new Random(Math.floor(seed / DRAWN.length)).shuffled(DRAWN);
  const first = seed % DRAWN.length;
  return [...order.slice(first), ...order.slice(0, first)];
}

/** The times at which some LKT is serving a request. They are rare, and some faults do harm at no other. */
function* timesInRequests(start: SiteState): Job<number[]> {
  const { site } = trialSeat(copyState(start), COMMANDS).session;
  const times: number[] = [];
  site.watchWithoutHandshakes((event) => {
    if (event.type === 'slot' && event.change === 'filled') times.push(event.t + INTO_A_REQUEST_NS);
  });
  yield* runUntil(site, site.nowNs + STRIKES_WITHIN_NS);
  return times;
}

/** Undefined if the fault has no place at that time, or if the work goes on regardless. */
function* tryFault(
  fault: Fault,
  start: SiteState,
  atNs: number,
  random: Random,
  file: string,
): Job<Drawn | undefined> {
  const seat = trialSeat(copyState(start), COMMANDS);
  const { site } = seat.session;
  const startNs = site.nowNs;
  yield* runUntil(site, atNs);
  const places = fault.places(site.state);
  if (places.length === 0) return undefined;
  const place = random.pick(places);
  const script = { file, lines: [...fault.commands(place), `wait ${startNs + TAKE_OVER_AFTER_NS - atNs}ns`] };
  yield* runScript(seat, script);
  if (!withExplained(troublesOf(site.state)).some(isOutage)) return undefined;
  return { faults: [{ after: { unit: 'ns', amount: atNs - startNs }, script }], cause: fault.cause(place) };
}

export function* drawFault(drill: Drill, setup: Script, spec: SiteSpec, seed: number): Job<Drawn> {
  const { file } = drill;
  const seat = trialSeat(newState(spec), COMMANDS);
  yield* runScript(seat, setup, originOf(drill));
  const { state: start, nowNs } = seat.session.site;
  const random = new Random(seed);
  const inRequests = yield* timesInRequests(start);
  for (const fault of faultsFor(seed))
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const atNs =
        inRequests.length > 0 && random.percent(50)
          ? random.pick(inRequests)
          : nowNs + random.between(SECOND, STRIKES_WITHIN_NS);
      const drawn = yield* tryFault(fault, start, atNs, random, file);
      if (drawn) return drawn;
    }
  throw new InputError({
    file,
    line: setup.firstLine ?? 1,
    message: 'no fault can be drawn that stops any work: the set-up must leave programs running',
  });
}
