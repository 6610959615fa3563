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
import { Attempt } from './attempt.js';
import type { Setting } from './setting.js';

/** Runs an answer and lets the site settle. If the script fails, as on a stuck REX, that is returned. */
export function* answerWith(
  attempt: Attempt,
  script: Script,
  origin: Partial<Origin> = {},
): Job<Failure | undefined> {
  let failure;
  try {
    yield* runScript(attempt.seat, script, origin);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    failure = error;
  }
  yield* attempt.settle();
  return failure;
}

/** The model looks at the site this often, and puts right whatever it then sees. */
const LOOK_EVERY_SECONDS = 1;
const MOST_ROUNDS_AT_THE_END = 5;

function begun(setting: Setting, spec: SiteSpec): Attempt {
  const attempt = new Attempt(trialSeat(newState(spec), COMMANDS), setting);
  finish(attempt.begin());
  return attempt;
}

/** The drill's own, or else what an operator would type who always followed the recovery plan. */
export function modelAnswer(setting: Setting, spec: SiteSpec): Script {
  if (setting.answer.lines.length > 0) return setting.answer;
  const attempt = begun({ ...setting, goals: [] }, spec);
  const { seat, session, origin } = attempt;
  const lines: string[] = [];
  let idleSeconds = 0;
  const play = (...more: string[]): void =>
    finish(runScript(seat, { file: setting.drill.file, lines: more }, origin));
  for (let rounds = 0; rounds < MOST_ROUNDS_AT_THE_END; rounds += attempt.faultsToCome ? 0 : 1) {
    const looks = troublesAt(session.site).length > 0 || !attempt.faultsToCome;
    const steps = looks ? stepsAsScript(finish(planFor(session))) : [];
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
  const attempt = begun(setting, spec);
  return { attempt, failure: finish(answerWith(attempt, script, attempt.origin)) };
}

/** How many records the work would have put on its output by this time, had nothing gone wrong. */
export function recordsUndisturbed(setting: Setting, spec: SiteSpec, untilNs: number): number {
  const attempt = begun({ ...setting, goals: [], faults: [] }, spec);
  attempt.end();
  finish(runUntil(attempt.session.site, untilNs));
  return attempt.records ?? 0;
}
