// Where a name leads on a running site, with the assignments as they are now.
import { fromCan, toCan } from '../hardware/words.js';
import { type Route, traceRoute } from '../link/routes.js';
import { findTask, type Task } from '../max/cpu.js';
import { entriesOf } from '../max/name-list.js';
import { logicalName } from '../max/rex.js';
import type { SiteCpu, SiteState } from './state.js';
import type { KnownProgram } from './work.js';

export interface DeviceAt {
  cpu: number;
  unit: number;
}

function means(cpu: SiteCpu, task: Task, file: string): string {
  // A word beyond CAN code has no name to look up.
  return cpu.max && file !== '???' ? fromCan(logicalName(cpu, task, toCan(file))) : file;
}

export function routeOf(state: SiteState, cpu: SiteCpu, task: Task, file: string): Route {
  return routeOfDevice(state, cpu, means(cpu, task, file));
}

export function routeOfDevice({ spec, cpus }: SiteState, cpu: SiteCpu, device: string): Route {
  return traceRoute(spec.cpus, spec.cpus[cpu.index], device, (far, name) => {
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

/** The CPU whose core is at the end of a route, if it leads to a core. */
export function coreAtEnd({ spec, cpus }: SiteState, { end, hops }: Route): SiteCpu | undefined {
  return end === 'core' ? cpus[spec.cpus.indexOf(hops[hops.length - 1].cpu)] : undefined;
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

/** Where each file that a program has used leads, even if a master clear has taken its task away. */
export function routesOfProgram(
  state: SiteState,
  cpu: SiteCpu,
  known: KnownProgram,
  files = known.files,
): Route[] {
  const task = findTask(cpu, known.task);
  return files.map((file) => {
    const device = cpu.work.assignments.find(
      (each) => each.task === known.task && each.file === file,
    )?.device;
    return task ? routeOf(state, cpu, task, file) : routeOfDevice(state, cpu, device ?? file);
  });
}
