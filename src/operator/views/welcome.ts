// Three commands for a newcomer to try, made from the site's own names.
import { columns } from '../../base/layout.js';
import { DEVICE_KINDS } from '../../hardware/devices/kinds.js';
import { builtInDeck } from '../../files/decks.js';
import { traceRoute } from '../../link/routes.js';
import type { Site } from '../../site/site.js';

/** Whether this is the built-in site, with no program loaded yet. */
export function couldObserve({ quickState: { spec, cpus } }: Site): boolean {
  return cpus.every(({ work }) => work.programs.length === 0) && spec.file === builtInDeck();
}

export function suggestions(site: Site): string[] {
  const { cpus } = site.quickState.spec;
  const routes = cpus.flatMap((cpu) => cpu.remotes.map(({ name }) => traceRoute(cpus, cpu, name)));
  const kindAtEnd = ({ hops }: (typeof routes)[number]): string | undefined =>
    hops[hops.length - 1].cpu.devices.find(({ name }) => name === hops[hops.length - 1].device)?.kind;
  const route =
    routes.find((each) => kindAtEnd(each) === 'PRINTER') ??
    routes.find((each) => DEVICE_KINDS[kindAtEnd(each) ?? '']?.format === 'paper');
  if (!route) {
    return columns([
      ['Try', 'show routes', 'where each device name leads'],
      ['', 'examine #2000 16', 'look at core'],
      ['', 'help', 'every command'],
    ]);
  }
  const [from, to] = route.hops;
  return columns([
    ['Try', `${from.cpu.name}: write ${from.device} "HELLO"`, 'print through a link'],
    ['', `${to.cpu.name}: abort LKT`, 'then write again: the node is trapped'],
    ['', 'show findings', 'what is wrong, and the cure'],
    ...(couldObserve(site) ? [['Or', 'Ctrl-S', 'start the observing site']] : []),
  ]);
}
