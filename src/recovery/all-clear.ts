// Whether a site that has no alarm will stay so. Undoing one wait may only send a request on to the next.
import { finish } from '../base/job.js';
import { MS } from '../base/time.js';
import { discardState } from '../site/checkpoint.js';
import { runUntil } from '../site/running.js';
import type { Site } from '../site/site.js';

/**
 * Chosen by judgement. It must be long enough for a request to cross several links, which takes milliseconds, and
 * short enough to run on a copy between two frames.
 */
const LASTING_NS = 100 * MS;

export class AllClear {
  /** The latest look ahead that met an alarm. It stands until its time has passed, or someone acts. */
  private doubt: { interventions: number; fromNs: number } | undefined;

  constructor(
    private readonly site: Site,
    private readonly hasAlarm: (site: Site) => boolean,
  ) {}

  /**
   * Whether the site will have no alarm a little later. It runs a copy, since its own clock may be paused or resting.
   */
  willLast(): boolean {
    const { site, doubt } = this;
    const { interventions, nowNs } = site;
    if (doubt?.interventions === interventions && nowNs >= doubt.fromNs && nowNs < doubt.fromNs + LASTING_NS)
      return false;
    const copy = site.copy();
    finish(runUntil(copy, nowNs + LASTING_NS));
    this.doubt = this.hasAlarm(copy) ? { interventions, fromNs: nowNs } : undefined;
    discardState(copy.quickState);
    return this.doubt === undefined;
  }
}
