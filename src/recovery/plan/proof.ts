// The proof of a cure: the site's work is resumed, and a copy is left to run, to see whether trouble comes back.
import type { Job } from '../../base/job.js';
import { findTask } from '../../max/cpu.js';
import { nodesOf } from '../../max/whereabouts.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { isStarved } from '../diagnose.js';
import type { Trouble } from '../finding.js';
import { nodeObstacle } from '../obstacles.js';
import { troublesOf } from '../outages.js';
import { bringBack, programsToStart } from './bring-back.js';
import { FOR_A_RELAPSE, FOR_STARVATION, PASSED_OVER_TOO_OFTEN } from './budgets.js';
import { type FailingProgram, failingPrograms, REMEDIES } from './remedies.js';
import type { Trial } from './trial.js';

/**
 * A plan that an operator will follow has a `full` proof. A `brief` one is for a caller that wants the cure's cost,
 * such as the referee of a drill: it watches for no longer than it is told, and does not wait to see a request
 * starve.
 */
export type Thoroughness = { is: 'full' } | { is: 'brief'; watchNs: number };

export interface Proof {
  /** The cure, followed by the steps that resume the work. */
  trial: Trial;
  /** The site as it is when the proof stops watching. */
  later: SiteState;
  /** What is wrong at the end of the trial, or later. */
  troubles: Trouble[];
}

/** A program that was aborted cannot start while it has nodes out, so this waits for those that can come home. */
function* startRemainingPrograms(trial: Trial): Job {
  const { state } = trial;
  const awaitsNodes = (cpu: SiteCpu): boolean =>
    programsToStart(trial, cpu).some((known) => {
      const task = findTask(cpu, known.task);
      return task && nodesOf(cpu, task).some((place) => !nodeObstacle(state, cpu, place));
    });
  yield* trial.waitUntil(
    () => !state.cpus.some(awaitsNodes),
    'A program cannot start until its nodes are home.',
    FOR_A_RELAPSE,
  );
  bringBack(trial);
}

/** An outage lasts until a request succeeds, so this waits until each failing program has succeeded or failed anew. */
function* letFailingProgramsRetry(trial: Trial): Job {
  const { state } = trial;
  const errorsBefore = new Map(
    failingPrograms(state).map(({ known }) => [known, Math.max(...known.errors.map(({ times }) => times))]),
  );
  // One more error shows nothing, since that request may have been made before the cure.
  const hasFailedAnew = ({ known, runs }: FailingProgram): boolean =>
    runs.every(({ times }) => times > (errorsBefore.get(known) ?? 0) + 1);
  yield* trial.waitUntil(
    () => failingPrograms(state).every(hasFailedAnew),
    'A program that was failing works again once its next request has ended.',
    FOR_A_RELAPSE,
  );
}

/** Runs on until each request that others keep passing has either ended or starved. */
function* followPassedOverRequests(trial: Trial): Job {
  const followed = trial.state.cpus.flatMap((cpu) =>
    cpu.records.open
      .filter(({ passedOver }) => passedOver >= PASSED_OVER_TOO_OFTEN)
      .map((request) => ({ cpu, request })),
  );
  const areDecided = (): boolean =>
    followed.every(({ cpu, request }) => !cpu.records.open.includes(request) || isStarved(cpu, request.node));
  yield* trial.waitUntil(areDecided, '', FOR_STARVATION);
}

/**
 * Returns the site as it would be some time after the trial. This waiting is done on a copy, and is not in the plan.
 */
function* watch(trial: Trial, thoroughness: Thoroughness): Job<SiteState> {
  const later = trial.copy();
  const limitNs = thoroughness.is === 'brief' ? thoroughness.watchNs : FOR_A_RELAPSE.limitNs;
  yield* later.waitUntil(() => false, '', { ...FOR_A_RELAPSE, limitNs });
  if (thoroughness.is === 'full') yield* followPassedOverRequests(later);
  return later.state;
}

function* prove(cure: Trial, thoroughness: Thoroughness): Job<Proof> {
  const trial = cure.copy();
  yield* startRemainingPrograms(trial);
  yield* letFailingProgramsRetry(trial);
  const later = yield* watch(trial, thoroughness);
  const byKey = new Map([...troublesOf(trial.state), ...troublesOf(later)].map((each) => [each.key, each]));
  return { trial, later, troubles: [...byKey.values()] };
}

/** While programs go on failing, it tries each remedy in turn, and keeps one only if it leaves fewer troubles. */
export function* proveWithRemedies(cure: Trial, thoroughness: Thoroughness): Job<Proof> {
  let kept = cure;
  let best = yield* prove(kept, thoroughness);
  for (const remedy of REMEDIES) {
    if (failingPrograms(kept.state, best.later).length === 0) break;
    const remedied = kept.copy();
    for (const program of failingPrograms(remedied.state, best.later)) {
      const job = remedy(remedied, program);
      if (job) yield* job;
    }
    if (remedied.steps.length === kept.steps.length) continue;
    const proof = yield* prove(remedied, thoroughness);
    if (proof.troubles.length >= best.troubles.length) continue;
    kept = remedied;
    best = proof;
  }
  return best;
}
