// LKT, the resident task that performs other CPUs' I/O as if it were its own.
//
// It knows a slot only from the handler's notice of arrival and from its own record of what it is serving. It
// starts with both empty, which is why aborting it strands the slots that were in use (ruling 11).
import { STATUS } from '../hardware/devices/status.js';
import { toCan } from '../hardware/words.js';
import { hasUnusedNode } from '../max/nodes.js';
import { rex } from '../max/rex.js';
import { OPTION_BIT, SERVICE, serviceOf } from '../max/services.js';
import { UFT, UFT_WORDS } from '../max/tables.js';
import type { ControllerTables, LinkCpu, LinkSystem } from './cpu.js';
import { LINK_PDT, RECORD_LIMIT, SLOT } from './tables.js';
import { slotAddress, workAreaStart } from './work-area.js';

export function lktAreaWords(slots: number): number {
  return slots * (1 + UFT_WORDS);
}

/** The UFT through which LKT acknowledges this slot. */
export function acknowledgementUft(link: ControllerTables, slot: number): number {
  return link.lktArea + link.slots + slot * UFT_WORDS;
}

/** Oldest first, so that one device's results go back in order. In core a slot is its number plus 1. */
function serving({ core }: LinkCpu, link: ControllerTables): number[] {
  const slots: number[] = [];
  for (let at = 0; at < link.slots && core[link.lktArea + at] !== 0; at++)
    slots.push(core[link.lktArea + at] - 1);
  return slots.filter((slot) => slot < link.slots);
}

function setServing({ core }: LinkCpu, link: ControllerTables, slots: readonly number[]): void {
  for (let at = 0; at < link.slots; at++) core[link.lktArea + at] = at < slots.length ? slots[at] + 1 : 0;
}

function hasArrived({ core }: LinkCpu, link: ControllerTables, slot: number): boolean {
  return (core[link.pdt + LINK_PDT.arrivals] & (1 << slot)) !== 0;
}

/** Whether a running LKT knows of this slot and has yet to acknowledge it. */
export function isInHand(cpu: LinkCpu, link: ControllerTables, slot: number): boolean {
  return hasArrived(cpu, link, slot) || serving(cpu, link).includes(slot);
}

export function startLkt(cpu: LinkCpu): void {
  cpu.core[cpu.tables.lBusy] = 0;
  for (const link of cpu.tables.controllers) {
    cpu.core[link.pdt + LINK_PDT.arrivals] = 0;
    setServing(cpu, link, []);
  }
  cpu.tasks[cpu.lkt].state = 'waiting';
}

/** Always in quick return, so that slow I/O never holds LKT. */
function issue(sys: LinkSystem, cpu: LinkCpu, record: number): void {
  const { core } = cpu;
  // Only a damaged originator, or a garbled word, asks for these.
  if (serviceOf(core[record + SLOT.rex]) > SERVICE.home || core[record + SLOT.count] > RECORD_LIMIT) {
    core[record + SLOT.status] = STATUS.error;
    return;
  }
  rex(sys, cpu, cpu.tasks[cpu.lkt], {
    rex: core[record + SLOT.rex] | OPTION_BIT,
    uft: record,
    buffer: core[record + SLOT.buffer],
    count: core[record + SLOT.count],
  });
}

/** A write to the handler whose "buffer address" is the UFT's offset in the work area. */
function acknowledge(sys: LinkSystem, cpu: LinkCpu, unit: number, slot: number): void {
  const link = cpu.tables.controllers[unit];
  const uft = acknowledgementUft(link, slot);
  cpu.core[uft + UFT.file] = toCan(cpu.ports[unit].name);
  const buffer = slotAddress(link, slot) - workAreaStart(cpu, link);
  rex(sys, cpu, cpu.tasks[cpu.lkt], { rex: SERVICE.write | OPTION_BIT, uft, buffer, count: 0 });
}

function hasSlotsInHand({ core }: LinkCpu, link: ControllerTables): boolean {
  return core[link.pdt + LINK_PDT.arrivals] !== 0 || core[link.lktArea] !== 0;
}

export function lktHasWork(cpu: LinkCpu): boolean {
  return cpu.core[cpu.tables.lBusy] !== 0 || cpu.tables.controllers.some((link) => hasSlotsInHand(cpu, link));
}

/** Starts what has arrived and acknowledges what has completed. Returns whether anything is left to do. */
function serve(sys: LinkSystem, cpu: LinkCpu, unit: number): boolean {
  const { core } = cpu;
  const link = cpu.tables.controllers[unit];
  const arrivals = link.pdt + LINK_PDT.arrivals;
  if (!hasSlotsInHand(cpu, link)) return false;
  const task = cpu.tasks[cpu.lkt];
  const slots = serving(cpu, link);
  for (let slot = 0; slot < link.slots; slot++) {
    if (!hasArrived(cpu, link, slot) || !hasUnusedNode(cpu, task)) continue;
    core[arrivals] &= ~(1 << slot);
    slots.push(slot);
    issue(sys, cpu, slotAddress(link, slot));
  }
  const unfinished: number[] = [];
  for (const slot of slots) {
    if (core[slotAddress(link, slot) + SLOT.status] & STATUS.busy || !hasUnusedNode(cpu, task))
      unfinished.push(slot);
    else acknowledge(sys, cpu, unit, slot);
  }
  setServing(cpu, link, unfinished);
  return unfinished.length > 0 || core[arrivals] !== 0;
}

/** One turn, after which LKT gives up control until the next system event. L$BUSY stays set while it has work. */
export function runLkt(sys: LinkSystem, cpu: LinkCpu): void {
  let busy = 0;
  for (const { unit } of cpu.ports) if (serve(sys, cpu, unit)) busy = 1;
  cpu.core[cpu.tables.lBusy] = busy;
  cpu.tasks[cpu.lkt].state = 'waiting';
}
