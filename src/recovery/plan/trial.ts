// A plan in the making: a copy of the site, and the steps that have been taken on it.
import { finish, type Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { MS } from '../../base/time.js';
import { nextActionNs } from '../../hardware/clock.js';
import { CLOCK_LIMIT_NS } from '../../hardware/timing.js';
import { copyState, discardState } from '../../site/checkpoint.js';
import { runUntil } from '../../site/running.js';
import type { Site } from '../../site/site.js';
import type { SiteState } from '../../site/state.js';
import type { ProgramName } from '../program-name.js';
import {
  EFFORT_TO_COPY_A_CPU,
  EFFORT_TO_LOOK,
  LOOKS_BEFORE_DOUBLING,
  MOST_EFFORT_BETWEEN_LOOKS,
  MOST_LIVE_TRIALS,
  type Patience,
  WIDEST_SPACING_NS,
} from './budgets.js';
import type { Lessons } from './lessons.js';
import { commandOf, type PlanStep, type Step } from './step.js';

/** Makes a site that keeps no history and touches no file, with a way to give it a command. */
export type Fork = (state: SiteState) => { site: Site; run(command: string): Job | void };

/** What all the trials for one plan share. */
export interface Planning {
  readonly fork: Fork;
  readonly lessons: Lessons;
  /** The work of this round's copies and of its calls of `waitUntil`, in the units of `Site.effort`. */
  effortSpent: number;
  /** The latest trials that have not been discarded. They are discarded when the plan is made. */
  readonly live: Set<Trial>;
}

export class Trial {
  readonly site: Site;
  /** Copies of a trial share `steps`, `cleared` and `reverting`, so each is replaced and never changed. */
  steps: readonly PlanStep[] = [];
  /** The index of each CPU that it has cleared, as many times as it has cleared it. */
  cleared: readonly number[] = [];
  /** How many running programs it has aborted. */
  interrupted = 0;
  /** The tasks that are to be given their original programs when they are next started. */
  reverting: readonly ProgramName[] = [];
  private readonly run: (command: string) => Job | void;

  /** The trial works on a copy of `state`. */
  constructor(
    readonly planning: Planning,
    state: SiteState,
  ) {
    const { site, run } = planning.fork(copyState(state));
    this.site = site;
    this.run = run;
    planning.effortSpent += EFFORT_TO_COPY_A_CPU * state.cpus.length;
    planning.live.add(this);
    const [oldest] = planning.live;
    if (planning.live.size > MOST_LIVE_TRIALS) planning.live.delete(oldest);
  }

  get state(): SiteState {
    return this.site.quickState;
  }

  copy(): Trial {
    const { steps, cleared, interrupted, reverting } = this;
    return Object.assign(new Trial(this.planning, this.site.state), {
      steps,
      cleared,
      interrupted,
      reverting,
    });
  }

  /** For a trial that has led nowhere, or that a copy has taken over from. */
  discard(): void {
    this.planning.live.delete(this);
    discardState(this.state);
  }

  /** Takes a step that takes no time. One that is refused, or that changes nothing, is left out of the plan. */
  do(step: Step, reason: string): void {
    finish(this.take({ ...step, reason }));
  }

  /** Takes any step, including one that lets time pass. It leaves out of the plan what `do` would. */
  *take(step: PlanStep): Job {
    const { interventions, nowNs } = this.site;
    try {
      const job = this.run(commandOf(step));
      if (job) yield* job;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (step.verb === 'wait') this.addWait(this.site.nowNs - nowNs, step.reason);
    else if (this.site.interventions > interventions) this.steps = [...this.steps, step];
    yield;
  }

  /**
   * Lets time pass that is no part of the plan. It stops at `endNs`, or sooner once it has spent `effort` or `isEnough`
   * says so.
   */
  *runOn(endNs: number, effort: number, isEnough = (): boolean => false): Job {
    const mostEffort = this.site.effort + effort;
    const running = runUntil(this.site, Math.min(endNs, CLOCK_LIMIT_NS));
    while (!running.next().done && this.site.effort < mostEffort && !isEnough()) yield;
    yield;
  }

  /** Lets time pass until `isSo`, and adds that wait to the plan. Returns false if its patience ran out first. */
  *waitUntil(isSo: () => boolean, reason: string, { grain, effort, limitNs }: Patience): Job<boolean> {
    const { site, planning } = this;
    const startNs = site.nowNs;
    const endNs = Math.min(startNs + limitNs, CLOCK_LIMIT_NS);
    const mostSpent = planning.effortSpent + effort;
    const canGoOn = (): boolean => !site.atRest && site.nowNs < endNs && planning.effortSpent < mostSpent;
    let done = isSo();
    let spacingNs = grain === 'fine' ? 1 : MS;
    for (let looks = 1; !done && canGoOn(); looks++) {
      // A look comes at a whole number of spacings from the start, so that the plan's wait is a round figure.
      const spacings = Math.ceil((this.nextChangeNs(spacingNs, endNs) - startNs) / spacingNs);
      const effortBefore = site.effort;
      yield* runUntil(site, startNs + spacings * spacingNs);
      const effortOfRun = site.effort - effortBefore;
      planning.effortSpent += effortOfRun + EFFORT_TO_LOOK;
      const mayWiden = grain === 'coarse' && effortOfRun < effort * MOST_EFFORT_BETWEEN_LOOKS;
      if (mayWiden && looks % LOOKS_BEFORE_DOUBLING === 0)
        spacingNs = Math.min(WIDEST_SPACING_NS, 2 * spacingNs);
      done = isSo();
      yield;
    }
    if (site.nowNs > startNs) this.addWait(site.nowNs - startNs, reason);
    return done;
  }

  /** When there may next be something to see: at the next clock action, or sooner while a program is computing. */
  private nextChangeNs(spacingNs: number, endNs: number): number {
    const { nowNs, isComputing } = this.site;
    const latestNs = isComputing ? nowNs + Math.max(spacingNs, MS) : endNs;
    return Math.max(nowNs + 1, Math.min(nextActionNs(this.state.clock), latestNs));
  }

  /** Two waits in a row become one, which keeps the reason of the first. */
  private addWait(ns: number, reason: string): void {
    const last = this.steps.at(-1);
    this.steps =
      last?.verb === 'wait'
        ? [...this.steps.slice(0, -1), { ...last, ns: last.ns + ns }]
        : [...this.steps, { verb: 'wait', ns, reason }];
  }
}
