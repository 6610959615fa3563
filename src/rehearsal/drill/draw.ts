// Draws a drill from a site's own deck. The seed first decides what kind of cure the drill is to need. Candidates are
// then tried on a copy of the site, until the recovery plan for one is of that kind.
//
// A seed must draw the same in every release, so none of the numbers here may change.
import { finish, type Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import type { SiteSpec } from '../../link/spec.js';
import { COMMANDS } from '../../operator/commands/table.js';
import { runScript } from '../../operator/language/interpreter.js';
import { planFor, trialSeat } from '../../operator/planning/fork.js';
import type { Seat } from '../../operator/seat/seat.js';
import { troublesAt } from '../../recovery/outages.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { discardState } from '../../site/checkpoint.js';
import { runUntil } from '../../site/running.js';
import { newState } from '../../site/state.js';
import { Random } from '../random.js';
import { type Candidate, Candidates, type Cure } from './candidates.js';
import type { Exercise } from './drill.js';

/** Each block of ten seeds has these, in an order of its own, so that no one habit passes most of them. */
const CURES: Cure[] = [
  ...Array<Cure>(3).fill('wait'),
  ...Array<Cure>(4).fill('clear'),
  ...Array<Cure>(3).fill('wait, then clear'),
];
/** Each candidate costs a plan, and some sites have no perfect one. After this many, the best so far is taken. */
const MOST_CANDIDATES = 60;
/** The operator always takes over at this time, so that the clock gives nothing away. */
const TAKE_OVER_NS = 5 * SECOND;
/** Only the plan's steps are read, so it is proved for less time than one that an operator is given. */
const PROOF_NS = SECOND;

/**
 * How well a candidate suits the cure that the seed calls for. More is better, and `perfect` has both bonuses of
 * `fitOf`.
 */
const FIT = { useless: 0, wrongCure: 1, rightCure: 2, perfect: 4 };

function cureFor(seed: number): Cure {
  return new Random(Math.floor(seed / CURES.length)).shuffled(CURES)[seed % CURES.length];
}

function endsWaitBeforeClearing({ steps }: Plan): boolean {
  const clear = steps.findIndex(({ verb }) => verb === 'clear');
  return (
    steps.slice(0, Math.max(0, clear)).some(({ verb }) => ['plug', 'run', 'online'].includes(verb)) &&
    steps[clear - 1].verb === 'wait'
  );
}

/** The right cure gains one if "clear all" would be a mistake, and one if its steps come in the order called for. */
function fitOf(plan: Plan, cure: Cure, cpuCount: number): number {
  const { steps, clears, unsolved } = plan;
  if (unsolved.length > 0 || steps.length === 0) return FIT.useless;
  if ((cure === 'wait') !== (clears.length === 0)) return FIT.wrongCure;
  // On a site of two CPUs, clearing both ends of the link cannot spare either.
  const sparesCpu = clears.length < cpuCount || cpuCount <= 2;
  const isInOrder = cure !== 'wait, then clear' || endsWaitBeforeClearing(plan);
  return FIT.rightCure + Number(sparesCpu) + Number(isInOrder);
}

interface Tried extends Candidate {
  fit: number;
}

/** Plays a candidate, and adds to its faults the wait that brings the clock to TAKE_OVER_NS. */
function* tryCandidate(candidate: Candidate, cure: Cure, seat: Seat, file: string): Job<Tried> {
  const { site } = seat.session;
  finish(runScript(seat, { file, lines: [...candidate.setup, ...candidate.faultLines] }));
  if (site.nowNs > TAKE_OVER_NS) return { ...candidate, fit: FIT.useless };
  const faultLines = [...candidate.faultLines, `wait ${TAKE_OVER_NS - site.nowNs}ns`];
  finish(runUntil(site, TAKE_OVER_NS));
  if (troublesAt(site).length === 0) return { ...candidate, fit: FIT.useless };
  const plan = yield* planFor(seat.session, PROOF_NS);
  return { ...candidate, faultLines, fit: fitOf(plan, cure, site.quickState.cpus.length) };
}

export function* drawExercise(
  spec: SiteSpec,
  seed: number,
  file: string,
): Job<Pick<Exercise<number>, 'setup' | 'faults' | 'cause'>> {
  if (spec.cables.length === 0)
    throw new InputError({ file: spec.file, line: 1, message: 'this drill needs a site that has a link' });
  const cure = cureFor(seed);
  const candidates = new Candidates(spec, new Random(seed));
  let best: Tried | undefined;
  for (let count = 0; count < MOST_CANDIDATES && best?.fit !== FIT.perfect; count++) {
    const state = newState(spec);
    const tried = yield* tryCandidate(candidates.next(cure), cure, trialSeat(state, COMMANDS), file);
    discardState(state);
    if (tried.fit > (best?.fit ?? FIT.useless)) best = tried;
  }
  if (!best)
    throw new InputError({
      file: spec.file,
      line: 1,
      message: "no fault can be drawn that a plan would cure: the site's own programs do not work",
    });
  return {
    setup: { file, lines: best.setup },
    faults: [{ after: { unit: 'ns', amount: 0 }, script: { file, lines: best.faultLines } }],
    cause: best.cause,
  };
}
