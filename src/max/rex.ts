// REX 0-8: from a file name, through the task's assign list and the logical device table, to a PDT's queue.
import { hex } from '../base/hex.js';
import { peek, poke } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import { CpuFault } from '../hardware/machine.js';
import { fromCan } from '../hardware/words.js';
import type { MaxCpu, System, Task } from './cpu.js';
import { startDevice } from './driver.js';
import { lookUp } from './name-list.js';
import { insertByPriority, takeUnusedNode } from './nodes.js';
import { refuse } from './request-end.js';
import { movesData, serviceOf } from './services.js';
import { NODE, PDT, TCB, UFT } from './tables.js';

export interface IoCall {
  /** The right byte of the REX. */
  rex: number;
  uft: number;
  buffer: number;
  count: number;
}

/** The logical device that a task means by a file name. An unassigned name stands for itself (ruling 6). */
export function logicalName(cpu: MaxCpu, task: Task, file: number): number {
  const list = { address: peek(cpu.core, task.tcb + TCB.assignList), capacity: task.assignments.capacity };
  return lookUp(cpu.core, list, file) ?? file;
}

/** Writes a call into its node and marks the UFT busy. LINK begins the same way. */
export function beginRequest(sys: System, cpu: MaxCpu, task: Task, node: number, call: IoCall): void {
  const { core } = cpu;
  const count = movesData(call.rex) ? call.count : 0;
  poke(core, node + NODE.next, 0);
  poke(core, node + NODE.rex, call.rex);
  poke(core, node + NODE.buffer, movesData(call.rex) ? call.buffer : 0);
  poke(core, node + NODE.count, count);
  poke(core, node + NODE.owner, task.index);
  poke(core, call.uft + UFT.status, STATUS.busy);
  poke(core, call.uft + UFT.length, 0);
  cpu.lastAddress = node;
  const file = fromCan(peek(core, call.uft + UFT.file));
  const service = serviceOf(call.rex);
  sys.emit({ t: sys.clock.nowNs, type: 'rex', cpu: cpu.name, task: task.name, file, service, count, node });
}

/** Queues the request and returns; waiting is the caller's business. The task must have an unused node. */
export function rex(sys: System, cpu: MaxCpu, task: Task, call: IoCall): void {
  const { core, tables } = cpu;
  const node = takeUnusedNode(cpu, task);
  const device = logicalName(cpu, task, peek(core, call.uft + UFT.file));
  poke(core, node + NODE.uft, call.uft);
  poke(core, node + NODE.device, device);
  poke(core, call.uft + UFT.assignList, peek(core, task.tcb + TCB.assignList));
  beginRequest(sys, cpu, task, node, call);

  const pdt = lookUp(core, tables.logicalDevices, device);
  if (pdt === undefined)
    return refuse(sys, cpu, node, `${cpu.name} has no device or assignment ${fromCan(device)}`);
  const port = tables.linkPdts.indexOf(pdt);
  if (port >= 0) return sys.queueOnLink(cpu, port, node);
  const unit = tables.devicePdts.indexOf(pdt);
  if (unit < 0) {
    throw new CpuFault(
      cpu,
      'bad-device-table',
      `device ${fromCan(device)} points to ${hex(pdt)}, which is not a PDT`,
    );
  }
  insertByPriority(cpu, pdt + PDT.queue, node);
  startDevice(sys, cpu, unit);
}
