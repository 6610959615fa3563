// Gives a program a task and a place in core, and starts it.
import { LIMITS } from '../base/limits.js';
import { InputError, suggestion } from '../base/problem.js';
import { Due } from '../hardware/clock.js';
import { copyCore, discardCore, writeWords } from '../hardware/core.js';
import { cancel } from '../hardware/machine.js';
import { ORIGIN, type Program, relocate } from '../hardware/program.js';
import { findTask, type MaxCpu, NOBODY, type System, type Task } from './cpu.js';
import { HIGH_CORE, release, reserve } from './heap.js';
import { dispatch } from './scheduler.js';
import { TCB } from './tables.js';
import { abortTask, announce, createTask, isActive } from './tasks.js';
import { nodesOf } from './whereabouts.js';

/** Snapshots keep a task's reason in these words, so they must not change. */
const TAKES_ITS_PLACE = 'takes its place';

/** Whether the task was aborted because another program was started on its CPU, which has no MAX. */
export function wasDisplaced({ reason }: Task): boolean {
  return reason.endsWith(TAKES_ITS_PLACE);
}

export const LOADED_PRIORITY = 100;
const LOADED_NODES = 8;

export interface Load {
  task: string;
  /** Null to keep the task's own. */
  priority: number | null;
  program: Program;
}

/** What a program may declare with EXT, and its address. */
type Symbols = ReadonlyMap<string, number>;

export function resolveExternals(
  cpu: MaxCpu,
  { file, externals }: Program,
  symbols: Symbols,
): Record<string, number> {
  const problems = externals
    .filter(({ name }) => !symbols.has(name))
    .map(({ name, line, column }) => {
      const hint =
        name === 'LINK' ? '; it runs MAX, where I/O is done by REX' : suggestion(name, [...symbols.keys()]);
      return { file, line, column, message: `${cpu.name} has no external symbol ${name}${hint}` };
    });
  if (problems.length > 0) throw new InputError(problems);
  return Object.fromEntries(externals.map(({ name }) => [name, symbols.get(name) ?? 0]));
}

function unload(cpu: MaxCpu, task: Task): void {
  if (task.body) release(cpu.free, task.body);
  task.body = task.program = null;
  task.boots = false;
}

function place(cpu: MaxCpu, task: Task, program: Program, externals: Record<string, number>): void {
  unload(cpu, task);
  task.body = reserve(cpu.free, program.words.length, `program ${task.name}`, HIGH_CORE);
  // Checkpoints share what is frozen, and a program from another thread has thawed on the way.
  task.program = Object.freeze(program);
  task.bases = { ...externals, [ORIGIN]: task.body.address };
}

/** Sets aside core for the programs on TASK cards. They are not written into it until the CPU runs. */
export function placeCardPrograms(
  cpu: MaxCpu,
  cards: readonly { name: string; program: Program | null }[],
  symbols: Symbols,
): void {
  for (const { name, program } of cards) {
    const task = findTask(cpu, name);
    if (!task || !program) continue;
    place(cpu, task, program, resolveExternals(cpu, program, symbols));
    task.boots = true;
  }
}

/** Writes the program into core afresh, and makes it ready at its start with its registers zero. */
export function startProgram(sys: System, cpu: MaxCpu, task: Task): void {
  const { program, bases } = task;
  if (!program) return;
  writeWords(cpu.core, bases[ORIGIN], program.words);
  for (const word of program.relocations) cpu.core[bases[ORIGIN] + word.at] = relocate(word, bases);
  if (!cpu.max) {
    for (const other of cpu.tasks)
      if (other !== task && isActive(other)) abortTask(sys, cpu, other, `${task.name} ${TAKES_ITS_PLACE}`);
    const table = program.symbols.L$TAB;
    cpu.core[cpu.tables.lTabPointer] = table ? relocate(table, bases) : 0;
  }
  cancel(sys, cpu, Due.Wake, task.index);
  task.registers.fill(0);
  task.pc = relocate(program.start, bases);
  task.state = 'ready';
  task.reason = '';
  task.awaitedUft = NOBODY;
  task.boots = false;
  announce(sys, cpu, task, 'started');
  dispatch(sys, cpu);
}

export function bootPrograms(sys: System, cpu: MaxCpu): void {
  for (const task of cpu.tasks) if (task.boots) startProgram(sys, cpu, task);
}

/** Changes only core, the free list and the tasks. */
function install(cpu: MaxCpu, { task: name, priority, program }: Load, symbols: Symbols): Task {
  const externals = resolveExternals(cpu, program, symbols);
  // Without MAX one program runs at a time. An earlier one keeps its core only while its nodes are out.
  for (const other of cpu.max ? [] : cpu.tasks) if (nodesOf(cpu, other).length === 0) unload(cpu, other);
  const task =
    findTask(cpu, name) ??
    createTask(cpu, { name, priority: LOADED_PRIORITY, nodes: LOADED_NODES, assignments: [] });
  if (cpu.max && priority !== null) cpu.core[task.tcb + TCB.priority] = priority;
  place(cpu, task, program, externals);
  return task;
}

/** Throws whatever would stop the load, having tried it on a copy. */
export function checkLoad(cpu: MaxCpu, load: Load, symbols: Symbols): void {
  const task = findTask(cpu, load.task);
  if (!task && cpu.tasks.length >= LIMITS.tasksPerCpu)
    throw new InputError(`a CPU is limited to ${LIMITS.tasksPerCpu} tasks`);
  if (task?.program && nodesOf(cpu, task).length > 0) {
    throw new InputError(
      `${task.name} cannot be loaded again until its nodes are home; "show nodes" says where they are`,
    );
  }
  const copy = <T>(items: T[]): T[] => items.map((item) => ({ ...item }));
  const core = copyCore(cpu.core);
  install({ ...cpu, core, free: copy(cpu.free), tasks: copy(cpu.tasks) }, load, symbols);
  discardCore(core);
}

export function loadProgram(sys: System, cpu: MaxCpu, load: Load, symbols: Symbols): Task {
  const task = install(cpu, load, symbols);
  startProgram(sys, cpu, task);
  return task;
}
