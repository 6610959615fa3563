// What the eight words and the block mean to the end that granted the transaction.
import { hex } from '../base/hex.js';
import { peek, poke } from '../hardware/core.js';
import { CpuFault } from '../hardware/machine.js';
import type { Port } from '../hardware/port.js';
import { WORD_MASK, wordsFor } from '../hardware/words.js';
import { nodesIn, uftOf, unlink } from '../max/nodes.js';
import { endRequest } from '../max/request-end.js';
import { systemEvent } from '../max/scheduler.js';
import { movesData } from '../max/services.js';
import { NODE, UFT } from '../max/tables.js';
import { findArray, warnOfOverrun } from './arrays.js';
import type { ControllerTables, LinkCpu, LinkSystem } from './cpu.js';
import { blockBytes } from './originator.js';
import { operationIn } from './passes.js';
import { blockDirection, complement, LINK_PDT, OPERATION, SLOT } from './tables.js';
import {
  firstFreeSlot,
  parameters,
  scratchRecord,
  sealSlot,
  slotAddress,
  slotNumber,
  takeBuffer,
} from './work-area.js';

export const STALE_ACKNOWLEDGEMENT = 'stale-acknowledgement';

/** Points PDT word 9 at the place for the eight words. For an I/O request a slot must be free. */
export function reserveRecord(cpu: LinkCpu, link: ControllerTables, request: number): void {
  const slot = request === OPERATION.sendIo ? firstFreeSlot(cpu, link) : undefined;
  const record = slot === undefined ? scratchRecord(link) : slotAddress(link, slot);
  if (slot !== undefined) cpu.core[record + SLOT.inUse] = 1;
  cpu.core[link.pdt + LINK_PDT.parameters] = record;
}

/** The node that an acknowledgement names. The CPU faults unless it is away on this link (ruling 13). */
function acknowledgedNode(cpu: LinkCpu, port: Port, record: number): number {
  const node = cpu.core[record + SLOT.node];
  if (nodesIn(cpu, cpu.tables.linkPdts[port.unit] + LINK_PDT.away).includes(node)) return node;
  const message = `an acknowledgement came over ${port.link} for node ${hex(node)}, which is not away`;
  throw new CpuFault(cpu, STALE_ACKNOWLEDGEMENT, message);
}

/**
 * Where this end's part of the block is, or undefined if it has none. For an I/O request it also seals the slot, and
 * takes the buffer.
 */
function blockAddress(
  sys: LinkSystem,
  cpu: LinkCpu,
  port: Port,
  request: number,
  record: number,
): number | undefined {
  const { core } = cpu;
  const rex = core[record + SLOT.rex];
  const count = core[record + SLOT.count];
  if (request === OPERATION.sendAck) return peek(core, acknowledgedNode(cpu, port, record) + NODE.buffer);
  if (request === OPERATION.sendIo) {
    sealSlot(cpu, record);
    return movesData(rex) ? takeBuffer(cpu, cpu.tables.controllers[port.unit], record) : undefined;
  }
  const name = core[record + SLOT.options];
  const offset = core[record + SLOT.position];
  const array = findArray(cpu, name);
  if (array === undefined) return undefined;
  warnOfOverrun(sys, cpu, name, array, offset + wordsFor(count));
  return (array + offset) & WORD_MASK;
}

/** After the eighth word: takes a buffer or finds the array, and arms the DMP if a block is to move. */
export function armReceiver(sys: LinkSystem, cpu: LinkCpu, port: Port): void {
  const link = cpu.tables.controllers[port.unit];
  const request = complement(operationIn(cpu, link));
  const record = parameters(cpu, link);
  const address = blockAddress(sys, cpu, port, request, record);
  port.dmpBytes = blockBytes(cpu, record, request);
  port.refused = request === OPERATION.sendCore && address === undefined;
  if (address === undefined || port.dmpBytes === 0) return;
  port.dmp = blockDirection(request, cpu.core[record + SLOT.rex]) === 'out' ? 'in' : 'out';
  port.dmpAddress = address;
  // Ruling 13: a stale acknowledgement may bring more than the request that now has its node made room for.
  if (request === OPERATION.sendAck)
    port.dmpBytes = Math.min(port.dmpBytes, peek(cpu.core, cpu.core[record + SLOT.node] + NODE.count));
}

export function endReceived(sys: LinkSystem, cpu: LinkCpu, port: Port, operation: number): void {
  const { core } = cpu;
  const link = cpu.tables.controllers[port.unit];
  const record = parameters(cpu, link);
  if (operation === OPERATION.receiveAck) {
    const node = acknowledgedNode(cpu, port, record);
    unlink(cpu, link.pdt + LINK_PDT.away, node);
    poke(core, uftOf(cpu, node) + UFT.position, core[record + SLOT.position]);
    poke(core, uftOf(cpu, node) + UFT.length, core[record + SLOT.length]);
    return endRequest(sys, cpu, node, core[record + SLOT.status]);
  }
  if (operation === OPERATION.receiveIo) {
    const slot = slotNumber(link, record);
    const node = core[record + SLOT.node];
    core[link.pdt + LINK_PDT.arrivals] |= 1 << slot;
    core[cpu.tables.lBusy] = 1;
    sys.emit({
      t: sys.clock.nowNs,
      type: 'slot',
      cpu: cpu.name,
      link: port.link,
      slot,
      node,
      change: 'filled',
    });
  }
  systemEvent(sys, cpu);
}
