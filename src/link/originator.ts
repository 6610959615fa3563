// What the eight words and the block mean to the end that asked for the transaction.
import { peek, poke } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import type { Port } from '../hardware/port.js';
import { checkNode, pushBack, uftOf, unlink } from '../max/nodes.js';
import { endRequest } from '../max/request-end.js';
import { NODE, UFT } from '../max/tables.js';
import type { ControllerTables, LinkCpu, LinkSystem } from './cpu.js';
import { operationIn } from './passes.js';
import { logicalDeviceOf } from './queue.js';
import { blockDirection, LINK_PDT, OPERATION, RECORD_LIMIT, shiftName, SLOT } from './tables.js';
import { parameters, releaseSlot, scratchRecord, slotNumber, workAreaStart } from './work-area.js';

function currentNode(cpu: LinkCpu, link: ControllerTables): number {
  return checkNode(cpu, cpu.core[link.pdt + LINK_PDT.current], link.pdt + LINK_PDT.current);
}

/** Points PDT word 9 at the eight words. An acknowledgement sends its slot as LKT's I/O left it. */
export function stageHeader(cpu: LinkCpu, link: ControllerTables): void {
  const { core } = cpu;
  const node = currentNode(cpu, link);
  if (operationIn(cpu, link) === OPERATION.sendAck) {
    core[link.pdt + LINK_PDT.parameters] = workAreaStart(cpu, link) + peek(core, node + NODE.buffer);
    return;
  }
  const record = (core[link.pdt + LINK_PDT.parameters] = scratchRecord(link));
  const uft = uftOf(cpu, node);
  for (let word: number = UFT.status; word <= UFT.length; word++)
    core[record + word] = peek(core, uft + word);
  core[record + SLOT.file] = shiftName(logicalDeviceOf(cpu, node));
  core[record + SLOT.rex] = peek(core, node + NODE.rex) & 0xff;
  core[record + SLOT.count] = peek(core, node + NODE.count);
  core[record + SLOT.node] = node;
  core[record + SLOT.buffer] = peek(core, node + NODE.buffer);
}

/** How many bytes the block holds: the count, or in an acknowledgement as many as were read (ruling 16). */
export function blockBytes(cpu: LinkCpu, record: number, request: number): number {
  if (blockDirection(request, cpu.core[record + SLOT.rex]) === 'off') return 0;
  const count = cpu.core[record + SLOT.count];
  if (request === OPERATION.sendCore) return count;
  return Math.min(
    count,
    RECORD_LIMIT,
    request === OPERATION.sendAck ? cpu.core[record + SLOT.length] : count,
  );
}

/** Arms the DMP if a block is to move. A far end that does not know the array has left its own unarmed (ruling 8). */
export function armOriginator(cpu: LinkCpu, port: Port, farArmed: boolean): boolean {
  const link = cpu.tables.controllers[port.unit];
  const request = operationIn(cpu, link);
  const record = parameters(cpu, link);
  port.dmpBytes = blockBytes(cpu, record, request);
  if (port.dmpBytes === 0 || (request === OPERATION.sendCore && !farArmed)) return false;
  port.dmp = blockDirection(request, cpu.core[record + SLOT.rex]);
  port.dmpAddress = cpu.core[record + SLOT.buffer];
  return true;
}

/**
 * The node leaves the queue: for good, or to wait among those that are away. `taken` is whether the far end took the
 * block, however short.
 */
export function endOriginated(
  sys: LinkSystem,
  cpu: LinkCpu,
  port: Port,
  request: number,
  taken: boolean,
): void {
  const { core } = cpu;
  const link = cpu.tables.controllers[port.unit];
  const node = currentNode(cpu, link);
  const record = parameters(cpu, link);
  unlink(cpu, link.pdt + LINK_PDT.queue, node);
  core[link.pdt + LINK_PDT.current] = 0;
  if (request === OPERATION.sendIo) return pushBack(cpu, link.pdt + LINK_PDT.away, node);
  if (request === OPERATION.sendAck) {
    releaseSlot(cpu, link, record);
    sys.emit({
      t: sys.clock.nowNs,
      type: 'slot',
      cpu: cpu.name,
      link: port.link,
      slot: slotNumber(link, record),
      node: core[record + SLOT.node],
      change: 'freed',
    });
    return endRequest(sys, cpu, node, 0);
  }
  poke(core, uftOf(cpu, node) + UFT.length, core[record + SLOT.count]);
  if (taken) endRequest(sys, cpu, node, 0);
  else endRequest(sys, cpu, node, STATUS.error, 'the far end took no block: it does not know that array');
}
