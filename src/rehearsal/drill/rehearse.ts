// Playing a drill from a script, and making the script that is its model answer.
import { finish, type Job } from '../../base/job.js';
import type { SiteSpec } from '../../link/spec.js';
import { Failure } from '../../operator/language/command.js';
import { planFor, trialSeat } from '../../operator/planning/fork.js';
import { runScript, type Script } from '../../operator/language/interpreter.js';
import type { Origin } from '../../operator/seat/seat.js';
import { COMMANDS } from '../../operator/commands/table.js';
import { stepsAsScript } from '../../recovery/advice.js';
import { troublesAt } from '../../recovery/report.js';
import { runUntil } from '../../site/running.js';
import { newState } from '../../site/state.js';
import type { Attempt } from './attempt.js';
import { Director } from './director.js';
import { originOf } from './drill.js';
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
  return failure;
}

/** The model looks at the site this often, about as an attentive person would, and puts right whatever it then sees. */
const LOOK_EVERY_SECONDS = 1;
/** One plan should be enough after the last fault. The limit only ends the play on a site that no plan can mend. */
const MOST_PLANS_AFTER_LAST_FAULT = 5;

function beginOnOwnSite(setting: Setting, spec: SiteSpec, options: { graded: boolean }): Director {
  const director = new Director(trialSeat(newState(spec), COMMANDS), setting);
  finish(director.begin(options));
  return director;
}

/** The drill's own answer, or else what an operator would type who always followed the recovery plan. */
export function modelAnswer(setting: Setting, spec: SiteSpec): Script {
  if (setting.answer.lines.length > 0) return setting.answer;
  const { attempt } = beginOnOwnSite({ ...setting, goals: [] }, spec, { graded: false });
  const { seat, session } = attempt;
  const origin = originOf(setting.drill);
  const lines: string[] = [];
  let idleSeconds = 0;
  const play = (...more: string[]): void =>
    finish(runScript(seat, { file: setting.drill.file, lines: more }, origin));
  for (let plans = 0; plans < MOST_PLANS_AFTER_LAST_FAULT; plans += attempt.faultsToCome ? 0 : 1) {
    const needsPlan = troublesAt(session.site).length > 0 || !attempt.faultsToCome;
    const steps = needsPlan ? stepsAsScript(finish(planFor(session))) : [];
    if (steps.length > 0) {
      lines.push(...(idleSeconds > 0 ? [`wait ${idleSeconds}s`] : []), ...steps);
      idleSeconds = 0;
      play(...steps);
    } else if (!attempt.faultsToCome) break;
    if (!attempt.faultsToCome) continue;
    play(`wait ${LOOK_EVERY_SECONDS}s`);
    idleSeconds += LOOK_EVERY_SECONDS;
  }
  return { ...setting.answer, lines };
}

/** Plays a script, by default the model answer, on a site of its own. */
export function rehearse(
  setting: Setting,
  spec: SiteSpec,
  script = modelAnswer(setting, spec),
): { attempt: Attempt; failure?: Failure } {
  const director = beginOnOwnSite(setting, spec, { graded: true });
  return {
    attempt: director.attempt,
    failure: finish(answerWith(director, script, originOf(setting.drill))),
  };
}

/** How many records the work would have put on its output by each of these times, had nothing gone wrong. */
export function recordsUndisturbed(setting: Setting, spec: SiteSpec, timesNs: number[]): Map<number, number> {
  const director = beginOnOwnSite({ ...setting, goals: [], faults: [] }, spec, { graded: false });
  const { attempt } = director;
  director.end();
  const records = new Map<number, number>();
  for (const untilNs of timesNs.toSorted((a, b) => a - b)) {
    finish(runUntil(attempt.session.site, untilNs));
    records.set(untilNs, attempt.records ?? 0);
  }
  return records;
}
