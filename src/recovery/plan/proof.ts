// The proof of a cure: the site's work is resumed, and a copy is left to run, to see whether trouble comes back.
import type { Job } from '../../base/job.js';
import { STATUS } from '../../hardware/devices/status.js';
import { findTask } from '../../max/cpu.js';
import { nodesOf } from '../../max/whereabouts.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { isStarved } from '../diagnose.js';
import type { Trouble } from '../finding.js';
import { nodeObstacle } from '../obstacles.js';
import { troublesWithoutSilences, troublesOf } from '../outages.js';
import { includesProgram, type ProgramName } from '../program-name.js';
import { bringBack, programsToStart } from './bring-back.js';
import { FOR_A_RELAPSE, FOR_HARM_FROM_GAPS, FOR_STARVATION, PASSED_OVER_TOO_OFTEN } from './budgets.js';
import { awaitLateWrites, runOutWatchdogsAtRest, watchOutput } from './output.js';
import { type FailingProgram, failingPrograms } from './remedies.js';
import type { Trial } from './trial.js';

/**
 * A `full` proof is the usual one. It `isRepeated` if the same steps have passed one at another pace. A `brief` one is
 * for a caller that wants chiefly the cure's cost, such as the referee of a drill, and for a drill whose rules ignore
 * watchdogs. It watches for no longer than it is told, does not wait to see a request starve, and takes no notice of
 * watchdogs. What a seed draws and how a drill is graded depend on it, so it must not change.
 */
export type Thoroughness = { is: 'full'; isRepeated?: boolean } | { is: 'brief'; watchNs: number };

export interface Proof {
  /** The cure, followed by the steps that resume the work. */
  trial: Trial;
  /** The site as it is when the proof stops watching. */
  later: SiteState;
  /** What is wrong at the end of the trial, or later. */
  troubles: Trouble[];
  /** The watched programs that did not go on writing. */
  notWriting: ProgramName[];
  /** The watched programs that were still within their time when it stopped watching, but had not written enough. */
  unproved: ProgramName[];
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
  yield* bringBack(trial);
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

/** Notes each file through which a program reads past the end of a medium. */
function noteExhaustedMedia({ site, planning }: Trial): void {
  site.watchWithoutHandshakes((event) => {
    if (event.type === 'complete' && event.status & STATUS.endOfMedium) planning.lessons.noteExhausted(event);
  });
}

/** The latest account of each trouble. A program's silence is left out if it has another outage, which says more. */
function distinct(troubles: readonly Trouble[]): Trouble[] {
  const all = [...new Map(troubles.map((each) => [each.key, each])).values()];
  const others = all.filter(({ kind }) => kind !== 'output-stopped');
  return all.filter((each) => others.includes(each) || !includesProgram(others, each));
}

function* proveBriefly(trial: Trial, watchNs: number): Job<Proof> {
  const later = trial.copy();
  yield* later.waitUntil(() => false, '', { ...FOR_A_RELAPSE, limitNs: watchNs });
  const troubles = distinct([
    ...troublesWithoutSilences(trial.state),
    ...troublesWithoutSilences(later.state),
  ]);
  return { trial, later: later.state, troubles, notWriting: [], unproved: [] };
}

function* proveFully(trial: Trial, isRepeated = false): Job<Proof> {
  yield;
  const later = trial.copy();
  noteExhaustedMedia(later);
  yield;
  const output = yield* watchOutput(later);
  yield* awaitLateWrites(trial, output.late);
  yield* later.waitUntil(() => false, '', isRepeated ? FOR_HARM_FROM_GAPS : FOR_A_RELAPSE);
  yield* followPassedOverRequests(later);
  yield* runOutWatchdogsAtRest(later);
  const troublesAtFirst = troublesOf(trial.state);
  yield;
  const troubles = distinct([...troublesAtFirst, ...output.troubles, ...troublesOf(later.state)]);
  yield;
  return { trial, later: later.state, troubles, notWriting: output.notWriting, unproved: output.unproved };
}

/** Adds to `trial` the steps that resume the work. The watching is done on a copy, and is not in the plan. */
export function* prove(trial: Trial, thoroughness: Thoroughness): Job<Proof> {
  yield;
  yield* startRemainingPrograms(trial);
  yield;
  yield* letFailingProgramsRetry(trial);
  return yield* thoroughness.is === 'brief'
    ? proveBriefly(trial, thoroughness.watchNs)
    : proveFully(trial, thoroughness.isRepeated);
}

/** How much a proof found wrong. A silent program counts even if it is grouped under another trouble. */
export function wrongsIn({ troubles, notWriting }: Proof): number {
  return troubles.length + notWriting.length;
}
