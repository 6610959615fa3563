// The steps that bring the work back: assignments, array names, halted CPUs and programs.
import type { Job } from '../../base/job.js';
import { fromCan, toCan } from '../../hardware/words.js';
import { findArray } from '../../link/arrays.js';
import { traceRoute } from '../../link/routes.js';
import type { CpuSpec } from '../../link/spec.js';
import { findTask } from '../../max/cpu.js';
import { logicalName } from '../../max/rex.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import { isStopped, type KnownAssignment, type KnownName, type KnownProgram } from '../../site/work.js';
import { deviceInDeck } from '../assignments.js';
import { includesProgram } from '../program-name.js';
import type { Trial } from './trial.js';

type Assignment = Omit<KnownAssignment, 'was'> & { undoes?: boolean };

/** Whether the assignment would misdirect LKT's acknowledgements, or send requests round in a circle. */
function isHarmful(state: SiteState, cpu: SiteCpu, { task, file, device }: Assignment): boolean {
  if (task !== 'LKT') return false;
  if (cpu.ports.some(({ name }) => name === file)) return device !== file;
  const { cpus } = state.spec;
  const deviceOf = (far: CpuSpec, name: string): string => {
    const holder = state.cpus[cpus.indexOf(far)];
    return holder === cpu && name === file
      ? device
      : fromCan(logicalName(holder, holder.tasks[holder.lkt], toCan(name)));
  };
  return traceRoute(cpus, cpus[cpu.index], device, deviceOf).end === 'loop';
}

/** Makes an assignment, unless it is in force already or its task is not loaded. */
export function assign(
  trial: Trial,
  cpu: SiteCpu,
  { task, file, device, undoes }: Assignment,
  reason: string,
): void {
  const owner = findTask(cpu, task);
  if (owner && fromCan(logicalName(cpu, owner, toCan(file))) !== device)
    trial.do({ verb: 'assign', cpu: cpu.name, task, file, device, undoes }, reason);
}

/**
 * Makes the deck's and the operator's assignments again. One that does harm gives way to the one that it replaced, or
 * if that does harm too, to the deck's.
 */
function assignAgain(trial: Trial, cpu: SiteCpu): void {
  const { state } = trial;
  const made = cpu.work.assignments;
  const cards = state.spec.cpus[cpu.index].assignments.filter(
    (card) => !made.some(({ task, file }) => task === card.task && file === card.file),
  );
  for (const each of [...cards, ...made]) {
    const { task, file, device } = each;
    if (!isHarmful(state, cpu, each))
      assign(trial, cpu, each, `${cpu.name} has lost the assignment of ${task}'s ${file}.`);
    else if ('was' in each) {
      const harmless = [each.was, deviceInDeck(state, cpu, each)].find(
        (other) => !isHarmful(state, cpu, { task, file, device: other }),
      );
      const reason = `With ${file} assigned to ${device}, ${cpu.name}'s LKT can finish no request for it.`;
      if (harmless) assign(trial, cpu, { task, file, device: harmless, undoes: true }, reason);
    }
  }
}

/** Gives an array its name again, unless it has it already or lies in a program that is not loaded. */
export function nameAgain(trial: Trial, cpu: SiteCpu, { array, within, offset }: KnownName): void {
  const base = within === null ? 0 : findTask(cpu, within)?.body?.address;
  if (base !== undefined && findArray(cpu, toCan(array)) !== base + offset)
    trial.do(
      { verb: 'name', cpu: cpu.name, array, address: base + offset },
      `${cpu.name} has lost its array ${array}.`,
    );
}

/** The deck's arrays, as if the operator had named them. */
export function arraysInDeck({ tables }: SiteCpu): SiteCpu['work']['names'] {
  return tables.arrays.map(({ name, address }) => ({
    array: name,
    within: null,
    offset: address,
    by: 'OP',
    removed: false,
  }));
}

/** Names the deck's and the operator's arrays again. A program names its own when it starts. */
function nameAll(trial: Trial, cpu: SiteCpu): void {
  const { names } = cpu.work;
  const cards = arraysInDeck(cpu).filter((card) => !names.some(({ array }) => array === card.array));
  for (const name of [...cards, ...names]) if (name.by === 'OP' && !name.removed) nameAgain(trial, cpu, name);
}

function isReverting({ reverting }: Trial, cpu: SiteCpu, { task, original }: KnownProgram): boolean {
  return original !== null && includesProgram(reverting, { cpu: cpu.name, task });
}

/** The CPU's programs that have stopped, but for those that a proof has shown to be better left so. */
export function programsToStart(trial: Trial, cpu: SiteCpu): KnownProgram[] {
  return cpu.work.programs.filter(
    (known) =>
      isStopped(known) &&
      (isReverting(trial, cpu, known) || !trial.planning.lessons.isHopeless(cpu.name, known.task)),
  );
}

const WHY_STOPPED: Partial<Record<KnownProgram['status'], string>> = {
  cleared: 'does not survive a master clear',
  crashed: 'has crashed',
  exited: 'has exited, and its watchdog says that it should go on writing',
};

function* start(trial: Trial, cpu: SiteCpu, known: KnownProgram): Job {
  const { task, status } = known;
  if (isReverting(trial, cpu, known)) {
    const reason = `Bring back the program that the watchdog of ${taskInWords(cpu.name, task)} was set for.`;
    return yield* trial.take({ verb: 'start', cpu: cpu.name, task, original: true, reason });
  }
  yield* trial.take({
    verb: 'start',
    cpu: cpu.name,
    task,
    reason: `${taskInWords(cpu.name, task)} ${WHY_STOPPED[status] ?? 'was aborted'}.`,
  });
}

/** A file can be assigned only to a task that is loaded, so such a program is started early, with its CPU halted. */
function* loadProgramsWithAssignments(trial: Trial, cpu: SiteCpu): Job {
  for (const known of programsToStart(trial, cpu)) {
    if (findTask(cpu, known.task) || !cpu.work.assignments.some(({ task }) => task === known.task)) continue;
    trial.do({ verb: 'halt', cpus: [cpu.name] }, `${known.task} must not run before its files are assigned.`);
    yield* start(trial, cpu, known);
  }
}

export const WHY_RUN = 'A CPU that has been halted or cleared does nothing until it is run.';

function runHalted(trial: Trial, cpus: readonly SiteCpu[]): void {
  const halted = cpus.filter(({ state }) => state === 'halted').map(({ name }) => name);
  if (halted.length === 0) return;
  trial.do({ verb: 'run', cpus: halted }, WHY_RUN);
}

/** Programs that name arrays are started before the rest, which may use those arrays. */
function* startPrograms(trial: Trial, cpus: readonly SiteCpu[]): Job {
  const programs = cpus.flatMap((cpu) => programsToStart(trial, cpu).map((known) => ({ cpu, known })));
  const namers = programs.filter(({ cpu, known }) => cpu.work.names.some(({ by }) => by === known.task));
  const others = programs.filter((each) => !namers.includes(each));
  for (const { cpu, known } of [...namers, ...others]) yield* start(trial, cpu, known);
}

/**
 * For when a clear may still be to come. It puts back the assignments and names and runs the CPUs, but it starts no
 * program, since one could get another node trapped while the operator was typing the clear.
 */
export function resumeWithoutPrograms(trial: Trial, leftAlone: ReadonlySet<number>): void {
  const cpus = trial.state.cpus.filter(({ index, state }) => state !== 'faulted' && !leftAlone.has(index));
  for (const cpu of cpus) {
    assignAgain(trial, cpu);
    nameAll(trial, cpu);
  }
  runHalted(trial, cpus);
}

/**
 * For when the last clear is over. Whatever a request may need is put in place before any CPU runs, so that none fails
 * while the operator is typing.
 */
export function* bringBack(trial: Trial): Job {
  const cpus = trial.state.cpus.filter(({ state }) => state !== 'faulted');
  for (const cpu of cpus) {
    yield* loadProgramsWithAssignments(trial, cpu);
    assignAgain(trial, cpu);
    nameAll(trial, cpu);
  }
  runHalted(trial, cpus);
  yield;
  yield* startPrograms(trial, cpus);
  // An array that lies within a program could not be named until that program was loaded.
  for (const cpu of cpus) nameAll(trial, cpu);
}
