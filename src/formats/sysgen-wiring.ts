// Joins a deck's CPUs by its CABLE cards, and checks everything that involves more than one card.
import { InputError, suggestion } from '../base/problem.js';
import { circlesOfRoutes, farName, type Route, traceRoute } from '../link/routes.js';
import type { CpuSpec, SiteSpec } from '../link/spec.js';
import { CORE_DEVICES } from '../link/tables.js';
import type { Fields } from './fields.js';
import type { Token } from './tokens.js';

export interface CableCard {
  line: number;
  fields: Fields;
  ends: { cpu: string; controller: string; token: Token }[];
}

export interface Draft {
  cpus: CpuSpec[];
  cables: CableCard[];
  /** CPU.CONTROLLER for each controller whose card was refused, so that one mistake is reported once. */
  spoiled: Set<string>;
}

interface Warning {
  line: number;
  message: string;
}

/** Runs a check and blames what it throws on a line. */
type Blame = (line: number, check: () => void) => void;

const names = (cards: readonly { name: string }[]): string[] => cards.map(({ name }) => name);

function refuse(message: string): never {
  throw new InputError(message);
}

function findEnd(
  draft: Draft,
  fields: Fields,
  end: CableCard['ends'][number],
): { cpu: number; port: number } | undefined {
  if (draft.spoiled.has(`${end.cpu}.${end.controller}`)) return undefined;
  const cpu = names(draft.cpus).indexOf(end.cpu);
  if (cpu < 0) fields.fail(`there is no CPU ${end.cpu}${suggestion(end.cpu, names(draft.cpus))}`, end.token);
  const controllers = names(draft.cpus[cpu].controllers);
  const port = controllers.indexOf(end.controller);
  if (port < 0)
    fields.fail(
      `${end.cpu} has no controller ${end.controller}${suggestion(end.controller, controllers)}`,
      end.token,
    );
  if (draft.cpus[cpu].wiring[port])
    fields.fail(`${end.cpu}.${end.controller} already has a cable`, end.token);
  return { cpu, port };
}

function connect(draft: Draft, cables: SiteSpec['cables'], { fields, ends }: CableCard): void {
  const [a, b] = ends.map((end) => findEnd(draft, fields, end));
  if (!a || !b) return;
  if (a.cpu === b.cpu) fields.fail('a cable joins two different CPUs', ends[1].token);
  const pair = `${ends[0].cpu}-${ends[1].cpu}`;
  const parallel = draft.cpus[a.cpu].wiring.filter(({ farCpu }) => farCpu === b.cpu).length;
  const link = parallel === 0 ? pair : `${pair}-${parallel + 1}`;
  const cable = cables.push({ name: link, ...a }) - 1;
  const [first, second] = [
    [a, b],
    [b, a],
  ].map(([near, far]) => {
    const cpu = draft.cpus[near.cpu];
    const { name, master } = cpu.controllers[near.port];
    cpu.wiring[near.port] = { name, link, unit: near.port, cable, farCpu: far.cpu, farPort: far.port };
    return { master, max: cpu.max };
  });
  if (!first.max && !second.max)
    refuse(`link ${link} joins two non-MAX CPUs; a non-MAX CPU must be linked to a MAX one`);
  if (first.master === second.master) {
    refuse(
      `link ${link} has ${first.master ? 'two masters' : 'no master'}; put MASTER on exactly one of its CONTROLLER cards`,
    );
  }
}

function describeHops({ hops }: Route): string {
  return hops.map(({ cpu, device }) => `${cpu.name}.${device}`).join(' > ');
}

function checkRemote(draft: Draft, cpu: CpuSpec, name: string, controller: string): void {
  if (draft.spoiled.has(`${cpu.name}.${controller}`)) return;
  const port = names(cpu.controllers).indexOf(controller);
  if (port < 0)
    refuse(`${cpu.name} has no controller ${controller}${suggestion(controller, names(cpu.controllers))}`);
  const far = cpu.wiring[port] && draft.cpus[cpu.wiring[port].farCpu];
  if (far && !far.max && !CORE_DEVICES.includes(name)) {
    refuse(
      `device ${name} leads to ${far.name}, a non-MAX CPU, which offers only its core (COR, COS, COT or COU)`,
    );
  }
  const route = traceRoute(draft.cpus, cpu, name);
  if (route.end === 'loop') refuse(`device ${name} is in a routing loop: ${describeHops(route)}`);
}

function checkCpu(draft: Draft, cpu: CpuSpec, blame: Blame): void {
  const hasCableCard = (controller: string): boolean =>
    draft.cables.some(({ ends }) =>
      ends.some((end) => end.cpu === cpu.name && end.controller === controller),
    );
  for (const { name, line } of cpu.controllers) {
    blame(
      line,
      () =>
        hasCableCard(name) ||
        refuse(`controller ${name} has no cable; add a card like CABLE ${cpu.name}.${name},OTHER.LK1`),
    );
  }
  const spoiled = [...draft.spoiled].some((each) => each.startsWith(`${cpu.name}.`));
  const linked = cpu.controllers.length > 0 || spoiled;
  blame(
    cpu.line,
    () => cpu.max || linked || refuse(`${cpu.name} is a non-MAX CPU, which needs one link, to a MAX CPU`),
  );
  for (const { name, line, controller } of cpu.remotes)
    blame(line, () => checkRemote(draft, cpu, name, controller));

  const tasks = ['OP', ...(linked ? ['LKT'] : []), ...names(cpu.tasks)];
  const devices = names([...cpu.devices, ...cpu.remotes]);
  for (const { task, device, line } of cpu.assignments) {
    blame(line, () => {
      if (!tasks.includes(task)) refuse(`${cpu.name} has no task ${task}${suggestion(task, tasks)}`);
      if (!devices.includes(device))
        refuse(`${cpu.name} has no device ${device}${suggestion(device, devices)}`);
    });
  }
}

export function wire(draft: Draft, blame: Blame): SiteSpec['cables'] {
  const cables: SiteSpec['cables'] = [];
  for (const card of draft.cables) blame(card.line, () => connect(draft, cables, card));
  for (const cpu of draft.cpus) checkCpu(draft, cpu, blame);
  return cables;
}

/** Remote devices that lead nowhere. The deck is good, but their requests will end with error status. */
function deadEnds({ cpus }: SiteSpec): Warning[] {
  return cpus.flatMap((cpu) =>
    cpu.remotes.flatMap(({ name, line }) => {
      const { end, hops } = traceRoute(cpus, cpu, name);
      if (end !== 'unknown' || hops.length < 2) return [];
      const [before, last] = hops.slice(-2);
      const arrives = farName(before.device);
      return [
        {
          line,
          message: `${name} reaches ${last.cpu.name} as ${arrives}, which LKT does not know; add ASSIGN LKT,${arrives},device there`,
        },
      ];
    }),
  );
}

function deadlocks({ cpus }: SiteSpec): Warning[] {
  return circlesOfRoutes(cpus).map((routes) => {
    const [{ cpu, device }] = routes[0].hops;
    return {
      line: cpu.remotes.find(({ name }) => name === device)?.line ?? cpu.line,
      message: `these routes can deadlock, for each holds a slot that the next waits for: ${routes.map(describeHops).join('; ')}. Send one of them another way`,
    };
  });
}

export function warningsOf(spec: SiteSpec): Warning[] {
  return [...deadEnds(spec), ...deadlocks(spec)].sort((a, b) => a.line - b.line);
}
