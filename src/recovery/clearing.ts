// What a master clear would cost, and whom else it would drag in.
import { plural } from '../base/plural.js';
import { listOf } from '../base/problem.js';
import { farPort } from '../hardware/cable.js';
import type { Port } from '../hardware/port.js';
import { operationIn } from '../link/passes.js';
import { LINK_PDT, OPERATION } from '../link/tables.js';
import { slotsInUse } from '../link/work-area.js';
import { soundNodesIn } from '../max/nodes.js';
import { isActive } from '../max/tasks.js';
import { slotInTransit } from '../site/orphans.js';
import { unfinishedRequests } from '../site/requests.js';
import type { SiteCpu, SiteState } from '../site/state.js';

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

/** The harm to CPUs that are not among those cleared. */
export function harmToOthers(state: SiteState, cleared: readonly SiteCpu[]): string[] {
  return cleared.flatMap((cpu) =>
    cpu.ports
      .filter((port) => !cleared.includes(state.cpus[port.farCpu]))
      .flatMap((port) => leftBehind(state, cpu, port)),
  );
}

/** For each neighbour whose requests are in this CPU's work areas: "2 nodes of MONTY". */
export function nodesHeld({ cpus }: SiteState, cpu: SiteCpu): string[] {
  return cpu.ports.flatMap(({ unit, farCpu }) => {
    const arriving = slotInTransit(cpu, unit, OPERATION.receiveIo);
    const count = slotsInUse(cpu, cpu.tables.controllers[unit]).filter((slot) => slot !== arriving).length;
    return count > 0 ? `${plural(count, 'node')} of ${cpus[farCpu].name}` : [];
  });
}

export function lostInClear(cpu: SiteCpu): string[] {
  const own = cpu.tasks.filter(({ index }) => index !== cpu.lkt);
  const requests = own.reduce((sum, task) => sum + unfinishedRequests(cpu, task), 0);
  const programs = own.filter((task) => task.program && isActive(task)).map(({ name }) => name);
  return [
    requests > 0 ? plural(requests, 'unfinished request') : '',
    programs.length > 0 ? `running ${listOf(programs, 'and')}` : '',
  ].filter(Boolean);
}

export function clearingRemedy(state: SiteState, cpus: readonly SiteCpu[]): string {
  const cleared = state.cpus.filter((cpu) => cpus.includes(cpu));
  const names = cleared.map(({ name }) => name).join(' ');
  const harm = harmToOthers(state, cleared);
  const caution =
    harm.length > 0 ? `. But ${listOf(harm, 'and')}: let that finish first, or clear there too` : '';
  return `clear ${names}, then run ${names}${caution}`;
}
