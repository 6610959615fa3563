// The executive's state. Tables are words in core; this holds where they are, and each task's context.
import type { Hardware, Machine } from '../hardware/machine.js';
import type { Program } from '../hardware/program.js';
import type { MaxEvent } from './events.js';
import type { Extent } from './heap.js';
import type { NameList } from './name-list.js';

export type TaskState = 'idle' | 'ready' | 'waiting' | 'sleeping' | 'aborting' | 'aborted' | 'ended';

/** Stands for no task, and for no UFT in particular. */
export const NOBODY = -1;
/** OP is every CPU's first task. */
export const OP = 0;

export interface Task {
  index: number;
  name: string;
  state: TaskState;
  /** Why the system aborted it, as for a bad opcode or REX #13. Empty if the operator did, or if it was not aborted. */
  reason: string;
  /** Without MAX a task has no control block, assign list or nodes of its own, and these three addresses are 0. */
  tcb: number;
  assignments: NameList;
  firstNode: number;
  /** Without MAX, this only limits how many of the operator's requests the task may have out at once. */
  nodeCount: number;
  /** While `waiting`: the UFT of its wait-mode REX, or NOBODY to wake at the next system event. */
  awaitedUft: number;
  /** What was left of its time slice when a more urgent task took the processor from it. */
  turnLeftNs: number | null;
  program: Program | null;
  body: Extent | null;
  /** What the program was relocated by: its own address, and its external symbols. */
  bases: Readonly<Record<string, number>>;
  /** Its program is to be loaded when the CPU next runs. */
  boots: boolean;
  pc: number;
  registers: Uint16Array;
}

export interface ExecutiveTables {
  /** The common logical variable that brings link work to LKT's attention. */
  lBusy: number;
  /** Logical device name to PDT address. */
  logicalDevices: NameList;
  /** Without MAX: where the loader leaves the address of the program's L$TAB. */
  lTabPointer: number;
  devicePdts: readonly number[];
  linkPdts: readonly number[];
}

export interface MaxCpu extends Machine {
  /** False for a CPU with no operating system, which uses only the parts that LINK needs. */
  max: boolean;
  tables: ExecutiveTables;
  /** Core that the system may still hand out. */
  free: Extent[];
  tasks: Task[];
  lkt: number;
  /** The task that has the processor. */
  current: number;
  /** The task whose registers the panel shows: the current one, or else the last. */
  shown: number;
  nextInstructionNs: number;
  /** A time slice is on the clock, because tasks of equal priority are ready. */
  slicing: boolean;
}

export interface System<Cpu extends MaxCpu = MaxCpu> extends Hardware<Cpu> {
  emit(event: MaxEvent): void;
  /** The link handler's entry, P$$LK: takes a node whose logical device is remote. */
  queueOnLink(cpu: Cpu, port: number, node: number): void;
  /** Whether a turn of LKT would find anything to do. */
  lktHasWork(cpu: Cpu): boolean;
}

export function findTask(cpu: MaxCpu, name: string): Task | undefined {
  return cpu.tasks.find((task) => task.name === name);
}
