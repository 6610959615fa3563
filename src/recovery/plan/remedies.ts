// What may help a program that is running, but whose requests go on failing. No clear is of any use to it.
import type { Job } from '../../base/job.js';
import { farName } from '../../link/routes.js';
import { routesOfProgram } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import { type ErrorRun, type KnownProgram, knownProgram } from '../../site/work.js';
import { failingRuns, missingArray } from '../outages.js';
import { assign, nameAgain } from './bring-back.js';
import { abortGently } from './quieten.js';
import type { Trial } from './trial.js';

export interface FailingProgram {
  cpu: SiteCpu;
  known: KnownProgram;
  /** One run of errors for each UFT through which it keeps failing. */
  runs: ErrorRun[];
}

/** The running programs of `state` that are failing in `seenIn`, which may be the same site later on. */
export function failingPrograms(state: SiteState, seenIn = state): FailingProgram[] {
  return state.cpus.flatMap((cpu) =>
    cpu.work.programs.flatMap((known) => {
      const seen = knownProgram(seenIn.cpus[cpu.index], known.task);
      const runs = seen && known.status === 'running' ? failingRuns(seen) : [];
      return runs.length > 0 ? { cpu, known, runs } : [];
    }),
  );
}

/** Adds its steps to the trial, or adds none if it does not apply. One that has to wait returns a job. */
type Remedy = (trial: Trial, program: FailingProgram) => Job | void;

/** An array of a program that has stopped is left unnamed, since that program names it when it starts. */
const nameMissingArrays: Remedy = (trial, { cpu, known, runs }) => {
  for (const run of runs) {
    const { far, array } = missingArray(trial.state, cpu, known, run) ?? {};
    const name = far?.work.names.find((each) => each.array === array);
    if (far && name && (name.by === 'OP' || knownProgram(far, name.by)?.status === 'running'))
      nameAgain(trial, far, name);
  }
};

/** Takes back the operator's last assignment at each hop of the routes that fail. */
const undoAssignments: Remedy = (trial, { cpu, known, runs }) => {
  const { state } = trial;
  const files = runs.map(({ file }) => file);
  for (const [route, { hops }] of routesOfProgram(state, cpu, known, files).entries()) {
    for (const [at, hop] of hops.entries()) {
      const holder = state.cpus[state.spec.cpus.indexOf(hop.cpu)];
      // The request is the program's own at the first hop, and LKT's at each one after.
      const task = at === 0 ? known.task : 'LKT';
      const file = at === 0 ? files[route] : farName(hops[at - 1].device);
      const made = holder.work.assignments.find((each) => each.task === task && each.file === file);
      if (!made) continue;
      const reason = `${taskInWords(cpu.name, known.task)} cannot work with ${file} assigned to ${made.device}.`;
      assign(trial, holder, { ...made, device: made.was }, reason);
    }
  }
};

/** It only aborts the program. The proof starts it again, as it does any that has stopped. */
const loadAfresh: Remedy = (trial, { cpu, known }) =>
  abortGently(
    trial,
    cpu,
    known.task,
    `${taskInWords(cpu.name, known.task)} keeps failing, so load it afresh.`,
  );

/** The mildest comes first. */
export const REMEDIES: readonly Remedy[] = [nameMissingArrays, undoAssignments, loadAfresh];
