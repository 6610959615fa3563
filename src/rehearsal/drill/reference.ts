// The reference operator, whose loss of output is what a trainee is allowed. It follows the recovery plan at a
// person's pace: it takes a while to notice trouble, and a while to type each command.
import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import type { SiteSpec } from '../../link/spec.js';
import { runScript } from '../../operator/language/interpreter.js';
import { planFor } from '../../operator/planning/fork.js';
import { troublesAt } from '../../recovery/outages.js';
import { commandOf } from '../../recovery/plan/step.js';
import { runUntil } from '../../site/running.js';
import type { Attempt } from './attempt.js';
import { originOf } from './drill.js';
import { beginOnOwnSite, LOOK_EVERY_SECONDS, MOST_PLANS_AFTER_LAST_FAULT } from './own-site.js';
import type { Setting } from './setting.js';

function wait({ session: { site } }: Attempt, ns: number): Job {
  return runUntil(site, site.nowNs + ns);
}

/**
 * The plan cures even a fault that has no symptom yet, which nobody could do from the symptoms. So a fault that strikes
 * meanwhile takes its own time to be noticed, before the plan is read.
 */
function* notice(attempt: Attempt): Job {
  const { site } = attempt.session;
  const { noticeNs } = attempt.setting.drill.pace;
  yield* wait(attempt, noticeNs);
  while (site.nowNs < attempt.latestFaultNs + noticeNs)
    yield* runUntil(site, attempt.latestFaultNs + noticeNs);
}

function* typePlan(attempt: Attempt): Job {
  const { drill } = attempt.setting;
  const { steps } = yield* planFor(attempt.session);
  for (const step of steps) {
    yield* wait(attempt, drill.pace.commandNs);
    try {
      yield* runScript(attempt.seat, { file: drill.file, lines: [commandOf(step)] }, originOf(drill));
    } catch (error) {
      // A later fault has overtaken the plan. What is still wrong is noticed afresh.
      if (error instanceof InputError) return;
      throw error;
    }
  }
}

/** It plays until the last fault has struck, and every watchdog has had the time to show that the site is working. */
export function* playReference(setting: Setting, spec: SiteSpec): Job<Attempt> {
  const { attempt } = yield* beginOnOwnSite({ ...setting, goals: [] }, spec, { graded: false });
  const { site } = attempt.session;
  let calmSinceNs = site.nowNs;
  let plans = 0;
  while (
    plans < MOST_PLANS_AFTER_LAST_FAULT &&
    site.nowNs - calmSinceNs <= attempt.watchList.longestWatchdogNs
  ) {
    const isTroubled = troublesAt(site).length > 0;
    if (isTroubled) {
      yield* notice(attempt);
      yield* typePlan(attempt);
      if (!attempt.faultsToCome) plans++;
    }
    if (isTroubled || attempt.faultsToCome) calmSinceNs = site.nowNs;
    yield* wait(attempt, LOOK_EVERY_SECONDS * SECOND);
    yield;
  }
  return attempt;
}
