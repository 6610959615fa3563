// Where a name leads on a running site, with the assignments as they are now.
import { fromCan, toCan } from '../hardware/words.js';
import { type Route, traceRoute } from '../link/routes.js';
import type { Task } from '../max/cpu.js';
import { entriesOf } from '../max/name-list.js';
import { logicalName } from '../max/rex.js';
import type { SiteCpu, SiteState } from './state.js';

export interface DeviceAt {
  cpu: number;
  unit: number;
}

function means(cpu: SiteCpu, task: Task, file: string): string {
  return cpu.max ? fromCan(logicalName(cpu, task, toCan(file))) : file;
}

export function routeOf({ spec, cpus }: SiteState, cpu: SiteCpu, task: Task, file: string): Route {
  return traceRoute(spec.cpus, spec.cpus[cpu.index], means(cpu, task, file), (far, name) => {
    const holder = cpus[spec.cpus.indexOf(far)];
    return means(holder, holder.tasks[holder.lkt], name);
  });
}

/** The peripheral at the end of a route, if there is one. */
export function deviceAtEnd({ spec }: SiteState, { end, hops }: Route): DeviceAt | undefined {
  const { cpu, device } = hops[hops.length - 1];
  if (end !== 'device') return undefined;
  return { cpu: spec.cpus.indexOf(cpu), unit: cpu.devices.findIndex(({ name }) => name === device) };
}

/** The names on a CPU's DEVICE cards. */
export function logicalDevices({ spec }: SiteState, cpu: SiteCpu): string[] {
  const { devices, remotes } = spec.cpus[cpu.index];
  return [...devices, ...remotes].map(({ name }) => name);
}

export function fileNames(state: SiteState, cpu: SiteCpu, task: Task): string[] {
  return [
    ...logicalDevices(state, cpu),
    ...entriesOf(cpu.core, task.assignments).map(([file]) => fromCan(file)),
  ];
}
