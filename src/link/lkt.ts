// LKT, the resident task that performs other CPUs' I/O as if it were its own.
//
// It knows a slot only from the handler's notice of arrival and from its own record of what it is serving. It
// starts with both empty, which is why aborting it strands the slots that were in use.
import { toCan } from '../hardware/words.js';
import { OPTION_BIT, SERVICE, STATUS } from '../hardware/services.js';
import { hasUnusedNode } from '../max/nodes.js';
import { rex } from '../max/rex.js';
import { UFT, UFT_WORDS } from '../max/tables.js';
import type { ControllerTables, LinkCpu, LinkSystem } from './cpu.js';
import { LINK_PDT, SLOT } from './tables.js';
import { slotAddress, workAreaStart } from './work-area.js';

export function lktAreaWords(slots: number): number {
  return 1 + slots * UFT_WORDS;
}

export function signalUft(link: ControllerTables, slot: number): number {
  return link.lktArea + lktAreaWords(slot);
}

/** A bit for each slot that a running LKT knows of and has not yet acknowledged. */
export function slotsInHand(cpu: LinkCpu, link: ControllerTables): number {
  return cpu.core[link.pdt + LINK_PDT.arrivals] | cpu.core[link.lktArea];
}

export function startLkt(cpu: LinkCpu): void {
  cpu.core[cpu.tables.lBusy] = 0;
  for (const link of cpu.tables.controllers)
    cpu.core[link.pdt + LINK_PDT.arrivals] = cpu.core[link.lktArea] = 0;
  cpu.tasks[cpu.lkt].state = 'waiting';
}

/** Always in quick return, so that slow I/O never holds LKT. */
function issue(sys: LinkSystem, cpu: LinkCpu, record: number): void {
  const { core } = cpu;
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
  const uft = signalUft(link, slot);
  cpu.core[uft + UFT.file] = toCan(cpu.ports[unit].name);
  const buffer = slotAddress(link, slot) - workAreaStart(cpu, link);
  rex(sys, cpu, cpu.tasks[cpu.lkt], { rex: SERVICE.write | OPTION_BIT, uft, buffer, count: 0 });
}

/** One turn: starts what has arrived, acknowledges what has completed, and gives up control. */
export function runLkt(sys: LinkSystem, cpu: LinkCpu): void {
  const { core } = cpu;
  const task = cpu.tasks[cpu.lkt];
  let busy = 0;
  cpu.tables.controllers.forEach((link, unit) => {
    const arrivals = link.pdt + LINK_PDT.arrivals;
    for (let slot = 0; slot < link.slots && slotsInHand(cpu, link) >> slot; slot++) {
      const bit = 1 << slot;
      const record = slotAddress(link, slot);
      if (core[arrivals] & bit && hasUnusedNode(cpu, task)) {
        core[arrivals] &= ~bit;
        core[link.lktArea] |= bit;
        issue(sys, cpu, record);
      }
      if (
        core[link.lktArea] & bit &&
        !(core[record + SLOT.status] & STATUS.busy) &&
        hasUnusedNode(cpu, task)
      ) {
        core[link.lktArea] &= ~bit;
        acknowledge(sys, cpu, unit, slot);
      }
    }
    busy |= slotsInHand(cpu, link);
  });
  core[cpu.tables.lBusy] = busy ? 1 : 0;
  task.state = 'waiting';
}
