// Grading an attempt. The JSON is a format: its fields are only ever added to.
import type { Job } from '../../base/job.js';
import type { SiteSpec } from '../../link/spec.js';
import type { Departures } from '../../operator/checklist/checklist.js';
import { happening, whoseEvent } from '../../operator/narration/events.js';
import type { Help } from '../../operator/session/session.js';
import { asidesOf } from './asides.js';
import type { Attempt } from './attempt.js';
import type { Instant } from './downtime.js';
import type { Pace } from './drill.js';
import type { GoalResult } from './goals.js';
import { MOST_GUESSES } from './mending.js';
import { type Shift, shiftsOf } from './shift.js';
import { commandText, mistakeText } from './timeline.js';
import { whyTheCure } from './why.js';
import type { MissedOutput } from './work-verdict.js';

/** One of the few moments that the debrief's short timeline shows. */
export interface Landmark {
  t: number;
  kind: 'fault' | 'symptom' | 'action' | 'mistake' | 'resumed';
  text: string;
}

export interface Debrief {
  version: 1;
  drill: string;
  seed: number;
  passed: boolean;
  /** Help was taken, in this attempt or in an earlier one with the same seed. */
  assisted: boolean;
  assistance: Help[];
  exam: boolean;
  cause: string;
  goals: GoalResult[];
  timeline: { t: number; text: string }[];
  landmarks: Landmark[];
  /**
   * What each judged command cost that it need not have, with the plan at that moment. Too much guessing comes last.
   */
  mistakes: string[];
  /** Virtual time until every goal was met for good, counted from what `recoveryTimedFrom` says. */
  timeToRecoverNs: number | null;
  /** The start is when the operator took over. */
  recoveryTimedFrom: 'fault' | 'start';

  longestOutageNs: number;
  /** Only in the console, where the virtual clock rests while the operator thinks. */
  wallSeconds?: number;
  /** The same as `entered`, but in a drill of version 1 it has only the commands that acted on the site. */
  commands: string[];
  entered: string[];
  modelAnswer: string[];
  /** Requests thrown away, and how many the model answer throws away. */
  workLost: number;
  modelWorkLost: number;
  cleared: string[];
  /**
   * The cleared CPUs that the plan would have spared. In a drill that is not judged, those that the model answer
   * spares.
   */
  clearedNeedlessly: string[];
  hints: number;
  shift?: Shift;
  modelShift?: Shift;
  /** Where the output is judged: what each program failed to write, and the pace of the reference operator. */
  output?: MissedOutput[];
  pace?: Pace;
  /** Where they are counted: the commands that had nothing to mend. */
  nothingToMend?: string[];
  /** The most of each that would have been no mistake, where the drill sets a limit. */
  allowed: { workLost?: number; cleared?: number; nothingToMend?: number };
  /** Where the drill leaves its answer to the plan: why each trouble has the cure that it has. */
  why: string[];
  /** Commands that were sound, and that the plan would have bettered. */
  cheaperWays: string[];
  /** Where the drill hands out a procedure: how the attempt departed from it. */
  procedure?: Departures;
  /** Why it has not passed, if every goal is met. */
  unfinished?: string;
}

function timelineOf({ timeline }: Attempt): Debrief['timeline'] {
  return timeline.all.flatMap((each) => {
    const { t, event, command, fault, undone } = each;
    const mark = undone ? ' (undone)' : '';
    if (event) return { t, text: `${whoseEvent(event)}: ${happening(event)?.[0]}${mark}` };
    if (fault !== undefined) return { t, text: `THE FAULT: ${fault}${mark}` };
    return command?.acted || command?.traits.goesBack ? { t, text: `> ${commandText(each)}` } : [];
  });
}

function landmarksOf({ timeline, downtime, work }: Attempt): Landmark[] {
  const acts = timeline.all.map((each): Landmark[] => {
    const { t, command, fault, mistake, undone } = each;
    if (fault !== undefined) return undone ? [] : [{ t, kind: 'fault', text: fault }];
    return command?.acted ? [{ t, kind: mistake ? 'mistake' : 'action', text: commandText(each) }] : [];
  });
  // Each symptom and each resumption follows the entry that was the latest when it showed, and so follows its cause.
  const before: Landmark[] = [];
  const after = ({ entries }: Instant): Landmark[] => acts[entries - 1] ?? before;
  for (const [at, period] of downtime.periods.entries()) {
    const { from, resumed, symptom } = period;
    // After an all-clear that did not last, it is still the same outage.
    if (at === 0 || downtime.periods[at - 1].resumed)
      after(from).push({ t: from.t, kind: 'symptom', text: symptom });
    const onlySeemsOver = period === downtime.periods.at(-1) && work?.isWriting === false;
    if (resumed && !onlySeemsOver)
      after(resumed).push({ t: resumed.t, kind: 'resumed', text: 'the site is working' });
  }
  return [...before, ...acts.flat()].sort((a, b) => a.t - b.t);
}

type Recovery = Pick<Debrief, 'timeToRecoverNs' | 'recoveryTimedFrom'>;

function recoveryOf(attempt: Attempt, landmarks: readonly Landmark[], passed: boolean): Recovery {
  const { recoveredNs, startNs } = attempt;
  const { rules } = attempt.setting.drill;
  const fault =
    landmarks.find(({ kind }) => kind === 'fault') ?? landmarks.find(({ kind }) => kind === 'symptom');
  const since = (ns?: number): number | null =>
    passed && recoveredNs !== undefined && ns !== undefined ? Math.max(0, recoveredNs - ns) : null;
  const isFromFault = fault !== undefined && rules.timesRecoveryFromFault;
  return {
    timeToRecoverNs: since(isFromFault ? fault.t : startNs),
    recoveryTimedFrom: isFromFault ? 'fault' : 'start',
  };
}

/**
 * The referee allows whatever the plan would have cost at each moment. So an attempt is allowed what it cost less its
 * mistakes, or what the model answer costs if that is more. A "lose-at-most" goal may lower the limit on lost requests.
 */
function allowedOf(
  attempt: Attempt,
  model: Attempt,
  clearedNeedlessly: readonly string[],
): Debrief['allowed'] {
  const limits = attempt.setting.goals.flatMap((goal) => ('loseAtMost' in goal ? goal.loseAtMost : []));
  if (!attempt.isJudged) return limits.length > 0 ? { workLost: Math.min(...limits) } : {};
  const allowed = (cost: number, needless: number, models: number): number =>
    Math.max(cost - needless, models);
  const needlessLoss = attempt.timeline.operatorsActs.reduce(
    (sum, each) => sum + (each.needlessLoss ?? 0),
    0,
  );
  return {
    workLost: Math.min(...limits, allowed(attempt.conduct.workLost, needlessLoss, model.conduct.workLost)),
    cleared: allowed(attempt.conduct.cleared.length, clearedNeedlessly.length, model.conduct.cleared.length),
    nothingToMend: attempt.countsGuesses ? MOST_GUESSES : undefined,
  };
}

function whyUnfinished({ faultsToCome }: Attempt): string {
  return faultsToCome
    ? 'It was ended before its time was up.'
    : 'The answer stopped on a failure, or the goals would not have stayed met.';
}

export function commandsOf({ timeline }: Attempt, which: 'all' | 'acts'): string[] {
  return timeline.all
    .filter(({ command, undone }) => command && (which === 'all' || (command.acted && !undone)))
    .map(commandText);
}

/**
 * `mayPass` is false where meeting the goals is not enough: the answer's script failed, or more is still to happen.
 * `model` is the model answer's attempt at the same setting.
 */
export function* debriefOf(attempt: Attempt, spec: SiteSpec, mayPass: boolean, model: Attempt): Job<Debrief> {
  const [shift, modelShift] = yield* shiftsOf([attempt, model], spec);
  const { setting, conduct, help, timeline, downtime, work } = attempt;
  const { cleared, guessing } = conduct;
  const goals = attempt.results();
  const areGoalsMet = goals.every(({ met }) => met);
  const passed = mayPass && areGoalsMet;
  const listed = setting.drill.rules.listsEveryCommand ? 'all' : 'acts';
  const landmarks = landmarksOf(attempt);
  const clearedNeedlessly = attempt.isJudged
    ? attempt.referee.needlesslyCleared(timeline.operatorsActs)
    : cleared.filter((cpu) => !model.conduct.cleared.includes(cpu));
  return {
    version: 1,
    drill: setting.drill.name,
    seed: setting.seed,
    passed,
    assisted: help.kinds.size > 0,
    assistance: [...help.kinds],
    exam: help.isExam,
    cause: setting.cause.trim(),
    goals,
    timeline: timelineOf(attempt),
    landmarks,
    mistakes: [
      ...timeline.all.filter(({ mistake }) => mistake).map(mistakeText),
      ...(guessing ? [guessing] : []),
    ],
    ...recoveryOf(attempt, landmarks, passed),
    longestOutageNs: attempt.abandoned ? 0 : downtime.longestNs(attempt.session.site.nowNs),
    commands: commandsOf(attempt, listed),
    entered: commandsOf(attempt, 'all'),
    modelAnswer: commandsOf(model, listed),
    workLost: conduct.workLost,
    modelWorkLost: model.conduct.workLost,
    cleared,
    clearedNeedlessly,
    hints: help.hints,
    shift,
    modelShift,
    ...(work && { output: work.missed, pace: setting.drill.pace }),
    ...(attempt.countsGuesses && {
      nothingToMend: conduct.guesses.map(commandText),
    }),
    allowed: allowedOf(attempt, model, clearedNeedlessly),
    why: setting.answer.lines.length > 0 ? [] : [...whyTheCure(downtime.firstOfKind), ...asidesOf(attempt)],
    cheaperWays: timeline.all.flatMap((each) =>
      each.cheaperWay && !each.undone ? `${commandText(each)}: ${each.cheaperWay}` : [],
    ),
    ...(attempt.procedure && { procedure: attempt.procedure.departures }),
    ...(areGoalsMet && !passed && { unfinished: whyUnfinished(attempt) }),
  };
}
