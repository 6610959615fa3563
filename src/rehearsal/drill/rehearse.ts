// Playing a drill from a script, and making the script that is its model answer.
import { finish, type Job } from '../../base/job.js';
import type { SiteSpec } from '../../link/spec.js';
import { Failure } from '../../operator/language/command.js';
import { runScript, type Script } from '../../operator/language/interpreter.js';
import type { Origin } from '../../operator/seat/seat.js';
import { stepsAsScript } from '../../recovery/advice.js';
import { discardState } from '../../site/checkpoint.js';
import type { Attempt } from './attempt.js';
import type { Director } from './director.js';
import { originOf } from './drill.js';
import type { GoalResult } from './goals.js';
import { reviewWork } from './kept-going.js';
import { beginOnOwnSite, LOOK_EVERY_SECONDS, MOST_PLANS_AFTER_LAST_FAULT } from './own-site.js';
import type { Setting } from './setting.js';

/** Runs an answer and lets the site settle. If the script fails, as on a stuck REX, that is returned. */
export function* answerWith(
  director: Director,
  script: Script,
  origin: Partial<Origin> = {},
): Job<Failure | undefined> {
  let failure;
  try {
    yield* runScript(director.attempt.seat, script, origin);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    failure = error;
  }
  yield* director.playOut();
  yield* reviewWork(director.attempt);
  return failure;
}

/** The drill's own answer, or else what an operator would type who always followed the recovery plan. */
export function* findModelAnswer(setting: Setting, spec: SiteSpec): Job<Script> {
  if (setting.answer.lines.length > 0) return setting.answer;
  const { attempt } = yield* beginOnOwnSite({ ...setting, goals: [] }, spec, { graded: false });
  const { seat } = attempt;
  const origin = originOf(setting.drill);
  const lines: string[] = [];
  let idleSeconds = 0;
  const play = (...more: string[]): Job => runScript(seat, { file: setting.drill.file, lines: more }, origin);
  for (let plans = 0; plans < MOST_PLANS_AFTER_LAST_FAULT; plans += attempt.faultsToCome ? 0 : 1) {
    const needsPlan = attempt.troubles().length > 0 || !attempt.faultsToCome;
    const steps = needsPlan ? stepsAsScript(yield* attempt.plan()) : [];
    if (steps.length > 0) {
      lines.push(...(idleSeconds > 0 ? [`wait ${idleSeconds}s`] : []), ...steps);
      idleSeconds = 0;
      yield* play(...steps);
    } else if (!attempt.faultsToCome) break;
    if (!attempt.faultsToCome) continue;
    yield* play(`wait ${LOOK_EVERY_SECONDS}s`);
    yield;
    idleSeconds += LOOK_EVERY_SECONDS;
  }
  discardState(seat.session.site.quickState);
  return { ...setting.answer, lines };
}

/** Does `findModelAnswer` all at once, for where no screen is waiting. */
export function modelAnswer(setting: Setting, spec: SiteSpec): Script {
  return finish(findModelAnswer(setting, spec));
}

interface Rehearsal {
  attempt: Attempt;
  failure?: Failure;
}

/** Plays a script, by default the model answer, on a site of its own. */
export function* rehearsal(setting: Setting, spec: SiteSpec, script?: Script): Job<Rehearsal> {
  const answer = script ?? (yield* findModelAnswer(setting, spec));
  const director = yield* beginOnOwnSite(setting, spec, { graded: true });
  return { attempt: director.attempt, failure: yield* answerWith(director, answer, originOf(setting.drill)) };
}

/** Does `rehearsal` all at once. */
export function rehearse(setting: Setting, spec: SiteSpec, script?: Script): Rehearsal {
  return finish(rehearsal(setting, spec, script));
}

/**
 * For a caller that wants only the verdict: how the script failed, if it did, and the first goal that it left unmet.
 */
export function verdictOn(
  setting: Setting,
  spec: SiteSpec,
  script?: Script,
): { failure?: Failure; unmet?: GoalResult } {
  const { attempt, failure } = rehearse(setting, spec, script);
  const unmet = attempt.results().find(({ met }) => !met);
  discardState(attempt.session.site.quickState);
  return { failure, unmet };
}
