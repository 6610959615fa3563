// Grading an attempt. The JSON is a format: its fields are only ever added to.
import type { SiteSpec } from '../../link/spec.js';
import { happening, whoseEvent } from '../../operator/narration/events.js';
import type { Help } from '../../operator/session/session.js';
import type { Attempt } from './attempt.js';
import type { GoalResult } from './goals.js';
import { recordsUndisturbed, rehearse } from './rehearse.js';
import type { TimelineEntry } from './timeline.js';

/** One of the few moments that the debrief's short timeline shows. */
export interface Landmark {
  t: number;
  kind: 'fault' | 'symptom' | 'action' | 'mistake' | 'resumed';
  text: string;
}

/** How well the work was kept going, in a drill that has an output device. */
export interface Shift {
  recordsMissed: number;
  outOfServiceNs: number;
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
  /** What each abort or clear cost that it need not have, and what would have saved it. */
  mistakes: string[];
  /** Virtual time from the operator's taking over until every goal was met for good. */
  timeToRecoverNs: number | null;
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
}

function commandText({ command, undone }: TimelineEntry & { undone: boolean }): string {
  return `${command?.seat.name ? `${command.seat.name}> ` : ''}${command?.asTyped()}${undone ? ' (undone)' : ''}`;
}

function timelineOf({ timeline }: Attempt): Debrief['timeline'] {
  return timeline.all.flatMap((each) => {
    const { t, event, command, fault, undone } = each;
    const mark = undone ? ' (undone)' : '';
    if (event) return { t, text: `${whoseEvent(event)}: ${happening(event)?.[0]}${mark}` };
    if (fault !== undefined) return { t, text: `THE FAULT: ${fault}${mark}` };
    return command?.acted || command?.verb === 'back' ? { t, text: `> ${commandText(each)}` } : [];
  });
}

function landmarksOf({ timeline, downtime }: Attempt): Landmark[] {
  const acts = timeline.all.flatMap((each): Landmark[] => {
    const { t, command, fault, mistake, undone } = each;
    if (fault !== undefined) return undone ? [] : [{ t, kind: 'fault', text: fault }];
    return command?.acted ? [{ t, kind: mistake ? 'mistake' : 'action', text: commandText(each) }] : [];
  });
  const periods = downtime.periods.flatMap(({ fromNs, toNs, symptom }): Landmark[] => [
    { t: fromNs, kind: 'symptom', text: symptom },
    ...(toNs === undefined ? [] : [{ t: toNs, kind: 'resumed' as const, text: 'the site is working' }]),
  ]);
  // Of several at one instant, causes are put before their effects.
  const rank = { fault: 0, symptom: 1, action: 2, mistake: 2, resumed: 3 };
  return [...acts, ...periods].sort((a, b) => a.t - b.t || rank[a.kind] - rank[b.kind]);
}

export function commandsOf({ timeline }: Attempt, which: 'all' | 'acts'): string[] {
  return timeline.all
    .filter(({ command, undone }) => command && (which === 'all' || (command.acted && !undone)))
    .map(commandText);
}

/** The shift of each of these attempts at one setting. One run of the undisturbed site serves them all. */
function shiftsOf(attempts: Attempt[], spec: SiteSpec): (Shift | undefined)[] {
  const counted = attempts.filter((attempt) => !attempt.abandoned && attempt.records !== undefined);
  if (counted.length === 0) return [];
  const endsNs = counted.map(({ session }) => session.site.nowNs);
  const undisturbed = recordsUndisturbed(counted[0].setting, spec, endsNs);
  return attempts.map((attempt) => {
    if (!counted.includes(attempt)) return undefined;
    const { nowNs } = attempt.session.site;
    return {
      recordsMissed: Math.max(0, (undisturbed.get(nowNs) ?? 0) - (attempt.records ?? 0)),
      outOfServiceNs: attempt.downtime.totalNs(nowNs),
    };
  });
}

/**
 * `mayPass` is false where meeting the goals is not enough: the answer's script failed, or more is still to happen.
 * `model` is the model answer's attempt at the same setting, which is played here unless the caller has it.
 */
export function debrief(
  attempt: Attempt,
  spec: SiteSpec,
  mayPass: boolean,
  model = rehearse(attempt.setting, spec).attempt,
): Debrief {
  const { setting, recoveredNs, startNs, cleared, conduct, timeline } = attempt;
  const goals = attempt.results();
  const passed = mayPass && goals.every(({ met }) => met);
  const listed = setting.drill.rules.listsEveryCommand ? 'all' : 'acts';
  const [shift, modelShift] = shiftsOf([attempt, model], spec);
  return {
    version: 1,
    drill: setting.drill.name,
    seed: setting.seed,
    passed,
    assisted: attempt.help.size > 0,
    assistance: [...attempt.help],
    exam: attempt.exam,
    cause: setting.cause.trim(),
    goals,
    timeline: timelineOf(attempt),
    landmarks: landmarksOf(attempt),
    mistakes: timeline.all.flatMap((each) => (each.mistake ? `${commandText(each)}: ${each.mistake}` : [])),
    timeToRecoverNs: passed && recoveredNs !== undefined ? recoveredNs - startNs : null,
    commands: commandsOf(attempt, listed),
    entered: commandsOf(attempt, 'all'),
    modelAnswer: commandsOf(model, listed),
    workLost: conduct.workLost,
    modelWorkLost: model.conduct.workLost,
    cleared,
    clearedNeedlessly: attempt.isJudged
      ? attempt.referee.needlesslyCleared(timeline.operatorsActs)
      : cleared.filter((cpu) => !model.cleared.includes(cpu)),
    hints: attempt.hints,
    shift,
    modelShift,
  };
}
