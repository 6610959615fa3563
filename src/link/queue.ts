// A controller's queue: what the handler accepts, and which node it sends next. This is where the MAX and
// non-MAX handlers differ; the handshake itself is common to both.
import { hex } from '../base/hex.js';
import { serviceInterrupt } from '../hardware/cable.js';
import { peek, poke } from '../hardware/core.js';
import { CpuFault } from '../hardware/machine.js';
import { WORD_MASK } from '../hardware/words.js';
import type { Task } from '../max/cpu.js';
import { insertByPriority, nodesIn, ownerOf, pushBack, soundNodesIn, uftOf } from '../max/nodes.js';
import { refuse } from '../max/request-end.js';
import { beginRequest, type IoCall } from '../max/rex.js';
import { movesData, SERVICE, serviceOf } from '../max/services.js';
import { NODE, UFT, UFT_WORDS } from '../max/tables.js';
import type { NodePlace } from '../max/whereabouts.js';
import type { ControllerTables, LinkCpu, LinkSystem } from './cpu.js';
import { ACK_LIMIT, isCoreDevice, LINK_PDT, OPERATION, RECORD_LIMIT, SLOT_WORDS } from './tables.js';
import { slotsInUse } from './work-area.js';

export function logicalDeviceOf(cpu: LinkCpu, node: number): number {
  return peek(cpu.core, cpu.max ? node + NODE.device : uftOf(cpu, node) + UFT.file);
}

function hasLowBuffer(cpu: LinkCpu, node: number): boolean {
  return movesData(peek(cpu.core, node + NODE.rex)) && peek(cpu.core, node + NODE.buffer) < ACK_LIMIT;
}

/** The operation, 3, 5 or 7, that this node calls for in PDT word 3. */
export function operationFor(cpu: LinkCpu, node: number): number {
  if (hasLowBuffer(cpu, node)) return OPERATION.sendAck;
  return isCoreDevice(logicalDeviceOf(cpu, node)) ? OPERATION.sendCore : OPERATION.sendIo;
}

/** Why the handler refuses this node, if it does (ruling 7). */
function objection(cpu: LinkCpu, link: ControllerTables, node: number): string | undefined {
  const rex = peek(cpu.core, node + NODE.rex);
  switch (operationFor(cpu, node)) {
    case OPERATION.sendAck: {
      const slot = peek(cpu.core, node + NODE.buffer) / SLOT_WORDS;
      const fromLkt = ownerOf(cpu, node).index === cpu.lkt && serviceOf(rex) === SERVICE.write;
      if (fromLkt && slotsInUse(cpu, link).includes(slot)) return undefined;
      return `the handler takes a buffer address below ${ACK_LIMIT} for an acknowledgement`;
    }
    case OPERATION.sendCore:
      return movesData(rex) ? undefined : 'core can only be read or written';
    default:
      if (cpu.core[link.pdt + LINK_PDT.credit] === 0) return 'the CPU at the far end operates no peripherals';
      if (peek(cpu.core, node + NODE.count) <= RECORD_LIMIT) return undefined;
      return `a record through the link is limited to ${RECORD_LIMIT} bytes`;
  }
}

export function queueOnLink(sys: LinkSystem, cpu: LinkCpu, unit: number, node: number): void {
  const link = cpu.tables.controllers[unit];
  if (isCoreDevice(logicalDeviceOf(cpu, node))) {
    poke(cpu.core, uftOf(cpu, node) + UFT.length, peek(cpu.core, node + NODE.count));
  }
  const why = objection(cpu, link, node);
  if (why) return refuse(sys, cpu, node, why);
  (cpu.max ? insertByPriority : pushBack)(cpu, link.pdt + LINK_PDT.queue, node);
  // A handler that is about to start must not sample its lines early, while the far end is still being cleared.
  if (!cpu.ports[unit].interrupted) serviceInterrupt(sys, cpu, cpu.ports[unit]);
}

/** LINK, the entry of the non-MAX handler. The node is the five words after the UFT. */
export function callLink(sys: LinkSystem, cpu: LinkCpu, task: Task, call: IoCall): void {
  const node = (call.uft + UFT_WORDS) & WORD_MASK;
  const { pdt } = cpu.tables.controllers[0];
  if (node === 0)
    throw new CpuFault(cpu, 'bad-node', `LINK was called with UFT ${hex(call.uft)}, at the end of core`);
  if (nodesIn(cpu, pdt + LINK_PDT.queue).includes(node) || nodesIn(cpu, pdt + LINK_PDT.away).includes(node)) {
    throw new CpuFault(cpu, 'uft-busy', `LINK was called with UFT ${hex(call.uft)}, which is still busy`);
  }
  beginRequest(sys, cpu, task, node, call);
  queueOnLink(sys, cpu, 0, node);
}

/**
 * Rulings 4 and 5. An I/O request needs credit: a slot at the far end that none of ours is holding. Under MAX,
 * acknowledgements and core requests pass one that has none. Without MAX, nothing passes.
 */
export function nextToSend(cpu: LinkCpu, link: ControllerTables): number | undefined {
  if (cpu.core[link.pdt + LINK_PDT.queue] === 0) return undefined;
  const queued = nodesIn(cpu, link.pdt + LINK_PDT.queue);
  if (nodesIn(cpu, link.pdt + LINK_PDT.away).length < cpu.core[link.pdt + LINK_PDT.credit]) return queued[0];
  return (cpu.max ? queued : queued.slice(0, 1)).find((node) => operationFor(cpu, node) !== OPERATION.sendIo);
}

/** Whether a node in a link's queue cannot go until one that is away has come back. */
export function awaitsCredit(cpu: LinkCpu, { node, unit }: NodePlace): boolean {
  const pdt = cpu.tables.linkPdts[unit];
  if (soundNodesIn(cpu, pdt + LINK_PDT.away).length < cpu.core[pdt + LINK_PDT.credit]) return false;
  if (cpu.max) return operationFor(cpu, node) === OPERATION.sendIo;
  const queued = soundNodesIn(cpu, pdt + LINK_PDT.queue);
  return queued
    .slice(0, queued.indexOf(node) + 1)
    .some((each) => operationFor(cpu, each) === OPERATION.sendIo);
}
