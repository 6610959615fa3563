// The end of an I/O request: the UFT is posted and the node goes home.
import { bytesToHex } from '../base/bytes.js';
import { peek, poke, readBytes } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import { fromCan } from '../hardware/words.js';
import { type MaxCpu, NOBODY, type System, type Task } from './cpu.js';
import type { CompleteEvent } from './events.js';
import { ownerOf, pushFront, uftOf } from './nodes.js';
import { systemEvent } from './scheduler.js';
import { SERVICE, serviceOf } from './services.js';
import { NODE, TCB, UFT } from './tables.js';
import { nodesOf } from './whereabouts.js';

/** The node must already be out of its queue. */
export function sendHome(cpu: MaxCpu, node: number, status: number): void {
  poke(cpu.core, uftOf(cpu, node) + UFT.status, status);
  if (cpu.max) pushFront(cpu, ownerOf(cpu, node).tcb + TCB.unusedNodes, node);
}

export function finishAbort(sys: System, cpu: MaxCpu, task: Task): void {
  task.state = 'aborted';
  const event = {
    t: sys.clock.nowNs,
    type: 'task',
    cpu: cpu.name,
    task: task.name,
    change: 'aborted',
  } as const;
  sys.emit(task.reason ? { ...event, reason: task.reason } : event);
}

/** An aborting task is gone once its last node is home. */
export function settleAbort(sys: System, cpu: MaxCpu, task: Task): void {
  if (task.state === 'aborting' && nodesOf(cpu, task).length === 0) finishAbort(sys, cpu, task);
}

/** UFT words 4 and 5 must already be right, and the node out of its queue. */
export function endRequest(sys: System, cpu: MaxCpu, node: number, status: number, refusal?: string): void {
  const { core } = cpu;
  const task = ownerOf(cpu, node);
  const uft = uftOf(cpu, node);
  sendHome(cpu, node, status);
  const event: CompleteEvent = {
    t: sys.clock.nowNs,
    type: 'complete',
    cpu: cpu.name,
    task: task.name,
    file: fromCan(peek(core, uft + UFT.file)),
    service: serviceOf(peek(core, node + NODE.rex)),
    status,
    length: peek(core, uft + UFT.length),
    position: peek(core, uft + UFT.position),
    node,
    uft,
  };
  if (event.service === SERVICE.read) {
    // A failed core request still has its count in word 5, though nothing was read.
    const read = status === STATUS.error ? 0 : event.length;
    event.data = bytesToHex(readBytes(core, peek(core, node + NODE.buffer), read));
  }
  if (refusal) event.refusal = refusal;
  cpu.lastAddress = uft;
  sys.emit(event);
  if (task.state === 'waiting' && task.awaitedUft === uft) task.awaitedUft = NOBODY;
  settleAbort(sys, cpu, task);
  systemEvent(sys, cpu);
}

export function refuse(sys: System, cpu: MaxCpu, node: number, why: string): void {
  endRequest(sys, cpu, node, STATUS.error, why);
}
