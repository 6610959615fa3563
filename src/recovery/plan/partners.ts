// Which programs may depend on one another, as far as the files that they have used can show.
import { findTask } from '../../max/cpu.js';
import { wasDisplaced } from '../../max/loader.js';
import { deviceAtEnd, routesOfProgram } from '../../site/routing.js';
import type { SiteState } from '../../site/state.js';
import { knownProgram } from '../../site/work.js';
import type { Trouble } from '../finding.js';
import { type ProgramAt, SupplyChains } from '../suppliers.js';

/** Where a program can meet another: its own core, the cores that it reaches, and the devices that it uses. */
function placesOf(state: SiteState, { cpu, known }: ProgramAt): string[] {
  const reached = routesOfProgram(state, cpu, known).flatMap((route) => {
    const last = route.hops[route.hops.length - 1];
    if (route.end === 'core') return last.cpu.name;
    return deviceAtEnd(state, route) ? `${last.cpu.name}.${last.device}` : [];
  });
  return [cpu.name, ...reached];
}

/**
 * The programs that this one can meet, then those that they can meet, and so on. It includes those that have stopped or
 * are not wanted.
 */
export function partnersOf(state: SiteState, program: ProgramAt): ProgramAt[] {
  const others = state.cpus
    .flatMap((cpu) => cpu.work.programs.map((known) => ({ cpu, known })))
    .filter(({ known }) => known !== program.known);
  const found = new Set<ProgramAt>();
  // A set is walked in the order that it was filled, including what is added meanwhile.
  const places = new Set(placesOf(state, program));
  for (const place of places) {
    for (const other of others) {
      const itsPlaces = found.has(other) ? [] : placesOf(state, other);
      if (!itsPlaces.includes(place)) continue;
      found.add(other);
      for (const each of itsPlaces) places.add(each);
    }
  }
  return [...found];
}

/**
 * Whether the program was retired because another took its place, as happens without MAX. One that was dismissed is
 * retired too, but has lost its watchdog.
 */
export function wasReplaced({ cpu, known }: ProgramAt): boolean {
  const task = findTask(cpu, known.task);
  return (
    known.status === 'retired' && (known.watchdog !== null || (task !== undefined && wasDisplaced(task)))
  );
}

/** The program of an outage. */
export function programOf({ cpus }: SiteState, { cpu: name, task }: Trouble): ProgramAt | undefined {
  const cpu = cpus.find((each) => each.name === name);
  const known = cpu && task ? knownProgram(cpu, task) : undefined;
  return cpu && known && { cpu, known };
}

/** Whether the program of an outage was fed by one that is not wanted any more. */
export function lacksDismissedSupplier(state: SiteState, outage: Trouble): boolean {
  const program = programOf(state, outage);
  const suppliers = program ? new SupplyChains(state).chainOf(program) : [];
  return suppliers.some((each) => each.known.status === 'retired' && !wasReplaced(each));
}
