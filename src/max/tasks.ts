// A task's life: creation, start, end and abort.
import { Due } from '../hardware/clock.js';
import { STATUS } from '../hardware/devices/status.js';
import { cancel } from '../hardware/machine.js';
import { type MaxCpu, NOBODY, type System, type Task } from './cpu.js';
import { startDevice, stopDevice } from './driver.js';
import { reserve } from './heap.js';
import { listWords, NO_LIST, writeEntries } from './name-list.js';
import { pushFront, unlink } from './nodes.js';
import { finishAbort, sendHome, settleAbort } from './request-end.js';
import { systemEvent } from './scheduler.js';
import { NODE, NODE_WORDS, PDT, SPARE_ASSIGNMENTS, TCB, TCB_WORDS } from './tables.js';
import { nodesOf } from './whereabouts.js';

export interface NewTask {
  name: string;
  priority: number;
  nodes: number;
  /** CAN file name, CAN logical device. */
  assignments: readonly [number, number][];
}

/** Takes its control block, assign list and nodes from the free list, and fills them in. */
function buildControlBlock(cpu: MaxCpu, task: Task, spec: NewTask): void {
  const capacity = spec.assignments.length + SPARE_ASSIGNMENTS;
  const words = TCB_WORDS + listWords(capacity) + spec.nodes * NODE_WORDS;
  task.tcb = reserve(cpu.free, words, `task ${spec.name}`).address;
  task.assignments = { address: task.tcb + TCB_WORDS, capacity };
  task.firstNode = task.assignments.address + listWords(capacity);
  cpu.core.fill(0, task.tcb, task.tcb + words);
  cpu.core[task.tcb + TCB.priority] = spec.priority;
  cpu.core[task.tcb + TCB.assignList] = task.assignments.address;
  writeEntries(cpu.core, task.assignments, spec.assignments);
  for (let index = spec.nodes - 1; index >= 0; index--) {
    const node = task.firstNode + index * NODE_WORDS;
    cpu.core[node + NODE.owner] = task.index;
    pushFront(cpu, task.tcb + TCB.unusedNodes, node);
  }
}

export function createTask(cpu: MaxCpu, spec: NewTask): Task {
  const task: Task = {
    index: cpu.tasks.length,
    name: spec.name,
    state: 'idle',
    reason: '',
    tcb: 0,
    assignments: NO_LIST,
    firstNode: 0,
    nodeCount: spec.nodes,
    awaitedUft: NOBODY,
    turnLeftNs: null,
    program: null,
    body: null,
    bases: {},
    boots: false,
    pc: 0,
    registers: new Uint16Array(16),
  };
  if (cpu.max) buildControlBlock(cpu, task, spec);
  cpu.tasks.push(task);
  return task;
}

export function isActive({ state }: Task): boolean {
  return state === 'ready' || state === 'waiting' || state === 'sleeping';
}

export function announce(
  sys: System,
  cpu: MaxCpu,
  task: Task,
  change: 'started' | 'ended' | 'aborting',
): void {
  sys.emit({ t: sys.clock.nowNs, type: 'task', cpu: cpu.name, task: task.name, change });
}

export function reportLost(sys: System, cpu: MaxCpu, task: Task, requests: number): void {
  if (requests > 0) sys.emit({ t: sys.clock.nowNs, type: 'lost', cpu: cpu.name, task: task.name, requests });
}

/** Takes back what can be taken back: not a node that is away, nor one whose handshake has begun. */
function dropQueued(sys: System, cpu: MaxCpu, task: Task): void {
  let dropped = 0;
  for (const { node, at, unit } of nodesOf(cpu, task)) {
    const pdt = (at === 'device' ? cpu.tables.devicePdts : cpu.tables.linkPdts)[unit];
    const current = cpu.core[pdt + PDT.current] === node;
    if (at === 'away' || (at === 'link' && current)) continue;
    if (current) stopDevice(sys, cpu, unit);
    unlink(cpu, pdt + PDT.queue, node);
    sendHome(cpu, node, STATUS.error);
    dropped++;
  }
  reportLost(sys, cpu, task, dropped);
  cpu.devices.forEach((_, unit) => startDevice(sys, cpu, unit));
}

/** The task has exited. Any I/O that it started in quick return goes on. */
export function endTask(sys: System, cpu: MaxCpu, task: Task): void {
  task.state = 'ended';
  announce(sys, cpu, task, 'ended');
  systemEvent(sys, cpu);
}

/** Ruling 11. */
export function abortTask(sys: System, cpu: MaxCpu, task: Task, reason = ''): void {
  cancel(sys, cpu, Due.Wake, task.index);
  task.state = 'aborting';
  task.reason = reason;
  task.boots = false;
  dropQueued(sys, cpu, task);
  // LKT waits for nothing: its nodes may come home after it has gone, or after it has been started again.
  if (task.index === cpu.lkt) {
    cancel(sys, cpu, Due.Lkt, 0);
    finishAbort(sys, cpu, task);
  } else settleAbort(sys, cpu, task);
  if (task.state === 'aborting') announce(sys, cpu, task, 'aborting');
  systemEvent(sys, cpu);
}
