// The arrays that a core-to-core request may name: REX #44's list, and without MAX the program's L$TAB.
import { plural } from '../base/plural.js';
import { CORE_WORDS } from '../hardware/core.js';
import { fromCan } from '../hardware/words.js';
import type { Task } from '../max/cpu.js';
import { contains } from '../max/heap.js';
import {
  define,
  entriesOf,
  hasRoomFor,
  lookUp,
  type NameList,
  NO_LIST,
  writeEntries,
} from '../max/name-list.js';
import type { LinkCpu, LinkSystem } from './cpu.js';

/** Room in the list beyond the ARRAY cards. */
export const SPARE_ARRAYS = 64;

function lTab(cpu: LinkCpu): NameList {
  const address = cpu.max ? 0 : cpu.core[cpu.tables.lTabPointer];
  return address === 0 ? NO_LIST : { address, capacity: CORE_WORDS / 2 };
}

export function findArray(cpu: LinkCpu, name: number): number | undefined {
  return lookUp(cpu.core, lTab(cpu), name) ?? lookUp(cpu.core, cpu.tables.arrayList, name);
}

/** Name to address, as the handler would find each. */
export function namedArrays(cpu: LinkCpu): Map<string, number> {
  const arrays = new Map<string, number>();
  for (const [name, address] of [
    ...entriesOf(cpu.core, lTab(cpu)),
    ...entriesOf(cpu.core, cpu.tables.arrayList),
  ]) {
    if (!arrays.has(fromCan(name))) arrays.set(fromCan(name), address);
  }
  return arrays;
}

/** Why REX #44 cannot name this array, if it cannot. */
export function namingObstacle(cpu: LinkCpu, name: number): string | undefined {
  if (name === 0) return 'REX #44 needs an array name';
  const { arrayList } = cpu.tables;
  return hasRoomFor(cpu.core, arrayList, name)
    ? undefined
    : `the list of ${arrayList.capacity} arrays is full`;
}

function announce(
  sys: LinkSystem,
  cpu: LinkCpu,
  name: number,
  address: number,
  change: 'named' | 'removed',
): void {
  sys.emit({ t: sys.clock.nowNs, type: 'array', cpu: cpu.name, array: fromCan(name), address, change });
}

/** REX #44. */
export function nameArray(sys: LinkSystem, cpu: LinkCpu, name: number, address: number): void {
  define(cpu.core, cpu.tables.arrayList, name, address);
  announce(sys, cpu, name, address, 'named');
}

/** What REX #C4 would remove: the one array, or for a blank name every array inside the task's body. */
export function arraysToRemove(cpu: LinkCpu, task: Task, name: number): [number, number][] {
  return entriesOf(cpu.core, cpu.tables.arrayList).filter(([each, address]) =>
    name === 0 ? task.body !== null && contains(task.body, address) : each === name,
  );
}

/** REX #C4. */
export function removeArrays(sys: LinkSystem, cpu: LinkCpu, task: Task, name: number): void {
  const removed = new Map(arraysToRemove(cpu, task, name));
  const kept = entriesOf(cpu.core, cpu.tables.arrayList).filter(([each]) => !removed.has(each));
  writeEntries(cpu.core, cpu.tables.arrayList, kept);
  for (const [each, address] of removed) announce(sys, cpu, each, address, 'removed');
}

/** Arrays have no bounds, so the transfer goes ahead regardless (ruling 8). */
export function warnOfOverrun(
  sys: LinkSystem,
  cpu: LinkCpu,
  name: number,
  address: number,
  end: number,
): void {
  const known = cpu.tables.arrays.find((array) => array.address === address);
  if (!known || end <= known.words) return;
  const overrun = plural(end - known.words, 'word');
  const message = `a transfer overruns array ${fromCan(name)} (${known.words} words) by ${overrun}`;
  sys.emit({ t: sys.clock.nowNs, type: 'warning', cpu: cpu.name, message });
}
