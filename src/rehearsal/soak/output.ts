// A soak of output: programs that depend on each other, deposits into them, and plans typed at a person's pace. It
// judges from events alone, and shares no logic with the watchdogs, diagnosis or the plan.
import { finish } from '../../base/job.js';
import { duration, SECOND } from '../../base/time.js';
import { STATUS } from '../../hardware/devices/status.js';
import { SERVICE } from '../../max/services.js';
import { planFor } from '../../operator/planning/fork.js';
import type { Session } from '../../operator/session/session.js';
import { troublesAt } from '../../recovery/outages.js';
import { commandOf } from '../../recovery/plan/step.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import type { Random } from '../random.js';
import { type Pipeline, randomDelay, randomHarm, type Stage, TASK } from './output-script.js';
import type { Play } from './recovery.js';
import { insist } from './table-checks.js';

/** The site is looked at this often, which is twice in the shortest watchdog's time. */
const LOOK_EVERY_MS = 1000;
/** Over twice the longest watchdog's time, so that a silence which is never reported is caught. */
const LONG_WAIT_MS = 9000;
/** The longest that a person takes between two steps of a plan. It must not exceed the planner's own `GAP_NS`. */
const LONGEST_GAP_MS = 3000;
/** Making a plan costs more than all the rest of a run, so only so many runs in a hundred go on to one. */
const PLANNING_PERCENT = 5;

/** When each CPU's program last wrote, and when anything that might be a cure was last done. */
class OutputChecker {
  private readonly wroteNs = new Map<string, number>();
  private curedNs = 0;

  constructor(
    private readonly site: Site,
    private readonly stages: readonly Stage[],
  ) {
    site.watchWithoutHandshakes((event) => this.notice(event));
  }

  /** For a step of a plan, since an assignment or a deposit logs no event. */
  noteCure(): void {
    this.curedNs = this.site.nowNs;
  }

  check(isSound: boolean): void {
    const [alarm] = troublesAt(this.site);
    if (alarm)
      return insist(!isSound, () => `a sound site raises an alarm: ${alarm.symptom}: ${alarm.cause}`);
    for (const { cpu, watchdogSeconds } of this.stages) {
      const silentNs = this.site.nowNs - Math.max(this.curedNs, this.wroteNs.get(cpu) ?? 0);
      insist(
        silentNs < 2 * watchdogSeconds * SECOND,
        () => `the site is called working, though ${cpu}'s ${TASK} has been silent for ${duration(silentNs)}`,
      );
    }
  }

  private notice(event: SiteEvent): void {
    if (event.type === 'complete') {
      if (event.task === TASK && event.service === SERVICE.write && !(event.status & STATUS.error))
        this.wroteNs.set(event.cpu, event.t);
    } else if ('change' in event && ['running', 'plugged', 'online', 'started'].includes(event.change))
      this.curedNs = event.t;
  }
}

export function soakOutput(random: Random, pipeline: Pipeline, session: Session, play: Play): void {
  const checker = new OutputChecker(session.site, pipeline.stages);
  const wait = (ms: number, isSound: boolean): void => {
    checker.check(isSound);
    for (let left = ms; left > 0; left -= LOOK_EVERY_MS) {
      play(`wait ${Math.min(left, LOOK_EVERY_MS)}ms`);
      checker.check(isSound);
    }
  };
  play(...pipeline.setup);
  wait(random.between(0, 3000), true);

  // However long a delay has lasted, the site is sound from the instant that the delay is undone.
  if (random.percent(40)) {
    const [fault, cure] = randomDelay(random, pipeline);
    play(fault);
    wait(random.between(0, LONG_WAIT_MS), false);
    play(cure, 'wait 10ms');
    wait(random.between(0, 5000), true);
  }

  const harm = randomHarm(random, pipeline);
  play(...harm);
  wait(LONG_WAIT_MS, false);
  if (!random.percent(PLANNING_PERCENT) || troublesAt(session.site).length === 0) return;

  const { steps, unsolved } = finish(planFor(session));
  insist(unsolved.length === 0, () => `no plan cures this, though a restart would: ${unsolved[0].symptom}`);
  for (const step of steps) {
    play(commandOf(step));
    checker.noteCure();
    wait(random.percent(30) ? 0 : random.between(1, LONGEST_GAP_MS), false);
  }
  wait(LONG_WAIT_MS, false);
  play('expect working');
}
