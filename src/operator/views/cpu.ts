// Tables about one CPU, for `show` and the inspector.
import { hex } from '../../base/hex.js';
import { columns } from '../../base/layout.js';
import { duration } from '../../base/time.js';
import { peek } from '../../hardware/core.js';
import { fromCan } from '../../hardware/words.js';
import { namedArrays } from '../../link/arrays.js';
import { awaitsCredit } from '../../link/queue.js';
import { nearName, type Route } from '../../link/routes.js';
import { symbolsOf } from '../../link/symbols.js';
import { RECORD_LIMIT } from '../../link/tables.js';
import { OP } from '../../max/cpu.js';
import { contains } from '../../max/heap.js';
import { entriesOf } from '../../max/name-list.js';
import { ownerOf, priorityOf, uftOf } from '../../max/nodes.js';
import { serviceOf } from '../../max/services.js';
import { NODE, UFT } from '../../max/tables.js';
import { type NodePlace, nodesInUse } from '../../max/whereabouts.js';
import { fateOf } from '../../recovery/away.js';
import { nodeObstacle } from '../../recovery/obstacles.js';
import { reportTask } from '../../site/report.js';
import { fileNames, logicalDevices, routeOf } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { isWatched } from '../../site/watchdogs.js';
import { knownProgram } from '../../site/work.js';
import { serviceName } from '../narration/events.js';

function table(heading: string[], rows: string[][], empty: string): string[] {
  return rows.length > 0 ? columns([heading, ...rows]) : [empty];
}

function watchdogInWords({ clock }: SiteState, cpu: SiteCpu, task: string): string {
  const known = knownProgram(cpu, task);
  if (!known || !isWatched(known)) return '';
  const { lastNs } = known.output;
  const wrote = lastNs === null ? 'no write yet' : `last wrote ${duration(clock.nowNs - lastNs)} ago`;
  return `watchdog ${duration(known.watchdog.timeNs)}, ${wrote}`;
}

export function tasksTable(site: SiteState, cpu: SiteCpu): string[] {
  const rows = cpu.tasks.map((task) => {
    const { state, nodes, backlog, reason } = reportTask(cpu, task);
    const note = [
      task.program?.file,
      watchdogInWords(site, cpu, task.name),
      backlog ? `${backlog} more requests wait` : '',
      reason,
    ]
      .filter(Boolean)
      .join('; ');
    return [
      task.name,
      cpu.max ? String(priorityOf(cpu, task)) : '-',
      state,
      `${nodes.free} of ${nodes.total}`,
      note,
    ];
  });
  return columns([['TASK', 'PRIORITY', 'STATE', 'FREE NODES'], ...rows]);
}

export function requestInWords(cpu: SiteCpu, node: number): string {
  const file = fromCan(peek(cpu.core, uftOf(cpu, node) + UFT.file));
  return `${serviceName(serviceOf(peek(cpu.core, node + NODE.rex)))} ${file}`;
}

function whereInWords(state: SiteState, cpu: SiteCpu, place: NodePlace): string {
  if (place.at === 'device') return `in the queue of ${cpu.name}'s ${cpu.devices[place.unit].name}`;
  const port = cpu.ports[place.unit];
  if (place.at === 'link') {
    const credit = awaitsCredit(cpu, place) ? `, until ${state.cpus[port.farCpu].name} has a slot free` : '';
    return `in the queue of ${cpu.name}'s ${port.name}${credit}`;
  }
  const fate = fateOf(state, cpu, place);
  const slot = `away in ${fate.far.name}${fate.slot === undefined ? '' : `, slot ${fate.slot}`}`;
  switch (fate.is) {
    case 'crossing':
      return `crossing ${port.link}`;
    case 'acknowledged':
      return `${slot}; its acknowledgement is queued`;
    case 'served':
      return `${slot}; LKT's node ${hex(fate.place.node)} is ${fate.place.at === 'away' ? 'away on the next hop' : whereInWords(state, fate.far, fate.place)}`;
    default:
      return fate.is === 'trapped' ? `${slot}; TRAPPED` : `${slot}; LKT is about to run`;
  }
}

/** Where a node is, and why it waits. */
export function nodeLines(state: SiteState, cpu: SiteCpu, place: NodePlace): string[] {
  const obstacle = nodeObstacle(state, cpu, place);
  const request = `${ownerOf(cpu, place.node).name}'s ${requestInWords(cpu, place.node)}`;
  return [
    `Node ${hex(place.node)}, ${request}`,
    `  is ${whereInWords(state, cpu, place)}`,
    ...(obstacle ? [`  stuck: ${obstacle.text}`] : []),
  ];
}

export function nodesTable(state: SiteState, cpu: SiteCpu): string[] {
  const lines = nodesInUse(cpu).flatMap((place) => nodeLines(state, cpu, place));
  return lines.length > 0 ? lines : [`Every node of ${cpu.name} is at home.`];
}

export function arraysTable(_: SiteState, cpu: SiteCpu): string[] {
  const rows = [...namedArrays(cpu)].map(([name, address]) => {
    const card = cpu.tables.arrays.find((array) => array.address === address);
    const task = cpu.tasks.find(({ body }) => body && contains(body, address));
    return [
      name,
      hex(address),
      card ? `${card.words} words` : task ? `in the body of ${task.name} (${task.state})` : '',
    ];
  });
  return table(['ARRAY', 'ADDRESS'], rows, `${cpu.name} has no named arrays.`);
}

export function assignmentsTable(_: SiteState, cpu: SiteCpu): string[] {
  const rows = cpu.tasks.flatMap((task) =>
    entriesOf(cpu.core, task.assignments).map(([file, device]) => [
      task.name,
      fromCan(file),
      fromCan(device),
    ]),
  );
  return table(['TASK', 'FILE', 'DEVICE'], rows, `${cpu.name} has no file assignments.`);
}

/** The stops of a route, leaving out the hops before `first`. */
export function routeInWords({ hops, end }: Route, first: number): string {
  const stops = hops.map((hop) => `${hop.cpu.name}.${hop.device}`);
  if (end === 'core') stops[stops.length - 1] = `the core of ${hops[hops.length - 1].cpu.name}`;
  return (
    (stops.slice(first).join(' > ') || 'local') + (end === 'unknown' || end === 'loop' ? ` (${end})` : '')
  );
}

/**
 * Whether a route ends in a core by way of an LKT, which carries the block in a buffer as it would a device's record.
 */
function isRelayedCore({ end, hops }: Route): boolean {
  return end === 'core' && hops.length > 2;
}

/**
 * A CPU without MAX needs no DEVICE card, so it reaches every other core that the LKT at the far end has a name for.
 */
function unlistedCores(state: SiteState, cpu: SiteCpu): string[] {
  if (cpu.max) return [];
  return cpu.ports
    .map(({ farCpu }) => state.cpus[farCpu])
    .flatMap((far) => fileNames(state, far, far.tasks[far.lkt]))
    .flatMap((name) => nearName(name) ?? [])
    .filter((name) => {
      const route = routeOf(state, cpu, cpu.tasks[OP], name);
      return isRelayedCore(route) && route.hops.at(-1)?.cpu.name !== cpu.name;
    });
}

export function routesTable(state: SiteState, cpu: SiteCpu): string[] {
  const rows = [...new Set([...logicalDevices(state, cpu), ...unlistedCores(state, cpu)])].map((name) => {
    const route = routeOf(state, cpu, cpu.tasks[OP], name);
    const limit = isRelayedCore(route) ? ` (relayed, so at most ${RECORD_LIMIT} bytes)` : '';
    return [name, routeInWords(route, 1) + limit];
  });
  return table(['DEVICE', 'LEADS TO'], rows, `${cpu.name} has no DEVICE cards.`);
}

export function symbolsTable(_: SiteState, cpu: SiteCpu): string[] {
  return columns(
    [...symbolsOf(cpu)].sort(([, a], [, b]) => a - b).map(([name, address]) => [name, hex(address)]),
  );
}
