// What an abort or a master clear would cost, and whom else it would drag in.
import { plural } from '../base/plural.js';
import { listOf } from '../base/problem.js';
import { farPort } from '../hardware/cable.js';
import type { Port } from '../hardware/port.js';
import { namedArrays } from '../link/arrays.js';
import { operationIn, slotInTransit } from '../link/passes.js';
import { LINK_PDT, OPERATION } from '../link/tables.js';
import { slotsInUse } from '../link/work-area.js';
import { soundNodesIn } from '../max/nodes.js';
import { nodesOf } from '../max/whereabouts.js';
import { unfinishedRequests } from '../site/requests.js';
import { routesOfProgram } from '../site/routing.js';
import type { Site } from '../site/site.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { taskInWords } from '../site/wording.js';

/** What the CPU at the far end of this port would be left with if this end were cleared. */
function leftBehind(state: SiteState, near: SiteCpu, port: Port): string[] {
  const far = state.cpus[port.farCpu];
  const link = far.tables.controllers[farPort(state, port).unit];
  const away = soundNodesIn(far, link.pdt + LINK_PDT.away).length;
  const held = slotsInUse(far, link).length;
  return [
    away > 0
      ? `${far.name} has ${plural(away, 'node')} away in ${near.name}, which would stay trapped there`
      : '',
    held > 0 ? `${far.name} holds ${plural(held, 'slot')} for ${near.name}, which would be orphaned` : '',
    operationIn(far, link) !== OPERATION.none
      ? `${far.name} is in a handshake with ${near.name}, which could hang`
      : '',
  ].filter(Boolean);
}

/** What clearing these CPUs would do to their neighbours, with a phrase for each harm. */
export function harmToOthers(state: SiteState, cleared: readonly SiteCpu[]): string[] {
  return cleared.flatMap((cpu) =>
    cpu.ports
      .filter((port) => !cleared.includes(state.cpus[port.farCpu]))
      .flatMap((port) => leftBehind(state, cpu, port)),
  );
}

/** A phrase such as "2 nodes of MONTY" for each neighbour that has requests in this CPU's work areas. */
export function nodesHeld({ quickState: { cpus } }: Site, index: number): string[] {
  const cpu = cpus[index];
  return cpu.ports.flatMap(({ unit, farCpu }) => {
    const arriving = slotInTransit(cpu, unit, OPERATION.receiveIo);
    const count = slotsInUse(cpu, cpu.tables.controllers[unit]).filter((slot) => slot !== arriving).length;
    return count > 0 ? `${plural(count, 'node')} of ${cpus[farCpu].name}` : [];
  });
}

/** What the CPU itself would lose. LKT's requests are not counted, since each is counted at the CPU that sent it. */
export function lostInClear(cpu: SiteCpu): string[] {
  const own = cpu.tasks.filter(({ index }) => index !== cpu.lkt);
  const requests = own.reduce((sum, task) => sum + unfinishedRequests(cpu, task), 0);

  const names = cpu.work.names
    .filter(({ array, removed }) => !removed && namedArrays(cpu).has(array))
    .map(({ array }) => array);
  const assignments = cpu.work.assignments.length;
  return [
    requests > 0 ? plural(requests, 'unfinished request') : '',
    names.length > 0 ? `the array ${names.length > 1 ? 'names' : 'name'} ${listOf(names, 'and')}` : '',
    assignments > 0 ? `${plural(assignments, 'assignment')} of yours` : '',
  ].filter(Boolean);
}

export function costOfAbort(site: Site, index: number, taskIndex: number): string[] {
  const cpu = site.quickState.cpus[index];
  const task = cpu.tasks[taskIndex];
  if (task.state === 'aborted') return [`${task.name} is already aborted.`];
  if (task.index === cpu.lkt) {
    const held = nodesHeld(site, index).map(
      (nodes) => `LKT holds ${nodes}, which will be lost: trapped until both CPUs are cleared.`,
    );
    return [
      ...(held.length > 0 ? held : ['LKT holds no node now, so none is lost yet.']),
      'Every request that arrives while it is down will be trapped.',
    ];
  }
  const away = nodesOf(cpu, task).filter(({ at }) => at === 'away').length;
  const queued = unfinishedRequests(cpu, task) - away;
  return [
    queued > 0
      ? `${plural(queued, 'queued request')} will be lost.`
      : 'It has no queued requests, so none will be lost.',
    ...(task.program
      ? ['Its program stops, which is an outage until it is started again or dismissed.']
      : []),
    ...(away > 0 ? [`It stays aborting while it has ${plural(away, 'node')} away.`] : []),
  ];
}

/** The CPU's own programs, which would stop, and the programs elsewhere that would miss its arrays. */
function outagesOfClear(state: SiteState, cpu: SiteCpu, cleared: readonly SiteCpu[]): string[] {
  const stopping = cpu.work.programs.filter(({ status }) => status === 'running');
  const users = state.cpus.flatMap((other) =>
    cleared.includes(other) || cpu.work.names.every(({ removed }) => removed)
      ? []
      : other.work.programs
          .filter(
            (known) =>
              known.status === 'running' &&
              routesOfProgram(state, other, known).some(
                (route) => route.end === 'core' && route.hops.at(-1)?.cpu.name === cpu.name,
              ),
          )
          .map(({ task }) => taskInWords(other.name, task)),
  );
  return [
    ...stopping.map(
      ({ task, loaded }) =>
        `${taskInWords(cpu.name, task)} stops: an outage until ${loaded ? 'it is started again' : `${cpu.name} runs again`}`,
    ),
    ...(users.length > 0
      ? [`The core requests of ${listOf(users, 'and')} may fail until ${cpu.name}'s arrays are named again`]
      : []),
  ];
}

export function costOfClear({ quickState: state }: Site, indexes: readonly number[]): string[] {
  const cpus = indexes.map((index) => state.cpus[index]);
  const lost = cpus.flatMap((cpu) =>
    lostInClear(cpu).length > 0 ? `${cpu.name} loses ${listOf(lostInClear(cpu), 'and')}` : [],
  );
  const outages = cpus.flatMap((cpu) => outagesOfClear(state, cpu, cpus));
  return [...lost, ...outages, ...harmToOthers(state, cpus)].map((text) => `${text}.`);
}
