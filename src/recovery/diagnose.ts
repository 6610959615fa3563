// A site's findings: what is wrong with its machines and links. Diagnosis alone looks at both ends of a link, and it
// changes nothing.
import { flatMap } from '../base/flat-map.js';
import { hex } from '../base/hex.js';
import { plural } from '../base/plural.js';
import { endsOf } from '../hardware/cable.js';
import type { Cable } from '../hardware/port.js';
import { awaitsCredit } from '../link/queue.js';
import { slotsInUse } from '../link/work-area.js';
import { ownerOf } from '../max/nodes.js';
import { isActive } from '../max/tasks.js';
import { type NodePlace, nodesInUse } from '../max/whereabouts.js';
import { isOrphan } from '../site/records.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { faultInWords, taskInWords } from '../site/wording.js';
import { trapOf } from './away.js';
import { blockingDamage, damageCause, damageIn } from './damage.js';
import { type Finding, withKey } from './finding.js';
import { hardwareFaults } from './hardware.js';
import { hangOf } from './hung-link.js';
import { nodeObstacle, ObstacleFinder } from './obstacles.js';
import { faultRoot, lktAborted, mishapRoot, wasCleared } from './roots.js';

/** Looks for one kind of finding at one CPU. `places` says where each of its nodes in use is. */
type Check = (state: SiteState, cpu: SiteCpu, places: NodePlace[]) => Finding[];

const trappedNodes: Check = (state, cpu, places) =>
  flatMap(places, (place) => {
    const trap = trapOf(state, cpu, place);
    if (!trap) return [];
    const owner = ownerOf(cpu, place.node).name;
    const holder = trap.path[1].name;
    return withKey(
      {
        kind: 'trapped-node',
        cpu: cpu.name,
        symptom: `node ${hex(place.node)} of ${taskInWords(cpu.name, owner)} is trapped in ${holder}`,
        ...trap.why,
        mustClear: [...trap.path.slice(0, -1).map(({ index }) => index), ...(trap.why.mustClear ?? [])],
        link: cpu.ports[place.unit].link,
        node: place.node,
      },
      owner,
      holder,
    );
  });

const orphanSlots: Check = (state, cpu) =>
  flatMap(cpu.ports, ({ unit, name, link, farCpu }) =>
    slotsInUse(cpu, cpu.tables.controllers[unit])
      .filter((slot) => isOrphan(cpu, unit, slot))
      .map((slot) =>
        withKey(
          {
            kind: 'orphan-slot',
            cpu: cpu.name,
            symptom: `slot ${slot} of ${cpu.name}'s ${name} is held for a request that ${state.cpus[farCpu].name} does not have`,
            cause: `${state.cpus[farCpu].name} was cleared after sending it`,
            root: wasCleared(state.cpus[farCpu].name),
            mayClear: [cpu.index, farCpu],
            link,
          },
          name,
          slot,
          state.cpus[farCpu].name,
        ),
      ),
  );

const staleAcknowledgement: Check = (state, cpu) => {
  if (!cpu.records.stale) return [];
  const { link, farCpu } = cpu.ports[cpu.records.stale.port];
  const far = state.cpus[farCpu];
  return [
    withKey({
      kind: 'stale-acknowledgement',
      cpu: cpu.name,
      symptom: `${cpu.name} was sent a stale acknowledgement for node ${hex(cpu.records.stale.node)}`,
      cause: `${cpu.name} was cleared while ${far.name} was still serving that request${cpu.fault ? '' : ', so a later one that reused the node has been given its result'}`,
      root: wasCleared(cpu.name),
      mustClear: [cpu.index],
      link,
      node: cpu.records.stale.node,
    }),
  ];
};

const lktDown: Check = (_, cpu) => {
  const lkt = cpu.tasks[cpu.lkt];
  if (!lkt || cpu.state !== 'running' || isActive(lkt)) return [];

  return [
    withKey({
      kind: 'lkt-down',
      cpu: cpu.name,
      symptom: `${cpu.name}'s LKT is not running`,
      cause: 'it was aborted, and every request that arrives now is trapped',
      root: lktAborted(cpu.name),
      undo: { verb: 'start', cpu: cpu.name, task: 'LKT' },
    }),
  ];
};

const offlineDevices: Check = (_, cpu, places) =>
  flatMap(cpu.devices, ({ name, online }, index) => {
    if (online) return [];
    const waiting = places.filter(({ at, unit }) => at === 'device' && unit === index).length;
    if (waiting === 0) return [];
    return withKey(
      {
        kind: 'device-offline',
        cpu: cpu.name,
        symptom: `${cpu.name}'s ${name} is holding ${plural(waiting, 'request')}`,
        cause: 'it is offline, which makes requests wait and loses none',
        root: { text: `${cpu.name}'s ${name} is offline`, cpu: cpu.name, brief: `its ${name} is offline` },
        device: name,
        undo: { verb: 'online', cpu: cpu.name, device: name },
      },
      name,
    );
  });

const stoppedCpu: Check = (state, cpu) => {
  const { name, fault } = cpu;
  if (fault) {
    const symptom = `${name} has stopped itself because of ${faultInWords(fault.name)}`;
    return [
      withKey(
        {
          kind: 'cpu-fault',
          cpu: name,
          symptom,
          cause: cpu.records.spoiled
            ? `${fault.message}, since ${mishapRoot(state, cpu.records.spoiled).text}`
            : fault.message,
          root: faultRoot(state, cpu),
          mustClear: [cpu.index],
        },
        fault.name,
      ),
    ];
  }
  if (cpu.state === 'running') return [];
  const [root, cause] = cpu.records.cleared
    ? [wasCleared(name), 'a master clear leaves it so, until it is told to run']
    : [
        { text: `${name} was halted`, cpu: name, brief: 'it was halted' },
        'its work waits until it runs again, and nothing is lost',
      ];
  return [
    withKey({
      kind: 'cpu-halted',
      cpu: name,
      symptom: `${name} is halted`,
      root,
      cause,
      undo: { verb: 'run', cpus: [name] },
    }),
  ];
};

const DEADLOCK_CAUSE = {
  root: { text: 'Requests are forwarded in a circle' },
  cause: 'no slot is free, because requests forwarded in a circle hold them all',
};

/**
 * A request is starved once this many have gone ahead of it. It is more than any queue holds, so none starves by
 * waiting its turn.
 */
export const STARVED_AFTER = 2000;

export function isStarved(cpu: SiteCpu, node: number): boolean {
  return cpu.records.open.some((each) => each.node === node && each.passedOver >= STARVED_AFTER);
}

const starvedRequests: Check = (state, cpu, places) =>
  flatMap(places, (place) => {
    if (place.at === 'away' || !isStarved(cpu, place.node) || nodeObstacle(state, cpu, place)) return [];
    const link = place.at === 'link' ? cpu.ports[place.unit].link : undefined;
    const where = link ?? `${cpu.name}'s ${cpu.devices[place.unit].name}`;
    const owner = ownerOf(cpu, place.node).name;
    return withKey(
      {
        kind: 'starved',
        cpu: cpu.name,
        symptom: `node ${hex(place.node)} of ${taskInWords(cpu.name, owner)} never gets its turn on ${where}`,
        root: {
          text: `A program keeps ${where} busy`,
          ...(link ? { link } : { cpu: cpu.name, brief: 'a program hogs a device' }),
        },
        cause: `a program that is more urgent${link ? ", or on the link's master," : ''} always has another request ready`,
        link,
        node: place.node,
      },
      owner,
      where,
    );
  });

/** Damage is a finding only where a request or a program is stuck on it, and the CPU has not already stopped. */
function damagedTables(state: SiteState, places: NodePlace[][]): Finding[] {
  const finder = new ObstacleFinder(state);
  const obstacles = flatMap(state.cpus, (cpu) => places[cpu.index].map((place) => finder.ofNode(cpu, place)));
  return flatMap(state.cpus, (cpu) => {
    const flaw = cpu.fault
      ? undefined
      : (blockingDamage(cpu, places[cpu.index]) ?? obstacles.find((each) => each?.cpu === cpu.index)?.text);
    if (!flaw) return [];
    return withKey({
      kind: 'damaged-tables',
      cpu: cpu.name,
      symptom: `a request of ${cpu.name} can never end`,
      ...damageCause(state, cpu, damageIn(state, cpu) ?? flaw),
    });
  });
}

/** A circle of assignments or of routes can use up every slot with requests that wait for one another. */
function deadlockedEnd(state: SiteState, cable: Cable, places: NodePlace[][]): SiteCpu | undefined {
  return endsOf(state, cable).find(([cpu, port]) => {
    const first = places[cpu.index].find(({ at, unit }) => at === 'link' && unit === port.unit);
    return first && awaitsCredit(cpu, first) && nodeObstacle(state, cpu, first)?.kind === 'deadlock';
  })?.[0];
}

function hungLink(state: SiteState, cable: Cable, places: NodePlace[][]): Finding[] {
  const hang = hangOf(state, cable);
  const cpu = hang?.cpu ?? deadlockedEnd(state, cable, places);
  if (!cpu) return [];
  return [
    withKey({
      kind: 'link-hung',
      cpu: cpu.name,
      symptom: `link ${cable.name} is hung`,
      ...(hang?.explain() ?? {
        ...DEADLOCK_CAUSE,
        mayClear: endsOf(state, cable).map(([{ index }]) => index),
      }),
      link: cable.name,
    }),
  ];
}

/** The gravest kinds come first. A site with no findings is healthy. */
export function diagnose(state: SiteState): Finding[] {
  const places = state.cpus.map(nodesInUse);
  const atEveryCpu = (check: Check): Finding[] =>
    flatMap(state.cpus, (cpu) => check(state, cpu, places[cpu.index]));
  return [
    ...flatMap([hardwareFaults, trappedNodes, orphanSlots, staleAcknowledgement], atEveryCpu),
    ...flatMap(state.cables, (cable) => hungLink(state, cable, places)),
    ...damagedTables(state, places),
    ...flatMap([starvedRequests, lktDown, offlineDevices, stoppedCpu], atEveryCpu),
  ];
}
