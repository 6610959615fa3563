// A workload and faults, drawn from any deck that has a link. Each draw is tried, and kept only if the recovery plan
// for it is of the kind that the seed calls for.
import { finish } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import { type Route, traceRoute } from '../../link/routes.js';
import type { CpuSpec, SiteSpec } from '../../link/spec.js';
import { LINK_PDT } from '../../link/tables.js';
import { planFor, trialSeat } from '../../operator/planning/fork.js';
import { runScript } from '../../operator/language/interpreter.js';
import { COMMANDS } from '../../operator/commands/table.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { troublesAt } from '../../recovery/report.js';
import { runUntil } from '../../site/running.js';
import { newState } from '../../site/state.js';
import { Random } from '../random.js';
import type { Setting } from './drill.js';

type Kind = 'wait' | 'clear' | 'wait, then clear';

/** Each ten seeds have these, in an order of their own. */
const KINDS: Kind[] = [
  'wait',
  'wait',
  'wait',
  'clear',
  'clear',
  'clear',
  'clear',
  'wait, then clear',
  'wait, then clear',
  'wait, then clear',
];
const MOST_DRAWS = 60;
/** The operator always takes over at this time, so that the clock gives nothing away. */
const TAKE_OVER_NS = 5 * SECOND;
const WORDS = ['FRINGE', 'PHASE', 'DELAY', 'SOURCE', 'GAIN', 'WIND'];

/** A way for one CPU to send something over a link. */
interface Errand {
  route: Route;
  write(text: string): string;
}

interface Mishap {
  lines: string[];
  cause: string;
}

function errandsOf({ cpus }: SiteSpec): Errand[] {
  return cpus.flatMap((cpu) =>
    [...cpu.remotes.map(({ name }) => name), ...(cpu.max ? [] : ['COR'])].flatMap((name) => {
      const route = traceRoute(cpus, cpu, name);
      const last = route.hops[route.hops.length - 1];
      const kind = last.cpu.devices.find((device) => device.name === last.device)?.kind;
      const array = route.end === 'core' && last.cpu.arrays[0];
      if (!array && (route.end !== 'device' || kind === 'READER')) return [];
      // Core is only read, so that a program's data is left alone.
      const write = (text: string): string =>
        `${cpu.name}: ${array ? `read ${name} 2 array=${array.name}` : `write ${name} "${text}"`} quick`;
      return { route, write };
    }),
  );
}

class Drawing {
  private readonly errands: Errand[];
  private serial = 0;

  constructor(
    private readonly spec: SiteSpec,
    private readonly random: Random,
  ) {
    const all = errandsOf(spec);
    const toDevices = all.filter(({ route }) => route.end === 'device');
    this.errands = toDevices.length > 0 ? toDevices : all;
  }

  /** The CPUs and cables that an errand uses. With no errand, those of any link. */
  private ground(errand: Errand | undefined): { cpus: CpuSpec[]; cables: number[] } {
    const { spec, random } = this;
    if (errand) return { cpus: errand.route.hops.map(({ cpu }) => cpu), cables: errand.route.cables };
    const cable = random.between(0, spec.cables.length - 1);
    const near = spec.cpus[spec.cables[cable].cpu];
    return { cpus: [near, spec.cpus[near.wiring[spec.cables[cable].port].farCpu]], cables: [cable] };
  }

  private send(errand: Errand | undefined): string[] {
    return errand
      ? Array.from({ length: this.random.between(1, 3) }, () =>
          errand.write(`${this.random.pick(WORDS)} ${++this.serial}`),
        )
      : [];
  }

  private hold(errand: Errand | undefined): Mishap {
    const { cpus, cables } = this.ground(errand);
    const { name: cpu } = this.random.pick(cpus);
    const { name: link } = this.spec.cables[this.random.pick(cables)];
    const last = errand?.route.end === 'device' ? errand.route.hops.at(-1) : undefined;
    const offline = last
      ? [
          {
            lines: [`${last.cpu.name}: offline ${last.device}`],
            cause: `${last.cpu.name}'s ${last.device} was offline, which is only a wait.`,
          },
        ]
      : [];
    return this.random.pick([
      ...offline,
      { lines: [`unplug ${link}`], cause: `The cable of ${link} was pulled, which is only a wait.` },
      { lines: [`halt ${cpu}`], cause: `${cpu} was halted, which is only a wait.` },
    ]);
  }

  private harm(errand: Errand | undefined): Mishap {
    const { random } = this;
    const { cpus } = this.ground(errand);
    const { name: cpu, controllers } = random.pick(cpus);
    const { name: server } = random.pick(
      cpus
        .filter(({ max }, at) => max && (at > 0 || !errand))
        .concat(cpus.filter(({ max }) => max).slice(-1)),
    );
    const pdt = `PDT.${random.pick(controllers).name}`;
    return random.pick([
      { lines: [`${server}: abort LKT`], cause: `${server}'s LKT was aborted.` },
      {
        lines: [`${server}: abort LKT`, `${server}: start LKT`],
        cause: `${server}'s LKT was aborted and started again, and knew nothing of what it had held.`,
      },
      { lines: [`clear ${cpu}`, `run ${cpu}`], cause: `${cpu} alone was cleared.` },
      {
        lines: [`${cpu}: deposit ${pdt}+${LINK_PDT.status} 9`],
        cause: `Something overwrote word 3 of ${cpu}'s ${pdt}.`,
      },
    ]);
  }

  draw(kind: Kind): Mishap & { setup: string[] } {
    const { random, errands } = this;
    const errand = (): Errand | undefined => (errands.length > 0 ? random.pick(errands) : undefined);
    const [first, second] = [errand(), errand()];
    const moment = (): string =>
      random.pick([`step ${random.between(2, 16)}`, `wait ${random.between(1, 14)}ms`]);
    this.serial = 0;
    const setup = [...this.send(first), ...(random.percent(50) ? this.send(second) : []), moment()];
    const mishaps = kind === 'wait' ? [this.hold(first)] : [this.harm(first)];
    const another = kind === 'wait, then clear' || (kind === 'wait' && random.percent(40));
    if (another) mishaps.push(this.hold(second));
    return {
      setup,
      lines: [...mishaps.flatMap(({ lines }) => lines), ...this.send(second)],
      cause: [...new Set(mishaps.map(({ cause }) => cause))].join(' '),
    };
  }
}

function kindFor(seed: number): Kind {
  const random = new Random(Math.floor(seed / KINDS.length));
  const left = [...KINDS];
  return KINDS.map(() => left.splice(random.between(0, left.length - 1), 1)[0])[seed % KINDS.length];
}

/** How well the plan suits: 0 if it will not do at all. */
function fitness(kind: Kind, { steps, clears, unsolved }: Plan, cpus: number): number {
  if (unsolved.length > 0 || steps.length === 0) return 0;
  if ((kind === 'wait') !== (clears.length === 0)) return 1;
  const clear = steps.findIndex(({ verb }) => verb === 'clear');
  const waitsFirst =
    steps.slice(0, Math.max(0, clear)).some(({ verb }) => ['plug', 'run', 'online'].includes(verb)) &&
    steps[clear - 1].verb === 'wait';
  return 2 + Number(clears.length < cpus || cpus <= 2) + Number(kind !== 'wait, then clear' || waitsFirst);
}

const BEST_FITNESS = 4;

export function drawExercise(
  spec: SiteSpec,
  seed: number,
  file: string,
): Pick<Setting, 'setup' | 'faults' | 'cause'> {
  if (spec.cables.length === 0)
    throw new InputError({ file: spec.file, line: 1, message: 'this drill needs a site that has a link' });
  const kind = kindFor(seed);
  const drawing = new Drawing(spec, new Random(seed));
  let best: (ReturnType<Drawing['draw']> & { fit: number }) | undefined;
  for (let draws = 0; draws < MOST_DRAWS && best?.fit !== BEST_FITNESS; draws++) {
    const drawn = drawing.draw(kind);
    const seat = trialSeat(newState(spec), COMMANDS);
    const { site } = seat.session;
    finish(runScript(seat, { file, lines: [...drawn.setup, ...drawn.lines] }));
    if (site.nowNs > TAKE_OVER_NS) continue;
    drawn.lines.push(`wait ${TAKE_OVER_NS - site.nowNs}ns`);
    finish(runUntil(site, TAKE_OVER_NS));
    const fit =
      troublesAt(site).length > 0
        ? fitness(kind, finish(planFor(seat.session, SECOND)), spec.cpus.length)
        : 0;
    if (fit > (best?.fit ?? 0)) best = { ...drawn, fit };
  }
  if (!best)
    throw new InputError({
      file: spec.file,
      line: 1,
      message: "no fault can be drawn that a plan would cure: the site's own programs do not work",
    });
  return {
    setup: { file, lines: best.setup },
    faults: [{ after: { unit: 'ns', amount: 0 }, script: { file, lines: best.lines } }],
    cause: best.cause,
  };
}
