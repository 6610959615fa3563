// Invariants of the tables in core. They know where words are, and share no logic with MAX or the handler.
import { hex } from '../../base/hex.js';
import { BUFFER_WORDS, LINK_PDT, SLOT, SLOT_WORDS } from '../../link/tables.js';
import { NODE, NODE_WORDS, PDT, TCB } from '../../max/tables.js';
import type { SiteCpu, SiteState } from '../../site/state.js';

// The memo's numbers are repeated here, so that a mistake in the handler's own would be caught.
// An odd operation is one that sends.
const SENDING_REQUEST = 3;
const RECEIVING_ACKNOWLEDGEMENT = 4;
const SENDING_ACKNOWLEDGEMENT = 5;
/** The select lines when line 12 alone is raised. */
const LINE_12 = 8;

export class Violation extends Error {}

export function insist(holds: boolean, what: () => string): void {
  if (!holds) throw new Violation(what());
}

/** Far more nodes than any CPU of a soak has, so a longer chain must be a loop. */
const LONGEST_CHAIN = 1000;

function chain({ core, name }: SiteCpu, head: number, into: number[] = []): number[] {
  for (let node = core[head]; node !== 0; node = core[node + NODE.next]) {
    if (into.push(node) > LONGEST_CHAIN) throw new Violation(`a queue of ${name} is a loop`);
  }
  return into;
}

export function nodesAtWork(cpu: SiteCpu): number[] {
  const nodes: number[] = [];
  for (const pdt of cpu.tables.devicePdts) chain(cpu, pdt + PDT.queue, nodes);
  for (const pdt of cpu.tables.linkPdts) chain(cpu, pdt + PDT.away, chain(cpu, pdt + PDT.queue, nodes));
  return nodes;
}

/** Each node is in exactly one place, and those at work are the ones whose requests have begun and not ended. */
export function checkNodes(cpu: SiteCpu, open: ReadonlyMap<number, unknown>): void {
  const atWork = nodesAtWork(cpu);
  const agrees =
    atWork.length === open.size && atWork.every((node, at) => open.has(node) && atWork.indexOf(node) === at);
  insist(
    agrees,
    () =>
      `${cpu.name} has nodes [${atWork.map((node) => hex(node))}] at work, for requests on [${[...open.keys()].map((node) => hex(node))}]`,
  );
  for (const { name, tcb, firstNode, nodeCount } of cpu.max ? cpu.tasks : []) {
    const isOwn = (node: number): boolean => node >= firstNode && node < firstNode + nodeCount * NODE_WORDS;
    const unused = chain(cpu, tcb + TCB.unusedNodes);
    const whole =
      unused.every((node) => isOwn(node) && !open.has(node)) &&
      unused.length + atWork.filter(isOwn).length === nodeCount;
    insist(whole, () => `a node of ${cpu.name}'s ${name} is in two places, or in none`);
  }
}

function heldSlots(cpu: SiteCpu, unit: number): number[] {
  const { workArea, slots } = cpu.tables.controllers[unit];
  const held: number[] = [];
  for (let slot = workArea; slot < workArea + slots * SLOT_WORDS; slot += SLOT_WORDS)
    if (cpu.core[slot + SLOT.inUse]) held.push(slot);
  return held;
}

/** `inStep` is whether neither end has been cleared while the other remembered it. */
export function checkLinkEnd({ cpus }: SiteState, cpu: SiteCpu, unit: number, inStep: boolean): void {
  const { core } = cpu;
  const { link, farCpu, farPort } = cpu.ports[unit];
  const { pdt, pool } = cpu.tables.controllers[unit];
  let buffers = 0;
  for (const slot of heldSlots(cpu, unit)) {
    const bit = core[slot + SLOT.buffer] ? 1 << ((core[slot + SLOT.buffer] - pool) / BUFFER_WORDS) : 0;
    insist(!(buffers & bit), () => `two slots of ${cpu.name} share a buffer on ${link}`);
    buffers |= bit;
  }
  insist(
    buffers === core[pdt + LINK_PDT.poolInUse],
    () => `${cpu.name}'s buffers on ${link} do not match its slots`,
  );

  const far = cpus[farCpu];
  const farTables = far.tables.controllers[farPort];
  const away = chain(cpu, pdt + LINK_PDT.away);
  const [operation, farOperation] = [core[pdt + LINK_PDT.status], far.core[farTables.pdt + LINK_PDT.status]];
  const sending = operation === SENDING_REQUEST ? 1 : 0;
  insist(
    away.length + sending <= farTables.slots,
    () => `${cpu.name} has more requests out on ${link} than ${far.name} has slots`,
  );
  insist(
    !(
      operation & farOperation & 1 &&
      cpu.ports[unit].lines === LINE_12 &&
      far.ports[farPort].lines === LINE_12 &&
      inStep
    ),
    () => `both ends of ${link} are sending`,
  );
  // With no master, both ends may grant, and so set aside a slot that nobody will fill.
  if (!inStep || !((core[pdt + LINK_PDT.flags] | far.core[farTables.pdt + LINK_PDT.flags]) & 1)) return;
  // While a transaction is ending, one end has counted it and the other has not.
  const surplus = heldSlots(far, farPort).length - away.length;
  const returning = operation === RECEIVING_ACKNOWLEDGEMENT ? 1 : 0;
  const leaving = farOperation === SENDING_ACKNOWLEDGEMENT ? 1 : 0;
  insist(
    surplus >= -returning && surplus <= sending + leaving,
    () => `${far.name}'s slots on ${link} do not match the ${away.length} nodes that ${cpu.name} has away`,
  );
}
