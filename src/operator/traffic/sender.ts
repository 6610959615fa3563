// Who is behind a transaction. The eight words do not say, so it is read from core as the handler asks for the link.
import { peek } from '../../hardware/core.js';
import type { HandlerEvent } from '../../link/events.js';
import { LINK_PDT, OPERATION, SLOT } from '../../link/tables.js';
import { slotAddress, workAreaStart } from '../../link/work-area.js';
import { NODE } from '../../max/tables.js';
import type { SiteState } from '../../site/state.js';

/** LKT sends on behalf of another CPU's node, whose key is `serving`. */
export type Sender = { is: 'operator' | 'copy' | 'program' } | { is: 'LKT'; serving: string };

export function nodeKey(cpu: string, node: number): string {
  return `${cpu} ${node}`;
}

export function senderOf({ cpus }: SiteState, request: HandlerEvent): Sender {
  const cpu = cpus.find(({ name }) => name === request.cpu);
  const port = cpu?.ports.find(({ link }) => link === request.link);
  if (!cpu || !port) return { is: 'program' };
  const { core, ports } = cpu;
  const { controllers } = cpu.tables;
  const node = core[controllers[port.unit].pdt + LINK_PDT.current];
  const issued = cpu.issued.find((each) => each.node === node);
  if (issued) return { is: issued.ticket.by };
  if (!cpu.max) return { is: 'program' };

  // An acknowledgement's "buffer" is the offset of a slot, and a request that LKT passes on has a slot as its UFT.
  const slot =
    request.word3 === OPERATION.sendAck
      ? workAreaStart(cpu, controllers[port.unit]) + peek(core, node + NODE.buffer)
      : peek(core, node + NODE.uft);
  const unit = controllers.findIndex(
    (link) => slot >= slotAddress(link, 0) && slot < slotAddress(link, link.slots),
  );
  if (unit < 0) return { is: 'program' };
  return { is: 'LKT', serving: nodeKey(cpus[ports[unit].farCpu].name, peek(core, slot + SLOT.node)) };
}
