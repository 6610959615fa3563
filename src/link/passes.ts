// The handler's passes as a table: from the PDT and the sampled lines to the step that it takes.
//
//   pass  word 3    far lines             word 8   step
//   1     0         a request             -        grant      (an I/O request only if a slot is free)
//   1     0         anything else         -        request    (if a queued node may go)
//   2     3, 5, 7   word 3 complemented   -        send
//   2     3, 5, 7   a request             -        yield      (the slave; the master waits)
//   2     2, 4, 6   line 12 alone         -        receive
//   3     3, 5, 7   line 12 down          8        block      (DMP, or the end if no data follows)
//   3     2, 4, 6   -                     8        terminate  (if no DMP is armed)
//   3     any       -                     9        terminate
//
// In every other case the handler exits and waits for its next interrupt. There are no time-outs (ruling 10).
import { CpuFault } from '../hardware/machine.js';
import { LINE_12, LINES_13_TO_15, type Port } from '../hardware/port.js';
import type { ControllerTables, LinkCpu } from './cpu.js';
import { nextToSend } from './queue.js';
import { complement, HEADER_WORDS, isRequest, LINK_PDT, MASTER, OPERATION, PASS_THREE } from './tables.js';
import { firstFreeSlot, slotNumber } from './work-area.js';

export type Step = 'grant' | 'request' | 'send' | 'yield' | 'receive' | 'block' | 'terminate';

export function operationIn(cpu: LinkCpu, link: ControllerTables): number {
  return cpu.core[link.pdt + LINK_PDT.status];
}

export function passOf(cpu: LinkCpu, link: ControllerTables): 1 | 2 | 3 {
  if (cpu.core[link.pdt + LINK_PDT.flags] & PASS_THREE) return 3;
  return operationIn(cpu, link) === OPERATION.none ? 1 : 2;
}

export function isMaster(cpu: LinkCpu, link: ControllerTables): boolean {
  return (cpu.core[link.pdt + LINK_PDT.flags] & MASTER) !== 0;
}

export function mayTerminate(cpu: LinkCpu, link: ControllerTables): boolean {
  return passOf(cpu, link) === 3 && cpu.core[link.pdt + LINK_PDT.wordCount] >= HEADER_WORDS;
}

export function checkPdt(cpu: LinkCpu, port: Port): void {
  const link = cpu.tables.controllers[port.unit];
  const operation = operationIn(cpu, link);
  const count = cpu.core[link.pdt + LINK_PDT.wordCount];
  let nonsense;
  if (operation === 1 || operation > OPERATION.sendCore)
    nonsense = `word 3 is ${operation}, which is no operation`;
  else if (count > HEADER_WORDS + 1) nonsense = `word 8 is ${count}, and never counts past 9`;
  else if (operation === OPERATION.none && passOf(cpu, link) === 3)
    nonsense = 'word 15 says pass 3, with no operation';
  if (nonsense) throw new CpuFault(cpu, 'bad-pdt', `in PDT.${port.name}, ${nonsense}`);
}

/** Ruling 4: a handler with no free slot does not grant. */
function canGrant(cpu: LinkCpu, link: ControllerTables, farLines: number): boolean {
  return isRequest(farLines) && (farLines !== OPERATION.sendIo || firstFreeSlot(cpu, link) !== undefined);
}

/** Changes nothing, so that diagnosis can ask whether a handler would move. */
export function nextStep(cpu: LinkCpu, port: Port, sensed: number): Step | undefined {
  const link = cpu.tables.controllers[port.unit];
  const farLines = sensed & (LINE_12 | LINES_13_TO_15);
  const operation = operationIn(cpu, link);
  const count = cpu.core[link.pdt + LINK_PDT.wordCount];
  switch (passOf(cpu, link)) {
    case 1:
      if (canGrant(cpu, link, farLines)) return 'grant';
      return nextToSend(cpu, link) === undefined ? undefined : 'request';
    case 2:
      if (!isRequest(operation)) return farLines === LINE_12 ? 'receive' : undefined;
      if (farLines === complement(operation)) return 'send';
      return !isMaster(cpu, link) && canGrant(cpu, link, farLines) ? 'yield' : undefined;
    case 3:
      if (count > HEADER_WORDS) return 'terminate';
      if (count < HEADER_WORDS || port.dmp !== 'off') return undefined;
      if (!isRequest(operation)) return 'terminate';
      return farLines & LINE_12 ? undefined : 'block';
  }
}

/** The slot that the transaction in progress on this port uses, if its operation is the given one. */
export function slotInTransit(cpu: LinkCpu, unit: number, operation: number): number | undefined {
  const link = cpu.tables.controllers[unit];
  return operationIn(cpu, link) === operation
    ? slotNumber(link, cpu.core[link.pdt + LINK_PDT.parameters])
    : undefined;
}
