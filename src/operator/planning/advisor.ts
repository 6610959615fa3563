// Keeps a recovery plan in step with a site that is in trouble. It works in short slices, so no key waits for it.
import { Hook } from '../../base/hook.js';
import type { Job } from '../../base/job.js';
import { keyOfAll, type Trouble } from '../../recovery/finding.js';
import { troublesAt } from '../../recovery/outages.js';
import type { Plan } from '../../recovery/plan/plan.js';
import type { Session } from '../session/session.js';
import { planFor } from './fork.js';

/** A key that comes during a slice waits for its end, and nobody notices two milliseconds. */
const SLICE_MS = 2;
/** While only time passes, the plan is made again no more than once a second. */
const REST_MS = 1000;
/** The advisor also rests this many times as long as it worked, which holds planning to 4% of the time. */
const REST_FACTOR = 25;
/**
 * Trouble that changes faster than a plan can be made must not keep every plan from being shown. The number was chosen
 * by judgement, and is small because the operator waits through each plan that is thrown away.
 */
const MOST_OUTDATED = 3;

export class Advisor {
  /**
   * Undefined while the site is working, and while a plan for new trouble is being made. Nor is one made while a job is
   * running, or during a drill that has no guest.
   */
  plan: Plan | undefined;
  readonly onPlan = new Hook<Plan>();
  private slice: NodeJS.Immediate | undefined;
  /** The site as it was when the latest plan was begun. */
  private planned = { trouble: '', interventions: -1, nowNs: -1 };
  private restsUntilMs = 0;
  /** How many plans in a row were for trouble that had changed by the time that they were ready. */
  private outdated = 0;

  constructor(private readonly session: Session) {}

  /** To be called whenever the site may have changed. */
  follow(troubles: readonly Trouble[]): void {
    const { site, pacer, inDrill, guests } = this.session;
    if (troubles.length === 0 || (inDrill && guests.size === 0) || pacer.isBusy()) return this.stop();
    const now = {
      trouble: keyOfAll(troubles),
      interventions: site.interventions,
      nowNs: site.nowNs,
    };
    if (now.interventions !== this.planned.interventions) this.stop();
    if (this.slice) return;
    if (now.trouble !== this.planned.trouble) this.plan = undefined;
    else if (now.nowNs === this.planned.nowNs || performance.now() < this.restsUntilMs) return;
    this.planned = now;
    this.slice = setImmediate(() => this.work(planFor(this.session), 0));
  }

  stop(): void {
    clearImmediate(this.slice);
    this.slice = this.plan = undefined;
    this.planned = { trouble: '', interventions: -1, nowNs: -1 };
  }

  private work(job: Job<Plan>, spentMs: number): void {
    const startMs = performance.now();
    let next;
    do next = job.next();
    while (!next.done && performance.now() < startMs + SLICE_MS);
    spentMs += performance.now() - startMs;
    this.slice = next.done ? undefined : setImmediate(() => this.work(job, spentMs));
    if (!next.done) return;
    const troubles = troublesAt(this.session.site);
    if (keyOfAll(troubles) !== this.planned.trouble && this.outdated++ < MOST_OUTDATED)
      return this.follow(troubles);
    this.outdated = 0;
    this.restsUntilMs = performance.now() + Math.max(REST_MS, REST_FACTOR * spentMs);
    this.onPlan.call((this.plan = next.value));
  }
}
