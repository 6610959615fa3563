// Why a request cannot end without the operator's help. A request with an obstacle is stuck.
import { hex } from '../base/hex.js';
import { endsOf } from '../hardware/cable.js';
import { kindOf } from '../hardware/devices/kinds.js';
import { NONE, type Port } from '../hardware/port.js';
import { operationIn } from '../link/passes.js';
import { awaitsCredit } from '../link/queue.js';
import { OPERATION } from '../link/tables.js';
import { orderOf } from '../max/driver.js';
import { hasUnusedNode } from '../max/nodes.js';
import { PDT } from '../max/tables.js';
import { type NodePlace, nodesInUse, nodesOf } from '../max/whereabouts.js';
import { isOperators } from '../site/records.js';
import { awaitedNodes, hasNodeFor, waitingIn } from '../site/requests.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { fateOf } from './away.js';
import type { Finding, FindingKind } from './finding.js';
import { hangOf } from './hung-link.js';

export interface Obstacle {
  /**
   * `typing` is a read that waits for the operator. `deadlock` is a circle of requests that each wait for the slot of
   * the next.
   */
  kind: FindingKind | 'typing' | 'deadlock';
  text: string;
  /** For damaged tables, the index of the CPU that has them. */
  cpu?: number;
  /** Where it is, in the terms of the finding that reports it. */
  at?: Partial<Pick<Finding, 'cpu' | 'link' | 'device'>>;
}

const DEADLOCK: Obstacle = { kind: 'deadlock', text: "requests are waiting for each other's slots" };

function damaged({ name, index }: SiteCpu, what: string): Obstacle {
  return { kind: 'damaged-tables', text: `in ${name}, ${what}`, cpu: index };
}

function notRunning({ state, name }: SiteCpu): Obstacle | undefined {
  if (state === 'running') return undefined;
  return state === 'halted'
    ? { kind: 'cpu-halted', text: `${name} is halted`, at: { cpu: name } }
    : { kind: 'cpu-fault', text: `${name} has stopped on a fault`, at: { cpu: name } };
}

/**
 * Follows a node to whatever it waits for, from CPU to CPU. It remembers each answer, so it serves only until the state
 * next changes.
 */
export class ObstacleFinder {
  private readonly answers = new Map<number, Obstacle | undefined>();

  constructor(private readonly state: SiteState) {}

  /** For a wait that would end if any one of these nodes came home, so that it is stuck only if all of them are. */
  ofAll(cpu: SiteCpu, places: NodePlace[]): Obstacle | undefined {
    let found: Obstacle | undefined;
    for (const place of places) {
      const obstacle = this.ofNode(cpu, place);
      if (!obstacle) return undefined;
      if (!found || found === DEADLOCK) found = obstacle;
    }
    return found;
  }

  ofNode(cpu: SiteCpu, place: NodePlace): Obstacle | undefined {
    const key = cpu.index * 0x10000 + place.node;
    if (!this.answers.has(key)) {
      // If following this node leads back to it, this is the answer that is found there.
      this.answers.set(key, DEADLOCK);
      this.answers.set(key, notRunning(cpu) ?? this[place.at](cpu, place));
    }
    return this.answers.get(key);
  }

  // `device`, `link` and `away` are named after the three places where a node in use can be.

  private device(cpu: SiteCpu, { unit }: NodePlace): Obstacle | undefined {
    const device = cpu.devices[unit];
    if (device.working) return undefined;
    if (!device.online)
      return {
        kind: 'device-offline',
        text: `${cpu.name}'s ${device.name} is offline`,
        at: { cpu: cpu.name, device: device.name },
      };
    const first = orderOf(cpu, cpu.core[cpu.tables.devicePdts[unit] + PDT.queue]);
    if (kindOf(device).durationNs(device, first) !== undefined)
      return damaged(cpu, `${device.name} is idle with a request in its queue`);
    return {
      kind: 'typing',
      text: `${cpu.name}'s ${device.name} is waiting for a typed line`,
      at: { cpu: cpu.name, device: device.name },
    };
  }

  /** For a request that needs only a handshake to go on. */
  private onCable(cpu: SiteCpu, unit: number): Obstacle | undefined {
    const port = cpu.ports[unit];
    if (port.sampled !== NONE || port.interrupted) return undefined;
    const cable = this.state.cables[port.cable];
    if (hangOf(this.state, cable))
      return { kind: 'link-hung', text: `link ${port.link} is hung`, at: { link: port.link } };
    const bothIdle = endsOf(this.state, cable).every(
      ([end, { sampled, interrupted, unit: endUnit }]) =>
        sampled === NONE &&
        !interrupted &&
        operationIn(end, end.tables.controllers[endUnit]) === OPERATION.none,
    );
    return (
      notRunning(this.state.cpus[port.farCpu]) ??
      (bothIdle ? damaged(cpu, `${port.name} is idle with a request in its queue`) : undefined)
    );
  }

  private link(cpu: SiteCpu, place: NodePlace): Obstacle | undefined {
    const nodesAway = (): NodePlace[] =>
      nodesInUse(cpu).filter(({ at, unit }) => at === 'away' && unit === place.unit);
    if (!awaitsCredit(cpu, place)) {
      const obstacle = this.onCable(cpu, place.unit);
      // Without MAX, an abort can drop the request that held this one back, and it does not wake the handler. The
      // next acknowledgement does, so an idle handler with a node away is no sign of damage.
      if (obstacle?.kind !== 'damaged-tables' || cpu.max || nodesAway().length === 0) return obstacle;
    }
    const away = nodesAway();
    return away.length > 0
      ? this.ofAll(cpu, away)
      : damaged(cpu, `${cpu.ports[place.unit].name} has no credit at all`);
  }

  /** For a request that LKT has taken up, but for which it has not yet issued a request of its own. */
  private withLkt(cpu: SiteCpu): Obstacle | undefined {
    const lkt = cpu.tasks[cpu.lkt];
    if (lkt.state === 'ready') return undefined;
    const awaited = hasUnusedNode(cpu, lkt) ? [] : nodesOf(cpu, lkt);
    return awaited.length > 0
      ? this.ofAll(cpu, awaited)
      : damaged(cpu, 'LKT holds a request that it will never finish');
  }

  private away(cpu: SiteCpu, place: NodePlace): Obstacle | undefined {
    const fate = fateOf(this.state, cpu, place);
    switch (fate.is) {
      case 'trapped':
        return {
          kind: 'trapped-node',
          text: `node ${hex(place.node)} of ${cpu.name} is trapped in ${fate.far.name}`,
        };
      case 'crossing':
        return this.onCable(cpu, place.unit);
      case 'with LKT':
        return notRunning(fate.far) ?? this.withLkt(fate.far);
      default:
        return this.ofNode(fate.far, fate.place);
    }
  }
}

export function nodeObstacle(state: SiteState, cpu: SiteCpu, place: NodePlace): Obstacle | undefined {
  return new ObstacleFinder(state).ofNode(cpu, place);
}

/** Where the nodes of the operator's requests are. */
function issuedPlaces(cpu: SiteCpu): NodePlace[] {
  return nodesInUse(cpu).filter(({ node }) => isOperators(cpu, node));
}

/**
 * Why a task's backlog is stuck, if it is. It waits for a busy UFT, for a node, or for space that other requests
 * hold.
 */
function backlogObstacle(state: SiteState, cpu: SiteCpu, index: number): Obstacle | undefined {
  const task = cpu.tasks[index];
  const finder = new ObstacleFinder(state);
  if (task.state === 'aborting')
    return nodesOf(cpu, task)
      .map((place) => nodeObstacle(state, cpu, place))
      .find(Boolean);
  const awaited = awaitedNodes(cpu, index);
  if (awaited.length > 0) return notRunning(cpu) ?? finder.ofAll(cpu, awaited);
  return notRunning(cpu) ?? finder.ofAll(cpu, hasNodeFor(cpu, task) ? issuedPlaces(cpu) : nodesOf(cpu, task));
}

/** Why one open request of the operator's is stuck, if it is. `id` is that of its ticket. */
export function requestObstacle(
  state: SiteState,
  cpu: SiteCpu,
  task: number,
  id: number,
): Obstacle | undefined {
  const issued = cpu.issued.find(({ ticket }) => ticket.id === id);
  if (!issued) return backlogObstacle(state, cpu, task);
  const place = nodesInUse(cpu).find(({ node }) => node === issued.node);
  return place
    ? nodeObstacle(state, cpu, place)
    : (notRunning(cpu) ?? damaged(cpu, `node ${hex(issued.node)} is in none of the queues`));
}

/** Whether every open request of the operator's on this CPU is stuck. */
export function allRequestsStuck(state: SiteState, cpu: SiteCpu): boolean {
  if (cpu.state !== 'running') return true;
  return (
    (cpu.issued.length === 0 || issuedPlaces(cpu).every((place) => nodeObstacle(state, cpu, place))) &&
    cpu.backlogs.every((backlog, task) => waitingIn(backlog) === 0 || backlogObstacle(state, cpu, task))
  );
}

/** Whether the CPU has a request that is not stuck, or a handshake that is not hung. */
export function isUnderWay(state: SiteState, cpu: SiteCpu): boolean {
  const isHandshaking = ({ unit, cable, farCpu }: Port): boolean =>
    operationIn(cpu, cpu.tables.controllers[unit]) !== OPERATION.none &&
    !notRunning(state.cpus[farCpu]) &&
    !hangOf(state, state.cables[cable]);
  return (
    !notRunning(cpu) &&
    (cpu.ports.some(isHandshaking) || nodesInUse(cpu).some((place) => !nodeObstacle(state, cpu, place)))
  );
}
