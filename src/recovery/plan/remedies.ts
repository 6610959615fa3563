// What may help a program that is running, but that is silent or whose requests go on failing. No clear is of any use
// to it.
import type { Job } from '../../base/job.js';
import { coreAtEnd, routesOfProgram } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { isWatched, watchedPrograms } from '../../site/watchdogs.js';
import { taskInWords } from '../../site/wording.js';
import { type ErrorRun, type KnownAssignment, knownProgram } from '../../site/work.js';
import { assignmentsOnRoutes, deviceInDeck } from '../assignments.js';
import { failingRuns, missingArray } from '../outages.js';
import { includesProgram, type ProgramName } from '../program-name.js';
import type { ProgramAt } from '../suppliers.js';
import { arraysInDeck, assign, nameAgain } from './bring-back.js';
import { partnersOf, wasReplaced } from './partners.js';
import { abortGently } from './quieten.js';
import type { Trial } from './trial.js';

export interface FailingProgram extends ProgramAt {
  /** The runs of errors that a remedy is to treat, one for each UFT. A program that is only silent has none. */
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

export interface Remedy {
  /** The same for the same remedy, whichever proof suggested it. */
  key: string;
  isRestart?: boolean;
  /** Adds its steps to the trial, or adds none if it does not apply. */
  apply(trial: Trial): Job;
}

/** A kind of remedy, for one program of the trial's own site. One that has to wait returns a job. */
type Treatment = (trial: Trial, program: FailingProgram) => Job | void;

/** An array of a program that has stopped is left unnamed, since that program names it when it starts. */
const nameMissingArrays: Treatment = (trial, { cpu, known, runs }) => {
  for (const run of runs) {
    const { far, array } = missingArray(trial.state, cpu, known, run) ?? {};
    const name = far?.work.names.find((each) => each.array === array);
    if (far && name && (name.by === 'OP' || knownProgram(far, name.by)?.status === 'running'))
      nameAgain(trial, far, name);
  }
};

/**
 * Gives another device to each file that the operator has assigned on the program's failing routes, or on all of its
 * routes if none fails.
 */
function reassign(deviceFor: (trial: Trial, holder: SiteCpu, made: KnownAssignment) => string): Treatment {
  return (trial, { cpu, known, runs }) => {
    const { state } = trial;
    const files = runs.length > 0 ? runs.map(({ file }) => file) : known.files;
    for (const { holder, made } of assignmentsOnRoutes(state, { cpu, known }, files)) {
      const reason = `${taskInWords(cpu.name, known.task)} cannot work with ${made.file} assigned to ${made.device}.`;
      assign(trial, holder, { ...made, device: deviceFor(trial, holder, made), undoes: true }, reason);
    }
  };
}

const undoAssignments = reassign((_trial, _holder, { was }) => was);

/** To undo an assignment that a remedy has already undone would make it again. */
const undoAssignmentsOnce = reassign(({ steps }, holder, { task, file, device, was }) => {
  const isUndone = steps.some(
    (step) =>
      step.verb === 'assign' &&
      step.undoes &&
      step.cpu === holder.name &&
      step.task === task &&
      step.file === file,
  );
  return isUndone ? device : was;
});

/** For a file that has been assigned wrongly more than once. */
const assignAsInDeck = reassign(({ state }, holder, made) => deviceInDeck(state, holder, made));

/** It only aborts the program. The proof starts it again, as it does any that has stopped. */
const loadAfresh: Treatment = (trial, { cpu, known }) =>
  abortGently(
    trial,
    cpu,
    known.task,
    `${taskInWords(cpu.name, known.task)} keeps failing, so load it afresh.`,
  );

/** Gives each array of the deck's, in a core that the program uses, the address that it had there. */
const restoreArraysInDeck: Treatment = (trial, { cpu, known }) => {
  const { state } = trial;
  const reached = routesOfProgram(state, cpu, known).flatMap((route) => coreAtEnd(state, route) ?? []);
  for (const each of [cpu, ...reached]) for (const name of arraysInDeck(each)) nameAgain(trial, each, name);
};

const restartSilent: Treatment = (trial, { cpu, known }) =>
  abortGently(
    trial,
    cpu,
    known.task,
    `${taskInWords(cpu.name, known.task)} would not go on writing, so load it afresh.`,
  );

/** Restarts a silent program's partner, or brings it back if it was replaced by a program that has no watchdog. */
function restartFor(silent: ProgramAt): Treatment {
  const who = taskInWords(silent.cpu.name, silent.known.task);
  return function* (trial, { cpu, known }) {
    const partner = taskInWords(cpu.name, known.task);
    if (known.status === 'running')
      yield* abortGently(trial, cpu, known.task, `${who} writes only if ${partner} is loaded afresh.`);
    else if (wasReplaced({ cpu, known }) && !cpu.work.programs.some(isWatched))
      trial.do(
        { verb: 'start', cpu: cpu.name, task: known.task },
        `${partner} was replaced, and ${who} is silent without it.`,
      );
  };
}

/** It only stops the replacement. The proof starts the original, along with whatever else has stopped. */
const revert: Treatment = function* (trial, { cpu, known }) {
  const { task, status } = known;
  const reason = `${taskInWords(cpu.name, task)} was replaced by a program that leaves the site silent.`;
  if (status === 'running') yield* abortGently(trial, cpu, task, reason);
  trial.reverting = [...trial.reverting, { cpu: cpu.name, task }];
};

type RemedyKind = 'name' | 'arrays' | 'assign' | 'deck' | 'restart' | 'revert';

/** The program may be from any copy of the site, since the remedy finds it again in the trial that it is applied to. */
function remedyOf(kind: RemedyKind, treatment: Treatment, { cpu, known, runs }: FailingProgram): Remedy {
  return {
    key: [kind, cpu.name, known.task, ...runs.map(({ file }) => file)].join(),
    isRestart: kind === 'restart',
    *apply(trial) {
      const ownCpu = trial.state.cpus[cpu.index];
      const ownKnown = knownProgram(ownCpu, known.task);
      const job = ownKnown && treatment(trial, { cpu: ownCpu, known: ownKnown, runs });
      if (job) yield* job;
    },
  };
}

/** For a brief proof: each remedy treats all the programs that are failing `later`. The mildest comes first. */
export function remediesForAll(later: SiteState): Remedy[] {
  return [nameMissingArrays, undoAssignments, loadAfresh].map((treatment, at) => ({
    key: String(at),
    *apply(trial) {
      for (const program of failingPrograms(trial.state, later)) {
        const job = treatment(trial, program);
        if (job) yield* job;
      }
    },
  }));
}

/** Each remedy treats one program of `cured` that is failing `later` or is `silent`. The mildest comes first. */
export function remediesForEach(
  cured: SiteState,
  later: SiteState,
  silent: readonly ProgramName[],
): Remedy[] {
  const failing = failingPrograms(cured, later);
  const silentPrograms = cured.cpus.flatMap((cpu) =>
    cpu.work.programs
      .filter(({ task, status }) => status === 'running' && includesProgram(silent, { cpu: cpu.name, task }))
      .map((known) => ({ cpu, known, runs: [] })),
  );
  const onlySilent = silentPrograms.filter(({ known }) => !failing.some((each) => each.known === known));
  // A program may fall silent after a single error, its own or a partner's.
  const withErrors = (silentPrograms.length > 0 ? later.cpus : []).flatMap((cpu) =>
    cpu.work.programs.flatMap((known) => (known.errors.length > 0 ? { cpu, known, runs: known.errors } : [])),
  );
  const withoutRuns = (program: ProgramAt): FailingProgram => ({ ...program, runs: [] });
  const forPartners = (program: ProgramAt): Remedy[] =>
    partnersOf(cured, program).map((partner) =>
      remedyOf('restart', restartFor(program), withoutRuns(partner)),
    );
  return [
    ...[...failing, ...withErrors].map((each) => remedyOf('name', nameMissingArrays, each)),
    ...onlySilent.map((each) => remedyOf('arrays', restoreArraysInDeck, each)),
    ...[...failing, ...withErrors, ...onlySilent].map((each) =>
      remedyOf('assign', undoAssignmentsOnce, each),
    ),
    ...[...failing, ...onlySilent].map((each) => remedyOf('deck', assignAsInDeck, each)),
    ...failing.map((each) => remedyOf('restart', loadAfresh, withoutRuns(each))),
    ...onlySilent.map((each) => remedyOf('restart', restartSilent, each)),
    ...silentPrograms.flatMap(forPartners),
  ];
}

/** One remedy for each program of `cured` that has replaced a watched one in its task. */
export function reversionsIn(cured: SiteState): Remedy[] {
  return watchedPrograms(cured)
    .filter(({ known }) => known.original)
    .map((program) => remedyOf('revert', revert, { ...program, runs: [] }));
}
