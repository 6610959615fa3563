// The recovery plan for a whole site. The planner tries real commands on copies of the site, which it calls trials.
// It searches for the cheapest cure, and proves that the work then goes on. If the proof teaches it something, it
// begins again. It also makes the cure fit for a person to type. `provedCure`, below, directs all of this.
//
// Here is how it deals with one trapped node. MONTY has sent BOSS a line to print, and BOSS's LKT was aborted while it
// held that request. MONTY has just asked for a second line, which has not yet crossed the link.
//
//  1. suspects.ts reads the findings for suspects, which are the CPUs that it may help to clear. Only clearing both
//     ends frees a trapped node, so BOSS and MONTY are doomed: no cure can avoid clearing them.
//  2. pruning.ts works out the least harm that any cure can do: one request lost and two CPUs cleared.
//  3. choices.ts lists the ways to go on, and search.ts follows the first on a trial (trial.ts): leave both CPUs as
//     they are, and clear them. Before a clear, quieten.ts waits for the requests that are under way. The second line
//     reaches BOSS, finds no LKT, and is trapped too.
//  4. Each clear ends a stage of the search, and at the next stage there is no suspect. So bring-back.ts runs both
//     CPUs, and would start their programs if they had any. This is a cure, and by cost.ts it loses two requests.
//  5. That is more than the least, so the search follows the second choice, in which undo.ts first starts BOSS's LKT.
//     The second line is printed during the wait. This cure loses one request, which none can beat, so pruning ends
//     the search.
//  6. pacing.ts has ordering.ts sort the cure's steps, so that no request is let into a CPU that is not ready. These
//     were in order already.
//  7. proof.ts lets a copy of the cured site run on, and output.ts sees that each watched program writes. Then
//     pacing.ts proves the steps again, with seconds between them. Nothing goes wrong, so the plan is those steps
//     (step.ts): start BOSS's LKT, wait, clear BOSS and MONTY, and run them.
//
// If a program had kept failing or been silent, combining.ts would have tried what is in remedies.ts, and by-hand.ts
// would have found what only a person can do for it. If one had crashed again, lessons.ts would have noted that for
// another search. The steps of the final cure would then have been sorted and paced afresh.
//
// A brief plan is neither sorted nor paced, and takes no notice of watchdogs. proof.ts says who asks for one.
// Every limit on this work is in budgets.ts.
import type { Job } from '../../base/job.js';
import type { SiteState } from '../../site/state.js';
import type { Trouble } from '../finding.js';
import { outagesOf, troublesOf } from '../outages.js';
import { includesProgram, type ProgramName } from '../program-name.js';
import { MOST_ROUNDS } from './budgets.js';
import { type Need, needOf } from './by-hand.js';
import { proveWithRemedies } from './combining.js';
import { Lessons } from './lessons.js';
import { atAPersonsPace, type Paced, proveInPlainOrder } from './pacing.js';
import { lacksDismissedSupplier, programOf } from './partners.js';
import type { Proof, Thoroughness } from './proof.js';
import { cheapestCure } from './search.js';
import { includesStep, type PlanStep } from './step.js';
import { type Fork, Trial } from './trial.js';

/** A trouble that no plan cures, with what a person can do about it, if that is known. */
export type Uncured = Trouble & { need?: Need };

export interface Plan {
  steps: readonly PlanStep[];
  /** How many requests it loses, at whichever pace loses more. */
  lost: number;
  /** The names of the CPUs that it clears. */
  clears: string[];
  /** What it leaves wrong, or what comes back after it. With none, the plan works. */
  unsolved: Uncured[];
  /** What will go wrong later, through no failing of the plan's. */
  foreseen: Uncured[];
  /** The watched programs whose time is too long for the proof to have seen them write. */
  unproved: ProgramName[];
  /** Whether it works only if its steps are taken with no time between them. */
  needsHaste: boolean;
}

/** For a site that has nothing wrong with it. */
export const NOTHING_TO_DO: Plan = {
  steps: [],
  lost: 0,
  clears: [],
  unsolved: [],
  foreseen: [],
  unproved: [],
  needsHaste: false,
};

function writesOf(state: SiteState, outage: Trouble): number {
  return programOf(state, outage)?.known.output.writes ?? 0;
}

/**
 * The outages that come after the plan and are no failing of it. Each is of a program that was working and was left
 * alone, that works until it has used up what a person must supply, or whose supplier the operator has dismissed.
 */
function foreseenOutages(start: Trial, { trial, later, troubles, notWriting }: Proof): Trouble[] {
  if (troubles.length === 0) return [];
  const outagesAtStart = outagesOf(start.state);
  const keysAtEnd = new Set(troublesOf(trial.state).map(({ key }) => key));
  return troubles.filter((trouble) => {
    const { kind, key, cpu, task } = trouble;
    if (!task || keysAtEnd.has(key)) return false;
    const isSilence = kind === 'output-stopped';
    const hasWritten = writesOf(later, trouble) > writesOf(start.state, trouble);
    if (isSilence && hasWritten && needOf(later, trouble, trial.planning.lessons)) return true;
    if (includesProgram(notWriting, trouble)) return isSilence && lacksDismissedSupplier(later, trouble);
    return (
      !includesProgram(outagesAtStart, trouble) && !includesStep(trial.steps, { verb: 'start', cpu, task })
    );
  });
}

function planFrom(start: Trial, { proof, lost, needsHaste }: Paced): Plan {
  const { state, steps, cleared, planning } = proof.trial;
  const { lessons } = planning;
  const foreseen = foreseenOutages(start, proof);
  const unsolved = proof.troubles.filter((each) => !foreseen.includes(each));
  const withNeed = (each: Trouble): Uncured => ({ ...each, need: needOf(proof.later, each, lessons) });
  // The proof's account of a silence gives times that the site has not yet come to.
  const silences =
    unsolved.length > 0 ? outagesOf(start.state).filter(({ kind }) => kind === 'output-stopped') : [];
  const asItIsNow = (each: Trouble): Trouble => silences.find(({ key }) => key === each.key) ?? each;
  const endsInUselessWait = unsolved.length > 0 && steps.at(-1)?.verb === 'wait';
  return {
    steps: endsInUselessWait ? steps.slice(0, -1) : steps,
    lost: lost - start.state.lost,
    clears: state.cpus.filter(({ index }) => cleared.includes(index)).map(({ name }) => name),
    unsolved: unsolved.map((each) => withNeed(lessons.explain(asItIsNow(each)))),
    foreseen: foreseen.map(withNeed),
    unproved: proof.unproved,
    needsHaste,
  };
}

/** Searches and proves, and begins again for as long as a proof teaches it something. */
function* provedCure(start: Trial, thoroughness: Thoroughness): Job<Paced> {
  const { planning } = start;
  for (let round = 1; ; round++) {
    planning.effortSpent = 0;
    const cure = yield* cheapestCure(start);
    const { paced, proofOfCure } =
      thoroughness.is === 'full' && round === 1 ? yield* proveInPlainOrder(start, cure) : {};
    const proof = paced?.proof ?? (yield* proveWithRemedies(cure, thoroughness, proofOfCure));
    cure.discard();
    if (paced) return paced;
    if (round < MOST_ROUNDS && planning.lessons.learn(proof.trial.steps, proof.troubles)) continue;
    if (thoroughness.is === 'full') return yield* atAPersonsPace(start, proof);
    return { proof, lost: proof.trial.state.lost, needsHaste: false };
  }
}

/**
 * The job copies `state` before it first yields, so the site may go on while the plan is made. With `briefProofNs`, the
 * proof is a brief one, which watches the cured site for that long.
 */
export function* planRecovery(state: SiteState, fork: Fork, briefProofNs?: number): Job<Plan> {
  const thoroughness: Thoroughness =
    briefProofNs === undefined ? { is: 'full' } : { is: 'brief', watchNs: briefProofNs };
  const start = new Trial({ fork, lessons: new Lessons(), effortSpent: 0, live: new Set() }, state);
  yield;
  const paced = yield* provedCure(start, thoroughness);
  const plan = planFrom(start, paced);
  for (const trial of start.planning.live) trial.discard();
  return plan;
}
