// Where a logical device leads, hop by hop (ruling 6).
import { fromCan, toCan } from '../hardware/words.js';
import type { CpuSpec } from './spec.js';
import { CORE_DEVICES, shiftName } from './tables.js';

export interface Route {
  hops: { cpu: CpuSpec; device: string }[];
  /** The cables that it crosses, in order. */
  cables: number[];
  /** For `core`, the last hop is the CPU whose core it is. */
  end: 'device' | 'core' | 'unknown' | 'loop';
}

/** The name under which a logical device arrives at the far end. */
export function farName(device: string): string {
  return fromCan(shiftName(toCan(device)));
}

/** The name that arrives at the far end as this one, if there is such a name. */
export function nearName(far: string): string | undefined {
  const word = toCan(far) - toCan('A');
  return word >= toCan('A') ? fromCan(word) : undefined;
}

function assignedByCards(cpu: CpuSpec, file: string): string {
  return cpu.assignments.find((each) => each.task === 'LKT' && each.file === file)?.device ?? file;
}

/** `lktMeans` gives the logical device that a CPU's LKT takes a file name for; by default, as the deck has it. */
export function traceRoute(
  cpus: readonly CpuSpec[],
  cpu: CpuSpec,
  device: string,
  lktMeans = assignedByCards,
): Route {
  const hops: Route['hops'] = [];
  const cables: number[] = [];
  for (;;) {
    const seen = hops.some((hop) => hop.cpu === cpu && hop.device === device);
    hops.push({ cpu, device });
    if (seen) return { hops, cables, end: 'loop' };
    if (cpu.devices.some(({ name }) => name === device)) return { hops, cables, end: 'device' };
    const controller = cpu.remotes.find(({ name }) => name === device)?.controller;
    // Without MAX there is no device table: every name that originates there goes down the one link.
    const port =
      cpu.max || hops.length > 1 ? cpu.controllers.findIndex(({ name }) => name === controller) : 0;
    const far = cpus[cpu.wiring[port]?.farCpu];
    if (!far) return { hops, cables, end: 'unknown' };
    cables.push(cpu.wiring[port].cable);
    if (CORE_DEVICES.includes(device)) return { cables, hops: [...hops, { cpu: far, device }], end: 'core' };
    if (!far.max) return { hops, cables, end: 'unknown' };
    [cpu, device] = [far, lktMeans(far, farName(device))];
  }
}

/** Where a CPU sends a remote device's requests. */
function exitOf({ cpu, device }: Route['hops'][number]): string | undefined {
  const controller = cpu.remotes.find(({ name }) => name === device)?.controller;
  return controller && `${cpu.name}.${controller}`;
}

/**
 * A forwarded request holds a slot of one link while it waits for a slot of the next. Returns each set of routes that
 * do so all the way round a circle, and so can deadlock (ruling 4).
 */
export function circlesOfRoutes(cpus: readonly CpuSpec[]): Route[][] {
  const waits = cpus
    .flatMap((cpu) => cpu.remotes.map(({ name }) => traceRoute(cpus, cpu, name)))
    .flatMap((route) => {
      const exits = route.hops
        .filter(({ device }) => !CORE_DEVICES.includes(device))
        .flatMap((hop) => exitOf(hop) ?? []);
      return exits.slice(1).map((wanted, at) => ({ held: exits[at], wanted, route }));
    });
  const reached = (from: string): Set<string> => {
    const exits = new Set([from]);
    for (const exit of exits) for (const { held, wanted } of waits) if (held === exit) exits.add(wanted);
    return exits;
  };
  const circles = new Map<string, Set<Route>>();
  for (const { held, wanted, route } of waits) {
    const onward = reached(wanted);
    const key = [...onward].sort().join();
    if (onward.has(held)) circles.set(key, (circles.get(key) ?? new Set()).add(route));
  }
  return [...circles.values()].map((routes) => [...routes]);
}
