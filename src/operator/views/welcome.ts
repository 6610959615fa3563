// What a newcomer is told and offered, made from the site's own names.
import { builtInDeck } from '../../files/decks.js';
import { DEVICE_KINDS } from '../../hardware/devices/kinds.js';
import { traceRoute } from '../../link/routes.js';
import type { Site } from '../../site/site.js';

const NUMBERS = 'no one two three four five six seven eight nine ten'.split(' ');

/** Whether to offer `do observing`, which is for the built-in site while it has no program loaded. */
export function canOfferObserving({ quickState: { spec, cpus } }: Site): boolean {
  return cpus.every(({ work }) => work.programs.length === 0) && spec.file === builtInDeck();
}

/** What this site is, and what the traffic log is for. */
export function introduction({ quickState: { cpus, cables } }: Site): string {
  const machines =
    cpus.length === 1
      ? 'This is an emulated MODCOMP computer of 1975.'
      : `These are ${NUMBERS[cpus.length] ?? cpus.length} emulated MODCOMP computers of 1975.`;
  return cables.length > 0
    ? `${machines} Cables let them use each other's devices and memory, and what crosses one is listed here.`
    : `${machines} This site has no cable, so nothing will be listed here.`;
}

export interface Suggestion {
  command: string;
  /** Fits after the command, as in "to print on BOSS's printer". */
  purpose: string;
}

/** Things to type, the easiest first. */
export function suggestions(site: Site): Suggestion[] {
  const { cpus } = site.quickState.spec;
  const routes = cpus.flatMap((cpu) => cpu.remotes.map(({ name }) => traceRoute(cpus, cpu, name)));
  const kindAtEnd = ({ hops }: (typeof routes)[number]): string =>
    hops[hops.length - 1].cpu.devices.find(({ name }) => name === hops[hops.length - 1].device)?.kind ?? '';
  const route =
    routes.find((each) => kindAtEnd(each) === 'PRINTER') ??
    routes.find((each) => DEVICE_KINDS[kindAtEnd(each)]?.format === 'paper');
  if (!route)
    return [
      { command: 'show routes', purpose: 'to see where each device name leads' },
      { command: 'examine #2000 16', purpose: 'to look at memory' },
    ];
  const [from, to] = route.hops;
  const owner = route.hops[route.hops.length - 1].cpu.name;
  return [
    {
      command: `${from.cpu.name}: write ${from.device} "HELLO"`,
      purpose: `to print on ${owner}'s ${kindAtEnd(route).toLowerCase()}`,
    },
    { command: `${to.cpu.name}: abort LKT`, purpose: 'and print again, to trap a node' },
    { command: 'recover', purpose: 'to put right whatever is wrong' },
  ];
}
