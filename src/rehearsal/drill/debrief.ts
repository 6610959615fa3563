// Grading an attempt, and saying how it went. The JSON is a format: its fields are only ever added to.
import { finish, type Job } from '../../base/job.js';
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import { duration, seconds } from '../../base/time.js';
import type { SiteSpec } from '../../link/spec.js';
import { Failure } from '../../operator/command.js';
import { trialSeat } from '../../operator/fork.js';
import { runScript, type Script } from '../../operator/interpreter.js';
import { happening, whoseEvent } from '../../operator/narration.js';
import type { Origin } from '../../operator/seat.js';
import { COMMANDS } from '../../operator/table.js';
import { newState } from '../../site/state.js';
import { Attempt } from './attempt.js';
import type { Setting } from './drill.js';
import type { GoalResult } from './goals.js';

export interface Debrief {
  version: 1;
  drill: string;
  seed: number;
  passed: boolean;
  cause: string;
  goals: GoalResult[];
  timeline: { t: number; text: string }[];
  /** Virtual time from the operator's taking over until every goal was met for good. */
  timeToRecoverNs: number | null;
  /** Only in the console, where the virtual clock rests while the operator thinks. */
  wallSeconds?: number;
  commands: string[];
  modelAnswer: string[];
  /** Requests thrown away, and how many the model answer throws away. */
  workLost: number;
  modelWorkLost: number;
  cleared: string[];
  /** Those that the model answer does without clearing. */
  clearedNeedlessly: string[];
  hints: number;
}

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

/** Plays a script, by default the model answer, on a site of its own. */
export function rehearse(
  setting: Setting,
  spec: SiteSpec,
  script = setting.answer,
): { attempt: Attempt; failure?: Failure } {
  const attempt = new Attempt(trialSeat(newState(spec), COMMANDS), setting);
  finish(attempt.begin());
  return { attempt, failure: finish(answerWith(attempt, script, attempt.origin)) };
}

function timeline({ happenings }: Attempt): Debrief['timeline'] {
  return happenings.flatMap(({ t, event, command, fault }) => {
    if (event) return { t, text: `${whoseEvent(event)}: ${happening(event)?.[0]}` };
    return fault !== undefined
      ? { t, text: `THE FAULT: ${fault}` }
      : command?.acted
        ? { t, text: `> ${command.asTyped()}` }
        : [];
  });
}

/** `sound` is false where the goals alone do not decide it: the script failed, or more is still to happen. */
export function debrief(attempt: Attempt, spec: SiteSpec, sound: boolean): Debrief {
  const { setting, recoveredNs, startNs, cleared } = attempt;
  const model = rehearse(setting, spec).attempt;
  const goals = attempt.results();
  const passed = sound && goals.every(({ met }) => met);
  return {
    version: 1,
    drill: setting.drill.name,
    seed: setting.seed,
    passed,
    cause: setting.cause.trim(),
    goals,
    timeline: timeline(attempt),
    timeToRecoverNs: passed && recoveredNs !== undefined ? recoveredNs - startNs : null,
    commands: attempt.commands,
    modelAnswer: model.commands,
    workLost: attempt.workLost,
    modelWorkLost: model.workLost,
    cleared,
    clearedNeedlessly: cleared.filter((cpu) => !model.cleared.includes(cpu)),
    hints: attempt.hintsTaken,
  };
}

function goalLine({ goal, met }: GoalResult): string {
  return `${met ? 'met    ' : 'MISSED '} ${goal}`;
}

export function debriefLines(result: Debrief): string[] {
  const { passed, cause, goals, timeToRecoverNs, commands, modelAnswer, clearedNeedlessly } = result;
  const indented = (rows: string[][]): string[] => columns(rows.map((row) => ['', ...row]));
  const rows = Array.from({ length: Math.max(commands.length, modelAnswer.length) }, (_, at) => [
    commands[at] ?? '',
    modelAnswer[at] ?? '',
  ]);
  return [
    `${result.drill}, seed ${result.seed}: ${passed ? 'PASSED' : 'FAILED'}`,
    ...goals.flatMap((goal) => [`  ${goalLine(goal)}`, ...(goal.found ? [`          ${goal.found}`] : [])]),
    ...(cause ? ['', 'Cause', `  ${cause.replace(/\s*\n\s*/g, ' ')}`] : []),
    '',
    'Score',
    ...indented([
      [
        'Time to recover',
        timeToRecoverNs === null ? 'not recovered' : `${duration(timeToRecoverNs)} of virtual time`,
      ],
      ...(result.wallSeconds === undefined ? [] : [['Your own time', `${result.wallSeconds} s`]]),
      ['Work lost', `${plural(result.workLost, 'request')}; the model answer loses ${result.modelWorkLost}`],
      ['Cleared needlessly', listOf(clearedNeedlessly, 'and') || 'none'],
      ['Hints', String(result.hints)],
    ]),
    '',
    'Commands',
    ...indented([[`ENTERED (${commands.length})`, `THE MODEL ANSWER (${modelAnswer.length})`], ...rows]),
    '',
    'Timeline',
    ...indented(result.timeline.map(({ t, text }) => [seconds(t), text])),
  ];
}
