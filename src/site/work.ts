// The work that the site is meant to be doing: its programs, and the names and assignments made since its sysgen. The
// machines forget these in a master clear, and this does not. Nothing in the emulation reads it.
import { isDeepStrictEqual } from 'node:util';
import { peek } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import type { Program } from '../hardware/program.js';
import { fromCan } from '../hardware/words.js';
import type { LinkCpu } from '../link/cpu.js';
import type { ArrayEvent } from '../link/events.js';
import type { CpuSpec } from '../link/spec.js';
import { findTask, type Task } from '../max/cpu.js';
import type { CompleteEvent, RexEvent, TaskEvent } from '../max/events.js';
import { contains } from '../max/heap.js';
import { wasDisplaced } from '../max/loader.js';
import { entriesOf } from '../max/name-list.js';
import { priorityOf } from '../max/nodes.js';
import { logicalName } from '../max/rex.js';
import { SERVICE } from '../max/services.js';
import { UFT } from '../max/tables.js';
import { isActive } from '../max/tasks.js';
import { newOutput, newWatchdog, noteWrite, relieve, type Writer } from './watchdogs.js';

/** The latest requests through one UFT, all of which ended with error status. */
export interface ErrorRun {
  uft: number;
  times: number;
  service: number;
  file: string;
  /** UFT word 3, which for core-to-core names the array. */
  options: number;
  status: number;
  refusal: string;
}

/** A program that a watchdog was set for, and that another has replaced in the same task. */
export interface Original {
  program: Program;
  priority: number;
}

export interface KnownProgram extends Writer {
  program: Program;
  priority: number;
  /** By the operator, and not from a TASK card. */
  loaded: boolean;
  /**
   * One that is `retired` has exited, been dismissed or been replaced, and is no longer wanted. One that exits
   * while it has a watchdog is still wanted, and is `exited`.
   */
  status: 'running' | 'aborted' | 'crashed' | 'cleared' | 'exited' | 'retired';
  /** Why it crashed. */
  reason: string;
  /** The file names that it has used. */
  files: string[];
  /** Those of them that it has asked to write. */
  written: string[];
  errors: ErrorRun[];
  original: Original | null;
}

export interface KnownName {
  array: string;
  /** The program whose body it lies in, which may be loaded elsewhere next time; otherwise null. */
  within: string | null;
  /** Within that body, or else within core. */
  offset: number;
  /** The task whose REX #44 named it. OP stands for the operator, and for an ARRAY card. */
  by: string;
  removed: boolean;
}

export interface KnownAssignment {
  task: string;
  file: string;
  device: string;
  /** What the file meant before. */
  was: string;
}

export interface Work {
  programs: KnownProgram[];
  names: KnownName[];
  assignments: KnownAssignment[];
}

export interface CpuWithWork extends LinkCpu {
  work: Work;
}

/** The length of each list that is kept here. A program could make names, files and runs of errors without end. */
const MOST_REMEMBERED = 256;

function remember<T>(list: T[], item: T, same: (other: T) => boolean): void {
  const at = list.findIndex(same);
  if (at >= 0) list[at] = item;
  else if (list.push(item) > MOST_REMEMBERED) list.shift();
}

export function knownProgram({ work }: CpuWithWork, task: string): KnownProgram | undefined {
  return work.programs.find((each) => each.task === task);
}

export function isStopped({ status }: KnownProgram): boolean {
  return status !== 'running' && status !== 'retired';
}

/** Whether the CPU no longer has the program, so that to start it is to load it again. */
export function isForgotten(cpu: CpuWithWork, known: KnownProgram): boolean {
  return !findTask(cpu, known.task)?.program || (known.loaded && known.status === 'cleared');
}

/** It may have been assembled again, from the same file or another. */
function isSameProgram(a: Program, b: Program): boolean {
  const codeOf = ({ words, relocations, start }: Program): unknown => [words, relocations, start];
  return a === b || isDeepStrictEqual(codeOf(a), codeOf(b));
}

/** The task's original, once `program` has been started in it. */
function originalAfter(before: KnownProgram | undefined, program: Program): Original | null {
  if (!before?.watchdog) return null;
  const original = before.original ?? { program: before.program, priority: before.priority };
  return isSameProgram(original.program, program) ? null : original;
}

export function noteStart(cpu: CpuWithWork, task: Task, loaded: boolean, nowNs: number): void {
  const { name, program } = task;
  if (!program) return;
  const before = knownProgram(cpu, name);
  const { files = [], written = [] } = before && before.status !== 'retired' ? before : {};
  const output = { ...(before?.output ?? newOutput(nowNs)), startedNs: nowNs, disturbed: false };
  if (before && !isSameProgram(before.program, program)) output.longestGapNs = 0;
  const watchdog = before?.watchdog ?? null;
  // While it was stopped it had an outage of another kind, or was not wanted.
  if (watchdog) relieve(watchdog, { excused: before?.status !== 'running', mended: true }, nowNs);
  const known: KnownProgram = {
    task: name,
    program,
    priority: priorityOf(cpu, task),
    loaded,
    status: 'running',
    reason: '',
    files,
    errors: [],
    written,
    output,
    watchdog,
    original: originalAfter(before, program),
  };
  remember(cpu.work.programs, known, (each) => each.task === name);
}

/** Null takes the watchdog away. A new one starts with all of its time, and one that is only changed does not. */
export function setWatchdog(cpu: CpuWithWork, task: string, timeNs: number | null, nowNs: number): void {
  const known = knownProgram(cpu, task);
  if (!known) return;
  known.original = null;
  if (timeNs === null) {
    known.watchdog = null;
    if (known.status === 'exited') known.status = 'retired';
  } else if (known.watchdog) known.watchdog.timeNs = timeNs;
  else known.watchdog = newWatchdog(timeNs, nowNs);
}

/** Without MAX one program runs at a time, so to start one is to want none of the others. */
export function retireOthers(cpu: CpuWithWork): void {
  if (!cpu.max) for (const known of cpu.work.programs) known.status = 'retired';
}

/**
 * To be called before the programs of TASK cards start. If the operator had loaded another program in a card's task,
 * and it has stopped, then that is still the one that is wanted.
 */
export function noteBoot(cpu: CpuWithWork, nowNs: number): void {
  for (const task of cpu.tasks) {
    const known = knownProgram(cpu, task.name);
    if (task.boots && !(known?.loaded && isStopped(known))) noteStart(cpu, task, false, nowNs);
  }
}

export function noteProgramsCleared({ work }: CpuWithWork): void {
  for (const known of work.programs)
    if (known.status !== 'retired') Object.assign(known, { status: 'cleared', errors: [] });
}

export function noteName(
  cpu: CpuWithWork,
  array: string,
  address: number,
  by: string,
  removed = false,
): void {
  const task = cpu.tasks.find(({ body }) => body && contains(body, address));
  const name = {
    array,
    within: task?.name ?? null,
    offset: address - (task?.body?.address ?? 0),
    by,
    removed,
  };
  remember(cpu.work.names, name, (each) => each.array === array);
}

/** Before the assignment is made. */
export function noteAssignment(cpu: CpuWithWork, task: Task, file: number, device: number): void {
  const was = fromCan(logicalName(cpu, task, file));
  const made = { task: task.name, file: fromCan(file), device: fromCan(device), was };
  remember(cpu.work.assignments, made, (each) => each.task === made.task && each.file === made.file);
}

function runningProgram(cpu: CpuWithWork, task: string): KnownProgram | undefined {
  const known = knownProgram(cpu, task);
  return known?.status === 'running' ? known : undefined;
}

export function noteArray(cpu: CpuWithWork, { array, address, change }: ArrayEvent): void {
  const namer =
    change === 'named'
      ? cpu.tasks[cpu.current]?.name
      : cpu.work.names.find((each) => each.array === array)?.by;
  noteName(cpu, array, address, namer ?? 'OP', change === 'removed');
}

export function noteUse(cpu: CpuWithWork, { task, file, service }: RexEvent): void {
  const known = runningProgram(cpu, task);
  if (!known) return;
  if (!known.files.includes(file)) remember(known.files, file, () => false);
  if (service === SERVICE.write && !known.written.includes(file)) remember(known.written, file, () => false);
}

export function noteStop(cpu: CpuWithWork, { task, change }: TaskEvent): void {
  const known = runningProgram(cpu, task);
  if (!known || change === 'started') return;
  const { reason } = findTask(cpu, task) as Task;
  const ended = known.watchdog ? 'exited' : 'retired';
  Object.assign(known, {
    status: change === 'ended' ? ended : reason ? 'crashed' : 'aborted',
    reason,
    errors: [],
  });
}

export function noteResult(cpu: CpuWithWork, event: CompleteEvent): void {
  const known = runningProgram(cpu, event.task);
  if (!known) return;
  const { uft, service, file, status, refusal = '' } = event;
  if (status & STATUS.error) {
    const times = 1 + (known.errors.find((run) => run.uft === uft)?.times ?? 0);
    const options = peek(cpu.core, uft + UFT.options);
    remember(known.errors, { uft, times, service, file, options, status, refusal }, (run) => run.uft === uft);
    return;
  }
  if (known.errors.length > 0) known.errors = known.errors.filter((run) => run.uft !== uft);
  if (service === SERVICE.write) noteWrite(known, event.t);
}

/** For a snapshot that has no record of its work: what the tables still show of it. */
export function inferWork(cpu: CpuWithWork, spec: CpuSpec, nowNs: number): void {
  cpu.work = { programs: [], names: [], assignments: [] };
  for (const task of cpu.tasks) {
    noteStart(
      cpu,
      task,
      !spec.tasks.some(({ name, program }) => name === task.name && program?.file === task.program?.file),
      nowNs,
    );
    const known = knownProgram(cpu, task.name);
    const replaced = wasDisplaced(task);
    if (known && !isActive(task)) {
      const stopped = task.boots ? 'cleared' : task.reason ? 'crashed' : 'aborted';
      Object.assign(known, {
        status: task.state === 'ended' || replaced ? 'retired' : stopped,
        reason: task.reason,
      });
    }
    for (const [file, device] of entriesOf(cpu.core, task.assignments).map((pair) => pair.map(fromCan))) {
      const was =
        spec.assignments.find((card) => card.task === task.name && card.file === file)?.device ?? file;
      if (was !== device) cpu.work.assignments.push({ task: task.name, file, device, was });
    }
  }
  for (const [name, address] of entriesOf(cpu.core, cpu.tables.arrayList)) {
    const owner = cpu.tasks.find(({ body }) => body && contains(body, address));
    noteName(cpu, fromCan(name), address, owner?.name ?? 'OP');
  }
}
