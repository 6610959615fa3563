// Random workloads and faults for any site that has a link, from which a drawn drill chooses one.
//
// A seed must draw the same in every release. So every number here is fixed, and so is the order in which the random
// choices are made, including those whose result goes unused.
import { type Route, traceRoute } from '../../link/routes.js';
import type { CpuSpec, SiteSpec } from '../../link/spec.js';
import {
  abortLkt,
  damageTable,
  haltCpu,
  operationWord,
  pullCable,
  restartCpu,
  restartLkt,
  takeOffline,
} from '../../operator/faults/catalogue.js';
import type { Fault } from '../../operator/faults/fault.js';
import type { Random } from '../random.js';

/** What the operator will have to do: end a wait, clear CPUs, or end a wait and only then clear. */
export type Cure = 'wait' | 'clear' | 'wait, then clear';

export interface Candidate {
  /** The requests that are under way when the faults strike. */
  setup: string[];
  /** The faults, and then the requests that run into them. */
  faultLines: string[];
  cause: string;
}

/** What the requests write. They are words that an observatory might log. */
const WORDS = ['FRINGE', 'PHASE', 'DELAY', 'SOURCE', 'GAIN', 'WIND'];

/** A way for one CPU to make a request over a link. */
interface RemoteUse {
  route: Route;
  command(text: string): string;
}

/** A fault at a place. */
interface Strike {
  commands: string[];
  cause: string;
}

function strike<Place>(fault: Fault<Place>, place: Place): Strike {
  return { commands: fault.commands(place), cause: fault.cause(place) };
}

function remoteUsesOf({ cpus }: SiteSpec): RemoteUse[] {
  return cpus.flatMap((cpu) =>
    [...cpu.remotes.map(({ name }) => name), ...(cpu.max ? [] : ['COR'])].flatMap((name) => {
      const route = traceRoute(cpus, cpu, name);
      const last = route.hops[route.hops.length - 1];
      const kind = last.cpu.devices.find((device) => device.name === last.device)?.kind;
      const array = route.end === 'core' && last.cpu.arrays[0];
      if (!array && (route.end !== 'device' || kind === 'READER')) return [];
      // Core is only read, so that a program's data is left alone.
      const command = (text: string): string =>
        `${cpu.name}: ${array ? `read ${name} 2 array=${array.name}` : `write ${name} "${text}"`} quick`;
      return { route, command };
    }),
  );
}

export class Candidates {
  /** The uses to choose from: those that end at a device, if the site has any, and otherwise those that end in core. */
  private readonly uses: RemoteUse[];
  private serial = 0;

  constructor(
    private readonly spec: SiteSpec,
    private readonly random: Random,
  ) {
    const all = remoteUsesOf(spec);
    const toDevices = all.filter(({ route }) => route.end === 'device');
    this.uses = toDevices.length > 0 ? toDevices : all;
  }

  /** A candidate that is likely to need this cure. Only trying it can tell whether it does. */
  next(cure: Cure): Candidate {
    const { random } = this;
    const first = this.anyUse();
    const second = this.anyUse();
    this.serial = 0;
    const setup = [
      ...this.requests(first),
      ...(random.percent(50) ? this.requests(second) : []),
      this.shortPause(),
    ];
    const strikes = [cure === 'wait' ? this.faultThatDelays(first) : this.faultThatHarms(first)];
    // Some drills that need no clear have two faults too, so that finding a second one gives nothing away.
    if (cure === 'wait, then clear' || (cure === 'wait' && random.percent(40)))
      strikes.push(this.faultThatDelays(second));
    return {
      setup,
      faultLines: [...strikes.flatMap(({ commands }) => commands), ...this.requests(second)],
      cause: [...new Set(strikes.map(({ cause }) => cause))].join(' '),
    };
  }

  private anyUse(): RemoteUse | undefined {
    return this.uses.length > 0 ? this.random.pick(this.uses) : undefined;
  }

  /** It is short, so that the fault is likely to strike while the requests are still under way. */
  private shortPause(): string {
    const { random } = this;
    return random.pick([`step ${random.between(2, 16)}`, `wait ${random.between(1, 14)}ms`]);
  }

  private requests(use: RemoteUse | undefined): string[] {
    if (!use) return [];
    return Array.from({ length: this.random.between(1, 3) }, () =>
      use.command(`${this.random.pick(WORDS)} ${++this.serial}`),
    );
  }

  /** The CPUs and cables that a request passes through. On a site that can make none, those of any one link. */
  private pathOf(use: RemoteUse | undefined): { cpus: CpuSpec[]; cables: number[] } {
    const { spec, random } = this;
    if (use) return { cpus: use.route.hops.map(({ cpu }) => cpu), cables: use.route.cables };
    const cable = random.between(0, spec.cables.length - 1);
    const near = spec.cpus[spec.cables[cable].cpu];
    return { cpus: [near, spec.cpus[near.wiring[spec.cables[cable].port].farCpu]], cables: [cable] };
  }

  private faultThatDelays(use: RemoteUse | undefined): Strike {
    const { cpus, cables } = this.pathOf(use);
    const { name: cpu } = this.random.pick(cpus);
    const { name: link } = this.spec.cables[this.random.pick(cables)];
    const last = use?.route.end === 'device' ? use.route.hops.at(-1) : undefined;
    return this.random.pick([
      ...(last ? [strike(takeOffline, { cpu: last.cpu.name, device: last.device })] : []),
      strike(pullCable, { link }),
      strike(haltCpu, { cpu }),
    ]);
  }

  private faultThatHarms(use: RemoteUse | undefined): Strike {
    const { random } = this;
    const { cpus } = this.pathOf(use);
    const { name: cpu, controllers } = random.pick(cpus);
    // The originator's LKT has no part in the request. The last CPU that has an LKT is always among the choices.
    const servers = cpus.filter(({ max }, hop) => max && (hop > 0 || !use));
    const { name: server } = random.pick([...servers, ...cpus.filter(({ max }) => max).slice(-1)]);
    const { name: controller } = random.pick(controllers);
    return random.pick([
      strike(abortLkt, { cpu: server }),
      strike(restartLkt, { cpu: server }),
      strike(restartCpu, { cpu }),
      strike(damageTable, operationWord(cpu, controller)),
    ]);
  }
}
