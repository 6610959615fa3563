// An audit of one CPU's tables: what a deposit or a wild store has spoiled, whether or not anything has met it yet.
import { hex } from '../base/hex.js';
import { peek } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import { CpuFault } from '../hardware/machine.js';
import { LINE_12, type Port } from '../hardware/port.js';
import { relocate } from '../hardware/program.js';
import { fromCan, toCan } from '../hardware/words.js';
import { logicalDevicesOf } from '../link/generate.js';
import { isInHand, acknowledgementUft } from '../link/lkt.js';
import { checkPdt, isMaster, operationIn, passOf, slotInTransit } from '../link/passes.js';
import { BUFFER_WORDS, isRequest, LINK_PDT, OPERATION, SLOT } from '../link/tables.js';
import { checkSeal, slotAddress, slotsInUse } from '../link/work-area.js';
import { NOBODY, type Task } from '../max/cpu.js';
import { lookUp } from '../max/name-list.js';
import { hasUnusedNode, nodesIn, ownerOf, soundNodesIn, uftOf } from '../max/nodes.js';
import { PDT, TCB, UFT } from '../max/tables.js';
import { type NodePlace, nodesInUse, nodesOf } from '../max/whereabouts.js';
import { isStranded } from '../site/records.js';
import { waitingIn } from '../site/requests.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import type { Cause } from './finding.js';
import { mishapRoot } from './roots.js';

/** Describes the first flaw in one group of a CPU's tables, if they have any. */
type Audit = (state: SiteState, cpu: SiteCpu) => string | undefined;

/** Runs a check of the executive's or the handler's, and returns the message of the fault that it raises, if any. */
function faultIn(look: () => unknown): string | undefined {
  try {
    look();
    return undefined;
  } catch (error) {
    if (error instanceof CpuFault) return error.message;
    throw error;
  }
}

function firstFlaw<Part>(
  parts: readonly Part[],
  flawIn: (part: Part, index: number) => string | undefined,
): string | undefined {
  for (let index = 0; index < parts.length; index++) {
    const flaw = flawIn(parts[index], index);
    if (flaw) return flaw;
  }
  return undefined;
}

/**
 * The first damage that some request or program is already waiting on, with nothing to end the wait. `places` says
 * where each of the CPU's nodes in use is.
 */
export function blockingDamage(cpu: SiteCpu, places: readonly NodePlace[]): string | undefined {
  const { open, leftBusy } = cpu.records;
  const missing = open.find(({ node }) => !places.some((place) => place.node === node));
  if (missing) return `node ${hex(missing.node)} is in use, and in none of the queues`;
  if (leftBusy !== null && peek(cpu.core, leftBusy + UFT.status) & STATUS.busy)
    return `the UFT at ${hex(leftBusy)} is still busy, though its request has ended`;
  if (!cpu.max) return undefined;
  for (const task of cpu.tasks) {
    const waits = task.program && task.state === 'waiting';
    if (!waits && waitingIn(cpu.backlogs[task.index]) === 0) continue;
    const own = places.filter(({ node }) => ownerOf(cpu, node) === task);
    if (own.length === 0 && !hasUnusedNode(cpu, task)) return `${task.name} has no nodes`;
    if (waits && task.awaitedUft !== NOBODY && !own.some(({ node }) => uftOf(cpu, node) === task.awaitedUft))
      return `${task.name} waits for the UFT at ${hex(task.awaitedUft)}, which no node points to`;
  }
  return undefined;
}

const auditQueues: Audit = (_, cpu) => {
  const { devicePdts, linkPdts } = cpu.tables;
  const broken = faultIn(() => {
    for (const pdt of [...devicePdts, ...linkPdts]) nodesIn(cpu, pdt + PDT.queue);
    for (const pdt of linkPdts) nodesIn(cpu, pdt + PDT.away);
  });
  if (broken) return broken;
  const inUse = nodesInUse(cpu).map(({ node }) => node);
  for (const [at, node] of inUse.entries()) {
    const request = cpu.records.open.find((each) => each.node === node);
    if (!request || inUse.indexOf(node) < at)
      return `node ${hex(node)} is in a queue where it does not belong`;
    if (request.uft !== uftOf(cpu, node)) return `node ${hex(node)} points to another UFT than its request's`;
  }
  return firstFlaw(cpu.devices, ({ name, working }, unit) => {
    const pdt = devicePdts[unit];
    const isLost = working && !soundNodesIn(cpu, pdt + PDT.queue).includes(cpu.core[pdt + PDT.current]);
    return isLost ? `PDT.${name} has lost the node that it is serving` : undefined;
  });
};

function auditControlBlock(cpu: SiteCpu, task: Task): string | undefined {
  const broken = faultIn(() => nodesIn(cpu, task.tcb + TCB.unusedNodes));
  if (broken) return broken;
  const unused = soundNodesIn(cpu, task.tcb + TCB.unusedNodes);
  const own = new Set([...unused, ...nodesOf(cpu, task).map(({ node }) => node)]);
  if (own.size !== task.nodeCount || unused.some((node) => ownerOf(cpu, node) !== task))
    return `${task.name}'s nodes do not add up to ${task.nodeCount}`;
  if (peek(cpu.core, task.tcb + TCB.assignList) !== task.assignments.address)
    return `TCB.${task.name} does not point to its assign list`;
  return undefined;
}

const auditControlBlocks: Audit = (_, cpu) =>
  cpu.max ? firstFlaw(cpu.tasks, (task) => auditControlBlock(cpu, task)) : undefined;

const auditNameLists: Audit = ({ spec }, cpu) => {
  const { core, tables, work } = cpu;
  for (const [name, pdt] of logicalDevicesOf(spec.cpus[cpu.index], tables))
    if (lookUp(core, tables.logicalDevices, name) !== pdt)
      return `the logical device table is wrong about ${fromCan(name)}`;
  // A CPU with REX #44 can name an array again, so there a wrong entry is no damage.
  for (const { name, address } of tables.adrex ? [] : tables.arrays)
    if (lookUp(core, tables.arrayList, toCan(name)) !== address)
      return `the array list is wrong about ${name}`;
  const tableOwner = cpu.max
    ? undefined
    : cpu.tasks.find(
        (task) =>
          task.program?.symbols.L$TAB &&
          work.programs.some((known) => known.task === task.name && known.status === 'running'),
      );
  if (
    tableOwner?.program &&
    core[tables.lTabPointer] !== relocate(tableOwner.program.symbols.L$TAB, tableOwner.bases)
  )
    return `the handler has lost ${tableOwner.name}'s L$TAB`;
  return undefined;
};

function auditHandshake(state: SiteState, cpu: SiteCpu, port: Port): string | undefined {
  const link = cpu.tables.controllers[port.unit];
  const word = (offset: number): number => cpu.core[link.pdt + offset];
  const wrong = (offset: number): string =>
    `word ${offset + 1} of PDT.${port.name} is ${hex(word(offset))}, which it cannot be`;
  const [operation, pass] = [operationIn(cpu, link), passOf(cpu, link)];
  const farSlots = state.cpus[port.farCpu].tables.controllers[port.farPort].slots;
  const broken = faultIn(() => checkPdt(cpu, port));
  if (broken) return broken;
  if (pass < 3 ? port.lines !== operation : port.lines !== 0 && port.lines !== LINE_12)
    return `PDT.${port.name} does not match its select lines`;
  if (word(LINK_PDT.credit) > farSlots || (word(LINK_PDT.credit) === 0 && farSlots > 0))
    return wrong(LINK_PDT.credit);
  if (word(LINK_PDT.workArea) !== link.workArea) return wrong(LINK_PDT.workArea);
  if (word(LINK_PDT.pool) !== link.pool && link.slots > 0) return wrong(LINK_PDT.pool);
  if (isRequest(operation) && !soundNodesIn(cpu, link.pdt + LINK_PDT.queue).includes(word(LINK_PDT.current)))
    return wrong(LINK_PDT.current);
  const far = state.cpus[port.farCpu];
  const shouldBeMaster = state.spec.cpus[cpu.index].controllers[port.unit].master;
  if (shouldBeMaster && !isMaster(cpu, link) && !isMaster(far, far.tables.controllers[port.farPort]))
    return `word 15 of PDT.${port.name} has lost its master bit`;
  return undefined;
}

function auditWorkArea(cpu: SiteCpu, { unit, name }: Port): string | undefined {
  const link = cpu.tables.controllers[unit];
  const used = slotsInUse(cpu, link);
  const arriving = slotInTransit(cpu, unit, OPERATION.receiveIo);
  // One bit for each buffer that a slot points to, which is how the PDT records them.
  let buffers = 0;
  for (const slot of used) {
    const record = slotAddress(link, slot);
    const buffer = cpu.core[record + SLOT.buffer];
    if (buffer !== 0) buffers |= 1 << ((buffer - link.pool) / BUFFER_WORDS);
    if (slot === arriving || isStranded(cpu, unit, slot)) continue;
    const broken = faultIn(() => checkSeal(cpu, record));
    if (broken) return broken;
    if (
      !isInHand(cpu, link, slot) &&
      !cpu.records.open.some(({ uft }) => uft === acknowledgementUft(link, slot))
    )
      return `LKT has no record of slot ${slot} of ${name}`;
  }
  for (let slot = 0; slot < link.slots; slot++) {
    if (used.includes(slot)) continue;
    if (isInHand(cpu, link, slot) || cpu.core[slotAddress(link, slot) + SLOT.buffer] !== 0)
      return `slot ${slot} of ${name} is marked both free and in use`;
  }
  if (buffers !== (cpu.core[link.pdt + LINK_PDT.poolInUse] & ((1 << link.slots) - 1)))
    return `the buffers of ${name} do not match its slots`;
  return undefined;
}

const auditControllers: Audit = (state, cpu) =>
  firstFlaw(cpu.ports, (port) => auditHandshake(state, cpu, port) ?? auditWorkArea(cpu, port));

/** The first flaw in the CPU's tables, if they have any. Only a master clear puts it right. */
export function damageIn(state: SiteState, cpu: SiteCpu): string | undefined {
  return (
    firstFlaw([auditControllers, auditQueues, auditControlBlocks, auditNameLists], (audit) =>
      audit(state, cpu),
    ) ?? blockingDamage(cpu, nodesInUse(cpu))
  );
}

/** A flaw as the cause of a trouble, whose cure must clear the CPU that has it. */
export function damageCause(state: SiteState, cpu: SiteCpu, flaw: string): Cause {
  const { spoiled } = cpu.records;
  const root = spoiled
    ? mishapRoot(state, spoiled)
    : { text: `${cpu.name}'s tables are damaged`, cpu: cpu.name, brief: 'its tables are damaged' };
  return { root, cause: `${root.text}: ${flaw}`, mustClear: [cpu.index] };
}

/** The damage in the first of these CPUs that has any. */
export function firstDamageCause(state: SiteState, cpus: readonly SiteCpu[]): Cause | undefined {
  for (const cpu of cpus) {
    const flaw = damageIn(state, cpu);
    if (flaw) return damageCause(state, cpu, flaw);
  }
  return undefined;
}
