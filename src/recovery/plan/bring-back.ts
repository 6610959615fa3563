// The steps that bring the work back: assignments, array names, halted CPUs and programs.
import { listOf } from '../../base/problem.js';
import { fromCan, toCan } from '../../hardware/words.js';
import { findArray } from '../../link/arrays.js';
import { traceRoute } from '../../link/routes.js';
import type { CpuSpec } from '../../link/spec.js';
import { findTask } from '../../max/cpu.js';
import { logicalName } from '../../max/rex.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { isStopped, type KnownAssignment, type KnownName, type KnownProgram } from '../../site/work.js';
import type { Trial } from './trial.js';

type Assignment = Omit<KnownAssignment, 'was'>;

/** Whether it would misdirect LKT's acknowledgements, or send requests round in a circle. */
function isHarmful(state: SiteState, cpu: SiteCpu, { task, file, device }: Assignment): boolean {
  if (task !== 'LKT') return false;
  if (cpu.ports.some(({ name }) => name === file)) return device !== file;
  const { cpus } = state.spec;
  const means = (far: CpuSpec, name: string): string => {
    const holder = state.cpus[cpus.indexOf(far)];
    return holder === cpu && name === file
      ? device
      : fromCan(logicalName(holder, holder.tasks[holder.lkt], toCan(name)));
  };
  return traceRoute(cpus, cpus[cpu.index], device, means).end === 'loop';
}

export function assign(trial: Trial, cpu: SiteCpu, { task, file, device }: Assignment, reason: string): void {
  const owner = findTask(cpu, task);
  if (owner && fromCan(logicalName(cpu, owner, toCan(file))) !== device)
    trial.do({ verb: 'assign', cpu: cpu.name, task, file, device }, reason);
}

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
    else if ('was' in each && !isHarmful(state, cpu, { task, file, device: each.was }))
      assign(
        trial,
        cpu,
        { task, file, device: each.was },
        `With ${file} assigned to ${device}, ${cpu.name}'s LKT can finish no request for it.`,
      );
  }
}

export function nameAgain(trial: Trial, cpu: SiteCpu, { array, within, offset }: KnownName): void {
  const base = within === null ? 0 : findTask(cpu, within)?.body?.address;
  if (base !== undefined && findArray(cpu, toCan(array)) !== base + offset)
    trial.do(
      { verb: 'name', cpu: cpu.name, array, address: base + offset },
      `${cpu.name} has lost its array ${array}.`,
    );
}

/** A program names its own arrays when it starts. */
function nameAll(trial: Trial, cpu: SiteCpu): void {
  const { names } = cpu.work;
  const cards = cpu.tables.arrays
    .filter(({ name }) => !names.some(({ array }) => array === name))
    .map(({ name, address }) => ({ array: name, within: null, offset: address, by: 'OP', removed: false }));
  for (const name of [...cards, ...names]) if (name.by === 'OP' && !name.removed) nameAgain(trial, cpu, name);
}

export function toBeStarted({ shop }: Trial, cpu: SiteCpu): KnownProgram[] {
  return cpu.work.programs.filter(
    (known) =>
      isStopped(known) && !shop.hopeless.some((each) => each.cpu === cpu.name && each.task === known.task),
  );
}

function start(trial: Trial, cpu: SiteCpu, { task, status }: KnownProgram): void {
  const did =
    status === 'cleared' ? 'was lost in the clear' : status === 'crashed' ? 'has crashed' : 'was aborted';
  trial.do({ verb: 'start', cpu: cpu.name, task }, `${cpu.name}'s ${task} ${did}.`);
}

/**
 * Whatever a request may need is put in place before its CPU runs, so that none fails while the operator is typing.
 * For the same reason no program is started while a clear is still to come. `resting` CPUs are not even run.
 */
export function bringBack(trial: Trial, resting: ReadonlySet<number> = new Set(), clearToCome = false): void {
  const cpus = trial.state.cpus.filter(({ index, state }) => state !== 'faulted' && !resting.has(index));
  const programs = (cpu: SiteCpu): KnownProgram[] => (clearToCome ? [] : toBeStarted(trial, cpu));
  for (const cpu of cpus) {
    for (const known of programs(cpu)) {
      if (findTask(cpu, known.task) || !cpu.work.assignments.some(({ task }) => task === known.task))
        continue;
      trial.do({ verb: 'halt', cpu: cpu.name }, `${known.task} must not run before its files are assigned.`);
      start(trial, cpu, known);
    }
    assignAgain(trial, cpu);
    nameAll(trial, cpu);
  }
  const halted = cpus.filter(({ state }) => state === 'halted').map(({ name }) => name);
  if (halted.length > 0)
    trial.do(
      { verb: 'run', cpus: halted },
      `${listOf(halted, 'and')} ${halted.length > 1 ? 'are' : 'is'} halted.`,
    );
  // Those that offer arrays go before those that may use them.
  const offers = (cpu: SiteCpu, { task }: KnownProgram): number =>
    Number(cpu.work.names.some(({ by }) => by === task));
  const starts = cpus.flatMap((cpu) => programs(cpu).map((known) => ({ cpu, known })));
  for (const { cpu, known } of starts.sort((a, b) => offers(b.cpu, b.known) - offers(a.cpu, a.known)))
    start(trial, cpu, known);
  for (const cpu of cpus) nameAll(trial, cpu);
}
