// What has become of a node that is away: it is followed into the far CPU's work area.
import { fromCan, toCan } from '../hardware/words.js';
import { isInHand, acknowledgementUft } from '../link/lkt.js';
import { operationIn, slotInTransit } from '../link/passes.js';
import { HEADER_WORDS, LINK_PDT, OPERATION, SLOT } from '../link/tables.js';
import { scratchRecord, slotAddress, slotsInUse } from '../link/work-area.js';
import { uftOf } from '../max/nodes.js';
import { logicalName } from '../max/rex.js';
import { isActive } from '../max/tasks.js';
import { type NodePlace, nodesOf } from '../max/whereabouts.js';
import { losesNode } from '../site/mishaps.js';
import { isOrphan, isStranded } from '../site/records.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { damageCause, damageIn, firstDamageCause } from './damage.js';
import type { Cause } from './finding.js';
import { linkDamaged, lktAborted, mishapRoot, wasCleared } from './roots.js';

/**
 * `crossing` is on the cable, in either direction. `with LKT` is in a slot for which LKT has no request of its own
 * out.
 */
export type Fate = { far: SiteCpu; slot?: number } & (
  | { is: 'crossing' | 'with LKT' }
  /** `place` is that of LKT's own node, which is doing the request's I/O or sending its acknowledgement. */
  | { is: 'served' | 'acknowledged'; place: NodePlace }
  | { is: 'trapped'; why: Cause }
);

/** Whether this end has received all eight words of the transaction, which say what node it is about. */
function headerIsIn(cpu: SiteCpu, unit: number): boolean {
  return cpu.core[cpu.tables.linkPdts[unit] + LINK_PDT.wordCount] >= HEADER_WORDS;
}

/** Why nothing will ever acknowledge a slot. */
function whyNeverAcknowledged(state: SiteState, far: SiteCpu, unit: number, slot: number): Cause {
  const lkt = far.tasks[far.lkt];
  const { name } = far.ports[unit];
  const mustClear = [far.index];
  if (isStranded(far, unit, slot)) {
    const root = lktAborted(far.name);
    return {
      root,
      cause: isActive(lkt) ? `${root.text}, and the restarted one knows nothing of it` : root.text,
      mustClear,
    };
  }
  const device = fromCan(logicalName(far, lkt, toCan(name)));
  if (device === name)
    return damageCause(state, far, damageIn(state, far) ?? `LKT has no record of slot ${slot} of ${name}`);
  const text = `${far.name}'s LKT has its file ${name} assigned to ${device}`;
  const root = { text, cpu: far.name, brief: 'a wrong assignment' };
  return { root, cause: `${text}, so its acknowledgements go there`, mustClear };
}

/** Why the far end holds no slot for a node that is away. */
function whyNoSlot(state: SiteState, cpu: SiteCpu, unit: number, far: SiteCpu): Cause {
  const { link } = cpu.ports[unit];
  const { spoiled } = cpu.records;
  const { outOfStep } = cpu.records.links[unit];
  // After a garble, this end may wait for the block of an acknowledgement that the far end has finished with.
  const awaitsBlock =
    outOfStep?.is === 'word' && operationIn(cpu, cpu.tables.controllers[unit]) === OPERATION.receiveAck;
  const mishap = spoiled && losesNode(spoiled) ? spoiled : awaitsBlock && outOfStep;
  if (mishap) {
    const root = mishapRoot(state, mishap);
    return { root, cause: `${root.text}, so no acknowledgement will bring this node home` };
  }
  if (cpu.records.links[unit].farCleared)
    return { root: wasCleared(far.name), cause: `${far.name} was cleared while it held the node` };
  const root = linkDamaged(link);
  return (
    firstDamageCause(state, [far, cpu]) ?? {
      root,
      cause: `the tables of ${link} are damaged: ${far.name} has no slot for it`,
    }
  );
}

function fateInSlot(state: SiteState, far: SiteCpu, unit: number, slot: number): Fate {
  if (slotInTransit(far, unit, OPERATION.receiveIo) === slot) return { is: 'crossing', far, slot };
  const link = far.tables.controllers[unit];
  const lkt = far.tasks[far.lkt];
  const places = nodesOf(far, lkt);
  const ack = places.find(
    ({ at, unit: port, node }) =>
      at === 'link' && port === unit && uftOf(far, node) === acknowledgementUft(link, slot),
  );
  if (ack) return { is: 'acknowledged', far, slot, place: ack };
  if (!isActive(lkt) || !isInHand(far, link, slot))
    return { is: 'trapped', far, slot, why: whyNeverAcknowledged(state, far, unit, slot) };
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
    .map((slot) => fateInSlot(state, far, farPort, slot));
  return (
    fates.find(({ is }) => is !== 'trapped') ??
    fates[0] ?? { is: 'trapped', far, why: whyNoSlot(state, cpu, unit, far) }
  );
}

/** If the node is trapped, at its first hop or a later one, returns why, and the CPUs from its owner to its holder. */
export function trapOf(
  state: SiteState,
  cpu: SiteCpu,
  place: NodePlace,
): { path: SiteCpu[]; why: Cause } | undefined {
  const path = [cpu];
  const seen = new Set<string>();
  while (place.at === 'away' && !seen.has(`${cpu.index} ${place.node}`)) {
    seen.add(`${cpu.index} ${place.node}`);
    const fate = fateOf(state, cpu, place);
    cpu = fate.far;
    path.push(cpu);
    if (fate.is === 'trapped') return { path, why: fate.why };
    if (fate.is !== 'served') break;
    place = fate.place;
  }
  return undefined;
}
