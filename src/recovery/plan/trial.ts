// A plan in the making: a fork of the site, and the commands that have been tried on it.
import type { Job } from '../../base/job.js';
import { collect } from '../../base/problem.js';
import { MS, SECOND } from '../../base/time.js';
import { nextActionNs } from '../../hardware/clock.js';
import { CLOCK_LIMIT_NS } from '../../hardware/timing.js';
import { copyState } from '../../site/checkpoint.js';
import { runUntil } from '../../site/running.js';
import type { Site } from '../../site/site.js';
import type { SiteState } from '../../site/state.js';
import { commandOf, type PlanStep, type Step } from './step.js';

/** A site that keeps no history and touches no file, and a way to give it a command that takes no time. */
export type Fork = (state: SiteState) => { site: Site; run(command: string): void };

/** What the trials of one plan share. */
export interface Workshop {
  fork: Fork;
  /** In units of Site.effort, so that the same site always gives the same plan. */
  spent: number;
  /** What the best cure so far costs. */
  best?: number[];
  /** At how many stages the search tries every choice, and whether that has made it pass any over. */
  breadth: number;
  narrowed: boolean;
  /** Steps that put back a cable or a device which a program turns out to need. */
  needed: Step[];
  /** Programs that are better left stopped. */
  hopeless: { cpu: string; task: string }[];
}

/** How closely to watch while waiting, and when to give up. */
export interface Patience {
  /** `coarse` looks at whole milliseconds, less and less often. `fine` looks after every clock action. */
  grain: 'coarse' | 'fine';
  effort: number;
  limitNs?: number;
}

const EFFORT_TO_COPY_A_CPU = 300;
const EFFORT_TO_LOOK = 10;
const LOOKS_BEFORE_DOUBLING = 6;
const COARSEST_NS = 256 * MS;
const LONGEST_WAIT_NS = 600 * SECOND;

export class Trial {
  readonly site: Site;
  steps: PlanStep[] = [];
  /** A CPU is here as many times as it has been cleared. */
  cleared: readonly number[] = [];
  /** How many running programs it has aborted. */
  interrupted = 0;
  private readonly run: (command: string) => void;

  /** The state is copied, not touched. */
  constructor(
    readonly shop: Workshop,
    state: SiteState,
  ) {
    ({ site: this.site, run: this.run } = shop.fork(copyState(state)));
    shop.spent += EFFORT_TO_COPY_A_CPU * state.cpus.length;
  }

  get state(): SiteState {
    return this.site.quickState;
  }

  copy(): Trial {
    const { steps, cleared, interrupted } = this;
    return Object.assign(new Trial(this.shop, this.site.state), { steps, cleared, interrupted });
  }

  /** A command that is refused, or changes nothing, is left out of the plan. */
  do(step: Step, reason: string): void {
    const { interventions } = this.site;
    collect([], {}, () => this.run(commandOf(step)));
    if (this.site.interventions > interventions) this.steps = [...this.steps, { ...step, reason }];
  }

  /** Returns whether it came to be so. */
  *waitUntil(
    isSo: () => boolean,
    reason: string,
    { grain, effort, limitNs = LONGEST_WAIT_NS }: Patience,
  ): Job<boolean> {
    const { site, shop } = this;
    const startNs = site.nowNs;
    const endNs = Math.min(startNs + limitNs, CLOCK_LIMIT_NS);
    const mostSpent = shop.spent + effort;
    let done = isSo();
    let grainNs = grain === 'fine' ? 1 : MS;
    for (let looks = 1; !done && !site.atRest && site.nowNs < endNs && shop.spent < mostSpent; looks++) {
      const dueNs = nextActionNs(this.state.clock);
      const nextNs = Math.max(
        site.nowNs + 1,
        site.isComputing ? Math.min(dueNs, site.nowNs + Math.max(grainNs, MS)) : Math.min(dueNs, endNs),
      );
      const before = site.effort;
      yield* runUntil(site, startNs + Math.ceil((nextNs - startNs) / grainNs) * grainNs);
      shop.spent += site.effort - before + EFFORT_TO_LOOK;
      const cheap = site.effort - before < effort / 32;
      if (grain === 'coarse' && cheap && looks % LOOKS_BEFORE_DOUBLING === 0)
        grainNs = Math.min(COARSEST_NS, 2 * grainNs);
      done = isSo();
      yield;
    }
    if (site.nowNs > startNs) this.noteWait(site.nowNs - startNs, reason);
    return done;
  }

  private noteWait(ns: number, reason: string): void {
    const last = this.steps.at(-1);
    this.steps =
      last?.verb === 'wait'
        ? [...this.steps.slice(0, -1), { ...last, ns: last.ns + ns }]
        : [...this.steps, { verb: 'wait', ns, reason }];
  }
}
