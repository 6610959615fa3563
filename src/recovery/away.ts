// What has become of a node that is away: it is followed into the far CPU's work area.
import { isInHand, signalUft } from '../link/lkt.js';
import { operationIn, slotInTransit } from '../link/passes.js';
import { HEADER_WORDS, LINK_PDT, OPERATION, SLOT } from '../link/tables.js';
import { scratchRecord, slotAddress, slotsInUse } from '../link/work-area.js';
import { uftOf } from '../max/nodes.js';
import { isActive } from '../max/tasks.js';
import { type NodePlace, nodesOf } from '../max/whereabouts.js';
import { isOrphan } from '../site/records.js';
import type { SiteCpu, SiteState } from '../site/state.js';

export type Fate = { far: SiteCpu; slot?: number } & (
  | { is: 'crossing' | 'with LKT' }
  /** LKT's own node for the request: for its I/O, or for its acknowledgement. */
  | { is: 'served' | 'acknowledged'; place: NodePlace }
  | { is: 'trapped'; cause: string }
);

function headerIsIn(cpu: SiteCpu, unit: number): boolean {
  return cpu.core[cpu.tables.linkPdts[unit] + LINK_PDT.wordCount] >= HEADER_WORDS;
}

function fateInSlot(far: SiteCpu, unit: number, slot: number): Fate {
  if (slotInTransit(far, unit, OPERATION.receiveIo) === slot) return { is: 'crossing', far, slot };
  const link = far.tables.controllers[unit];
  const lkt = far.tasks[far.lkt];
  const places = nodesOf(far, lkt);
  const ack = places.find(
    ({ at, unit: port, node }) =>
      at === 'link' && port === unit && uftOf(far, node) === signalUft(link, slot),
  );
  if (ack) return { is: 'acknowledged', far, slot, place: ack };
  if (!isActive(lkt)) return { is: 'trapped', far, slot, cause: `${far.name}'s LKT was aborted` };
  if (!isInHand(far, link, slot)) {
    return {
      is: 'trapped',
      far,
      slot,
      cause: `${far.name}'s LKT was aborted, and the restarted one knows nothing of it`,
    };
  }
  const io = places.find(({ node }) => uftOf(far, node) === slotAddress(link, slot));
  return io ? { is: 'served', far, slot, place: io } : { is: 'with LKT', far, slot };
}

export function fateOf(state: SiteState, cpu: SiteCpu, { node, unit }: NodePlace): Fate {
  const { farCpu, farPort, dmp } = cpu.ports[unit];
  const far = state.cpus[farCpu];
  const near = cpu.tables.controllers[unit];
  const returning = operationIn(cpu, near) === OPERATION.receiveAck && headerIsIn(cpu, unit) && dmp === 'off';
  if (returning && cpu.core[scratchRecord(near) + SLOT.node] === node) return { is: 'crossing', far };

  const link = far.tables.controllers[farPort];
  const filling = headerIsIn(far, farPort) ? undefined : slotInTransit(far, farPort, OPERATION.receiveIo);
  const fates = slotsInUse(far, link)
    .filter((slot) => slot !== filling && !isOrphan(far, farPort, slot))
    .filter((slot) => far.core[slotAddress(link, slot) + SLOT.node] === node)
    .map((slot) => fateInSlot(far, farPort, slot));
  const lost: Fate = { is: 'trapped', far, cause: `${far.name} was cleared while it held the node` };
  return fates.find(({ is }) => is !== 'trapped') ?? fates[0] ?? lost;
}

/** Follows further hops too. Returns the CPUs that the node passes through and the cause, if it is trapped. */
export function trapOf(
  state: SiteState,
  cpu: SiteCpu,
  place: NodePlace,
): { path: SiteCpu[]; cause: string } | undefined {
  const path = [cpu];
  const seen = new Set<string>();
  while (place.at === 'away' && !seen.has(`${cpu.index} ${place.node}`)) {
    seen.add(`${cpu.index} ${place.node}`);
    const fate = fateOf(state, cpu, place);
    path.push((cpu = fate.far));
    if (fate.is === 'trapped') return { path, cause: fate.cause };
    if (fate.is !== 'served') break;
    place = fate.place;
  }
  return undefined;
}
