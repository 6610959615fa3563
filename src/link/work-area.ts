// A controller's temporary storage: slots for requests from the far end, and the pool of 128-word buffers.
import { hex } from '../base/hex.js';
import { CpuFault } from '../hardware/machine.js';
import { WORD_MASK } from '../hardware/words.js';
import type { ControllerTables, LinkCpu } from './cpu.js';
import { BUFFER_WORDS, LINK_PDT, SLOT, SLOT_WORDS } from './tables.js';

export function slotAddress(link: ControllerTables, slot: number): number {
  return link.workArea + slot * SLOT_WORDS;
}

export function slotNumber(link: ControllerTables, address: number): number {
  return (address - link.workArea) / SLOT_WORDS;
}

/** Holds the eight words of everything but a received I/O request and its acknowledgement. */
export function scratchRecord(link: ControllerTables): number {
  return slotAddress(link, link.slots);
}

export function slotsInUse(cpu: LinkCpu, link: ControllerTables): number[] {
  const slots: number[] = [];
  for (let slot = 0; slot < link.slots; slot++)
    if (cpu.core[slotAddress(link, slot) + SLOT.inUse]) slots.push(slot);
  return slots;
}

export function firstFreeSlot(cpu: LinkCpu, link: ControllerTables): number | undefined {
  for (let slot = 0; slot < link.slots; slot++)
    if (!cpu.core[slotAddress(link, slot) + SLOT.inUse]) return slot;
  return undefined;
}

function badPointer(cpu: LinkCpu, link: ControllerTables, offset: number, should: string): CpuFault {
  const name = cpu.ports[cpu.tables.controllers.indexOf(link)].name;
  const found = hex(cpu.core[link.pdt + offset]);
  return new CpuFault(
    cpu,
    'bad-pdt',
    `word ${offset + 1} of PDT.${name} is ${found}, which is not ${should}`,
  );
}

/** PDT word 11. */
export function workAreaStart(cpu: LinkCpu, link: ControllerTables): number {
  const start = cpu.core[link.pdt + LINK_PDT.workArea];
  if (start !== link.workArea) throw badPointer(cpu, link, LINK_PDT.workArea, 'the start of the work area');
  return start;
}

/** PDT word 9: the record that holds the eight words of the transaction in progress. */
export function parameters(cpu: LinkCpu, link: ControllerTables): number {
  const address = cpu.core[link.pdt + LINK_PDT.parameters];
  const offset = address - workAreaStart(cpu, link);
  if (offset < 0 || offset > link.slots * SLOT_WORDS || offset % SLOT_WORDS !== 0) {
    throw badPointer(cpu, link, LINK_PDT.parameters, 'a slot of the work area');
  }
  return address;
}

export function takeBuffer(cpu: LinkCpu, link: ControllerTables, record: number): number {
  const { core } = cpu;
  if (core[link.pdt + LINK_PDT.pool] !== link.pool)
    throw badPointer(cpu, link, LINK_PDT.pool, 'the buffer pool');
  for (let buffer = 0; buffer < link.slots; buffer++) {
    if (core[link.pdt + LINK_PDT.poolInUse] & (1 << buffer)) continue;
    core[link.pdt + LINK_PDT.poolInUse] |= 1 << buffer;
    return (core[record + SLOT.buffer] = link.pool + buffer * BUFFER_WORDS);
  }
  throw badPointer(cpu, link, LINK_PDT.poolInUse, 'a pool with a buffer for each slot');
}

export function releaseSlot(cpu: LinkCpu, link: ControllerTables, record: number): void {
  const { core } = cpu;
  const buffer = core[record + SLOT.buffer];
  if (buffer !== 0) core[link.pdt + LINK_PDT.poolInUse] &= ~(1 << ((buffer - link.pool) / BUFFER_WORDS));
  core[record + SLOT.buffer] = core[record + SLOT.inUse] = 0;
}

function sealOf({ core }: LinkCpu, record: number): number {
  return (
    ~(core[record + SLOT.rex] + 3 * core[record + SLOT.count] + 5 * core[record + SLOT.node]) & WORD_MASK
  );
}

/** Ruling 14: the three words that go back are sealed, so that a wild store here cannot fault the far CPU. */
export function sealSlot(cpu: LinkCpu, record: number): void {
  cpu.core[record + SLOT.check] = sealOf(cpu, record);
}

export function checkSeal(cpu: LinkCpu, record: number): void {
  if (cpu.core[record + SLOT.check] === sealOf(cpu, record)) return;
  throw new CpuFault(cpu, 'bad-slot', `the work area slot at ${hex(record)} has been overwritten`);
}
