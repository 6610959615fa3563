// The search for the cheapest cure, which is a trial that leaves nothing in need of a clear. A cure goes in stages,
// each with one clear or one wait, since clearing one CPU may let requests finish that clearing the next would lose.
import type { Job } from '../../base/job.js';
import { bringBack, resumeWithoutPrograms } from './bring-back.js';
import { LAST_STAGE } from './budgets.js';
import { type Choice, choicesAt } from './choices.js';
import { costOf, isCheaper } from './cost.js';
import { leastHarm, Pruning } from './pruning.js';
import { letRequestsFinish, quieten } from './quieten.js';
import { findingsCallForClear, type Suspects, suspectsIn } from './suspects.js';
import type { Trial } from './trial.js';
import { reconnect, repairAll, undoWithoutLoss } from './undo.js';

/** How far a line of search has come. It is not `cured` if something that needs a clear is left, or soon comes back. */
interface Outcome {
  trial: Trial;
  cured: boolean;
}

/** The reason for a clear names this many symptoms, so that it stays about a line long, and counts the rest. */
const MOST_SYMPTOMS_NAMED = 2;

function isBetter(a: Outcome, b: Outcome): boolean {
  return a.cured !== b.cured ? a.cured : isCheaper(costOf(a.trial), costOf(b.trial));
}

/** Returns `kept`, and discards the trial of `other`. */
function keep(kept: Outcome, other: Outcome): Outcome {
  other.trial.discard();
  return kept;
}

function clear(trial: Trial, cpus: readonly number[], suspects: Suspects, hurried: boolean): void {
  const symptoms = [...new Set(cpus.flatMap((cpu) => suspects.symptoms.get(cpu) ?? []))];
  const named = symptoms.slice(0, MOST_SYMPTOMS_NAMED);
  const more = symptoms.length > named.length ? `, and ${symptoms.length - named.length} more` : '';
  trial.do(
    { verb: 'clear', cpus: cpus.map((cpu) => trial.state.cpus[cpu].name), hurried },
    `Only a master clear cures this: ${named.join('; ')}${more}.`,
  );
  trial.cleared = [...trial.cleared, ...cpus];
}

/**
 * Carries out a choice on a copy of the trial, and returns the copy. A wait with nothing to wait for returns nothing.
 */
function* carryOut(choice: Choice, from: Trial, suspects: Suspects): Job<Trial | undefined> {
  let trial = from.copy();
  yield;
  const leftAlone = new Set(choice.leftAlone);
  undoWithoutLoss(trial, leftAlone);
  resumeWithoutPrograms(trial, leftAlone);
  yield;
  if (choice.then === 'wait and see') {
    const { nowNs } = trial.site;
    yield* letRequestsFinish(trial);
    if (trial.site.nowNs > nowNs) return trial;
    trial.discard();
    return undefined;
  }
  if (choice.then === 'clear when quiet') trial = yield* quieten(trial, new Set(choice.cpus));
  yield;
  clear(trial, choice.cpus, suspects, choice.then === 'clear at once');
  return trial;
}

/** Follows each choice that pruning allows, and returns the cheapest cure among them, or else the trial uncured. */
function* tryChoices(trial: Trial, suspects: Suspects, stage: number, pruning: Pruning): Job<Outcome> {
  let best: Outcome = { trial, cured: false };
  if (stage > LAST_STAGE) return best;
  const least = leastHarm(trial, suspects);
  if (!pruning.wouldImprove(least)) return best;
  for (const choice of choicesAt(trial.state, suspects)) {
    const next = yield* carryOut(choice, trial, suspects);
    const outcome = next && (yield* search(next, stage + 1, pruning));
    if (outcome?.cured && isBetter(outcome, best)) {
      best = best.cured ? keep(outcome, best) : outcome;
      pruning.noteCure(costOf(best.trial));
    } else outcome?.trial.discard();
    if (!pruning.allowsAnotherChoice({ stage, least, followed: choice, cured: best.cured })) break;
  }
  if (best.cured) trial.discard();
  return best;
}

/**
 * A trial with nothing to clear is a cure if it stays so while its open requests finish. If not, the search goes on.
 */
function* confirm(trial: Trial, stage: number, pruning: Pruning): Job<Outcome> {
  const later = trial.copy();
  yield;
  yield* letRequestsFinish(later, () => findingsCallForClear(later.state));
  const asItIs = { trial, cured: !findingsCallForClear(later.state) };
  const searchesOn = !asItIs.cured && stage < LAST_STAGE;
  const again = searchesOn ? yield* search(later, stage + 1, pruning) : { trial: later, cured: false };
  return again.cured ? keep(again, asItIs) : keep(asItIs, again);
}

/**
 * Searches from one stage onward. It adds steps to `trial`, and may discard it, so a caller that needs it passes a
 * copy.
 */
function* search(trial: Trial, stage: number, pruning: Pruning): Job<Outcome> {
  yield;
  repairAll(trial);
  reconnect(trial);
  let suspects = suspectsIn(trial.state);
  yield;
  if (suspects.all.size === 0) {
    const { steps } = trial;
    undoWithoutLoss(trial, new Set());
    yield* bringBack(trial);
    yield;
    // Setting the site going can bring to light something more that needs a clear.
    if (trial.steps !== steps) suspects = suspectsIn(trial.state);
    yield;
  }
  if (suspects.all.size === 0) return yield* confirm(trial, stage, pruning);
  return yield* tryChoices(trial, suspects, stage, pruning);
}

/** Leaves `start` as it is. If it finds no cure, it returns a trial that has cleared nothing. */
export function* cheapestCure(start: Trial): Job<Trial> {
  const pruning = new Pruning(start.planning);
  let best = yield* search(start.copy(), 0, pruning);
  while (pruning.widen()) {
    const outcome = yield* search(start.copy(), 0, pruning);
    best = isBetter(outcome, best) ? keep(outcome, best) : keep(best, outcome);
  }
  return best.trial;
}
