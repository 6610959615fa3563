// What has happened to a CPU that its own tables cannot tell, and diagnosis needs. Nothing in the emulation reads it.
import { peek } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import type { Port } from '../hardware/port.js';
import type { LinkCpu } from '../link/cpu.js';
import type { HeaderEvent, SlotEvent } from '../link/events.js';
import { isInHand } from '../link/lkt.js';
import { operationIn, slotInTransit } from '../link/passes.js';
import { awaitsCredit, operationFor } from '../link/queue.js';
import { HEADER, LINK_PDT, OPERATION, SLOT } from '../link/tables.js';
import { slotsInUse } from '../link/work-area.js';
import type { CompleteEvent, LostEvent, RexEvent } from '../max/events.js';
import { lookUp } from '../max/name-list.js';
import { ownerOf, soundNodesIn, uftOf } from '../max/nodes.js';
import { NODE, PDT, UFT } from '../max/tables.js';
import { nodesInUse } from '../max/whereabouts.js';

/** A line that was stuck, or a word that was garbled, at one CPU's controller. mishaps.ts notes them. */
export interface Mishap {
  cpu: string;
  controller: string;
  is: 'line on' | 'line off' | 'word';
  /** Of the line or the word. */
  number: number;
  /** Where a block went that the word sent astray. */
  landedAt?: number;
}

export interface LinkRecord {
  /** A bit for each slot whose originator has been cleared since it was filled. */
  orphans: number;
  /** A bit for each slot that was filled, and not acknowledged, while LKT was down or before it went down. */
  stranded: number;
  /** The far end was cleared while this one had nodes away in it, or was in a handshake with it. */
  farCleared: boolean;
  /** What may have put the two ends out of step. */
  outOfStep: Mishap | null;
}

export interface OpenRequest {
  node: number;
  uft: number;
  /** How many of the programs' requests have been served while it was last in its queue. */
  passedOver: number;
}

export interface Records {
  /** By port. */
  links: LinkRecord[];
  /** The first acknowledgement to arrive for a request from before a clear. */
  stale: { port: number; node: number } | null;
  /** The requests that have begun and not ended, whatever the queues in core say. */
  open: OpenRequest[];
  /** The first UFT whose request ended and left it busy. */
  leftBusy: number | null;
  /** It has been cleared, and has not run since. */
  cleared: boolean;
  /** What has given it a wrong node, a busy status or a stray block. */
  spoiled: Mishap | null;
  /** Its latest request to have a header garbled, going or coming back, until that UFT is used again. */
  garbledRequest: { uft: number; mishap: Mishap } | null;
}

export interface CpuWithRecords extends LinkCpu {
  records: Records;
  /** The operator's requests that have a node. */
  issued: readonly { node: number }[];
}

/** The parts of a site's state that the records read or add to. */
interface RecordedSite {
  cpus: readonly CpuWithRecords[];
  lost: number;
}

export function newRecords(links: number): Records {
  return {
    links: Array.from({ length: links }, () => ({
      orphans: 0,
      stranded: 0,
      farCleared: false,
      outOfStep: null,
    })),
    stale: null,
    open: [],
    leftBusy: null,
    cleared: false,
    spoiled: null,
    garbledRequest: null,
  };
}

export function isOrphan(cpu: CpuWithRecords, unit: number, slot: number): boolean {
  return (cpu.records.links[unit].orphans & (1 << slot)) !== 0;
}

export function isStranded(cpu: CpuWithRecords, unit: number, slot: number): boolean {
  return (cpu.records.links[unit].stranded & (1 << slot)) !== 0;
}

function maskOf(slots: readonly number[]): number {
  return slots.reduce((mask, slot) => mask | (1 << slot), 0);
}

export function noteClear({ cpus }: Pick<RecordedSite, 'cpus'>, cleared: CpuWithRecords): void {
  cleared.records = { ...newRecords(cleared.ports.length), cleared: true };
  for (const { farCpu, farPort, lines } of cleared.ports) {
    const far = cpus[farCpu];
    const link = far.tables.controllers[farPort];
    const record = far.records.links[farPort];
    // A slot that has only been granted belongs to whichever request fills it.
    const unfilled = far.core[link.pdt + LINK_PDT.wordCount] === 0;
    const granted = unfilled ? slotInTransit(far, farPort, OPERATION.receiveIo) : undefined;
    record.orphans |= maskOf(slotsInUse(far, link).filter((slot) => slot !== granted));
    const { sampled, latched } = far.ports[farPort];
    const engaged = operationIn(far, link) !== OPERATION.none || lines !== 0 || sampled > 0 || latched > 0;
    record.farCleared ||= engaged || far.core[link.pdt + LINK_PDT.away] !== 0;
  }
}

export function noteLktDown(cpu: CpuWithRecords): void {
  cpu.records.links.forEach((record, unit) => {
    const arriving = slotInTransit(cpu, unit, OPERATION.receiveIo);
    record.stranded |= maskOf(
      slotsInUse(cpu, cpu.tables.controllers[unit]).filter((slot) => slot !== arriving),
    );
  });
}

export function portOf(cpu: CpuWithRecords, link: string): Port {
  return cpu.ports.find((port) => port.link === link) ?? cpu.ports[0];
}

export function noteSlot(cpu: CpuWithRecords, { link, slot, change }: SlotEvent): void {
  const record = cpu.records.links[portOf(cpu, link).unit];
  if (change === 'freed') record.orphans &= ~(1 << slot);
  record.stranded &= ~(1 << slot);
  if (change === 'filled' && cpu.tasks[cpu.lkt]?.state === 'aborted') record.stranded |= 1 << slot;
}

/** Counts one more request as served ahead of the last node in a device's or a link's queue. */
function passOver(cpu: CpuWithRecords, at: 'device' | 'link', unit: number, served = 0): void {
  const queue = (at === 'device' ? cpu.tables.devicePdts : cpu.tables.linkPdts)[unit] + PDT.queue;
  const first = cpu.core[queue];
  if (first === 0 || (first === served && peek(cpu.core, first + NODE.next) === 0)) return;
  const node = soundNodesIn(cpu, queue).at(-1) ?? 0;
  // One that waits for credit is passed over only by a request that takes the credit.
  const tookCredit = served !== 0 && operationFor(cpu, served) === OPERATION.sendIo;
  if (node === served || (at === 'link' && !tookCredit && awaitsCredit(cpu, { at, unit, node }))) return;
  const request = cpu.records.open.find((each) => each.node === node);
  if (request) request.passedOver++;
}

/** Whether the node carries a request of the operator's. */
export function isOperators(cpu: CpuWithRecords, node: number): boolean {
  return cpu.issued.some((each) => each.node === node);
}

export function noteHeader(
  state: RecordedSite,
  cpu: CpuWithRecords,
  port: Port,
  { words }: HeaderEvent,
): void {
  const { unit, farCpu, farPort } = port;
  const far = state.cpus[farCpu];
  const sent = cpu.core[cpu.tables.linkPdts[unit] + PDT.current];
  if (!isOperators(cpu, sent)) {
    passOver(cpu, 'link', unit, sent);
    passOver(far, 'link', farPort);
  }
  if (cpu.records.links[unit].orphans === 0) return;
  const slot = slotInTransit(cpu, unit, OPERATION.sendAck);
  if (slot === undefined || !isOrphan(cpu, unit, slot)) return;
  const node = words[HEADER.indexOf(SLOT.node)];
  far.records.stale ??= { port: farPort, node };
  // The request that now has that node is given another's result, and will never have its own.
  const reused = soundNodesIn(far, far.tables.linkPdts[farPort] + PDT.away).includes(node);
  if (reused && ownerOf(far, node).index !== far.lkt) state.lost++;
}

export function noteEnd(cpu: CpuWithRecords, { node, by }: CompleteEvent): void {
  const { records } = cpu;
  const at = records.open.findIndex((each) => each.node === node);
  if (at < 0) return;
  const { uft } = records.open[at];
  records.open[at] = records.open[records.open.length - 1];
  records.open.pop();
  if (peek(cpu.core, uft + UFT.status) & STATUS.busy && !records.open.some((each) => each.uft === uft))
    records.leftBusy ??= uft;
  if (records.open.length === 0 || by) return;
  const pdt = lookUp(cpu.core, cpu.tables.logicalDevices, peek(cpu.core, node + NODE.device));
  const unit = cpu.tables.devicePdts.indexOf(pdt ?? 0);
  if (unit >= 0) passOver(cpu, 'device', unit);
}

export function noteBegun(cpu: CpuWithRecords, { node }: RexEvent): void {
  const { records } = cpu;
  const uft = uftOf(cpu, node);
  records.open.push({ node, uft, passedOver: 0 });
  if (records.garbledRequest?.uft === uft) records.garbledRequest = null;
}

export function noteLost(state: RecordedSite, cpu: CpuWithRecords, { task, requests }: LostEvent): void {
  if (task !== 'LKT') state.lost += requests;
  // A request that an abort drops has its UFT posted. One that has only gone missing from its queue has not.
  const inUse = nodesInUse(cpu).map(({ node }) => node);
  cpu.records.open = cpu.records.open.filter(
    ({ uft, node }) => inUse.includes(node) || peek(cpu.core, uft + UFT.status) & STATUS.busy,
  );
}

/** For a snapshot that has none: whatever LKT does not know of is put down to an abort, and the rest to a clear. */
export function inferRecords(cpu: CpuWithRecords): void {
  const { records } = cpu;
  records.open = nodesInUse(cpu).map(({ node }) => ({ node, uft: uftOf(cpu, node), passedOver: 0 }));
  noteLktDown(cpu);
  records.links.forEach((record, unit) => {
    const link = cpu.tables.controllers[unit];
    if (cpu.tasks[cpu.lkt]?.state !== 'aborted')
      record.stranded &= ~maskOf(slotsInUse(cpu, link).filter((slot) => isInHand(cpu, link, slot)));
    record.farCleared = operationIn(cpu, link) !== OPERATION.none || cpu.core[link.pdt + LINK_PDT.away] !== 0;
  });
}
