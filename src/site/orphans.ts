// The two facts that no CPU can know and diagnosis needs: which slots predate their originator's last clear, and
// that one of them has been acknowledged. Nothing in the emulation reads them.
import type { HeaderEvent, SlotEvent } from '../link/events.js';
import { operationIn } from '../link/passes.js';
import { HEADER, LINK_PDT, OPERATION, SLOT } from '../link/tables.js';
import { slotNumber, slotsInUse } from '../link/work-area.js';
import type { SiteCpu, SiteParts } from './state.js';

/** The slot that the transaction in progress on this port uses, if its operation is the given one. */
export function slotInTransit(cpu: SiteCpu, unit: number, operation: number): number | undefined {
  const link = cpu.tables.controllers[unit];
  return operationIn(cpu, link) === operation
    ? slotNumber(link, cpu.core[link.pdt + LINK_PDT.parameters])
    : undefined;
}

export function isOrphan(cpu: SiteCpu, unit: number, slot: number): boolean {
  return (cpu.orphanSlots[unit] & (1 << slot)) !== 0;
}

export function noteClear({ cpus }: SiteParts, cleared: SiteCpu): void {
  cleared.orphanSlots.fill(0);
  cleared.stale = null;
  for (const { farCpu, farPort } of cleared.ports) {
    const far = cpus[farCpu];
    const link = far.tables.controllers[farPort];
    // A slot that has only been granted belongs to whichever request fills it.
    const unfilled = far.core[link.pdt + LINK_PDT.wordCount] === 0;
    const granted = unfilled ? slotInTransit(far, farPort, OPERATION.receiveIo) : undefined;
    for (const slot of slotsInUse(far, link)) if (slot !== granted) far.orphanSlots[farPort] |= 1 << slot;
  }
}

export function noteTransfer({ cpus }: SiteParts, cpu: SiteCpu, event: HeaderEvent | SlotEvent): void {
  if (!cpu.orphanSlots.some(Boolean)) return;
  const { unit, farCpu, farPort } = cpu.ports.find(({ link }) => link === event.link) ?? cpu.ports[0];
  if (event.type === 'slot') {
    if (event.change === 'freed') cpu.orphanSlots[unit] &= ~(1 << event.slot);
    return;
  }
  const slot = slotInTransit(cpu, unit, OPERATION.sendAck);
  if (slot === undefined || !isOrphan(cpu, unit, slot)) return;
  cpus[farCpu].stale ??= { port: farPort, node: event.words[HEADER.indexOf(SLOT.node)] };
}
