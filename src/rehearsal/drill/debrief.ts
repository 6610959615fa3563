// Grading an attempt. The JSON is a format: its fields are only ever added to.
import type { SiteSpec } from '../../link/spec.js';
import { happening, whoseEvent } from '../../operator/narration/events.js';
import type { Help } from '../../operator/session/session.js';
import type { Attempt } from './attempt.js';
import type { GoalResult } from './goals.js';
import { recordsUndisturbed, rehearse } from './rehearse.js';
import type { Happening } from './timeline.js';

/** One of the things that matter at a glance. */
export interface Landmark {
  t: number;
  kind: 'fault' | 'symptom' | 'action' | 'mistake' | 'resumed';
  text: string;
}

/** For a drill that has an output device. */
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
  /** Every one that was entered. In a drill of version 1, only those that acted on the site. */
  commands: string[];
  entered: string[];
  modelAnswer: string[];
  /** Requests thrown away, and how many the model answer throws away. */
  workLost: number;
  modelWorkLost: number;
  cleared: string[];
  /** Those that the plan did without clearing, or in a drill that is not judged, the model answer. */
  clearedNeedlessly: string[];
  hints: number;
  shift?: Shift;
  modelShift?: Shift;
}

function commandText({ command, undone }: Happening & { undone: boolean }): string {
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

function landmarksOf({ timeline, service }: Attempt): Landmark[] {
  const happenings = timeline.all.flatMap((each): Landmark[] => {
    const { t, command, fault, mistake, undone } = each;
    if (fault !== undefined) return undone ? [] : [{ t, kind: 'fault', text: fault }];
    return command?.acted ? [{ t, kind: mistake ? 'mistake' : 'action', text: commandText(each) }] : [];
  });
  const spells = service.spells.flatMap(({ fromNs, toNs, symptom }): Landmark[] => [
    { t: fromNs, kind: 'symptom', text: symptom },
    ...(toNs === undefined ? [] : [{ t: toNs, kind: 'resumed' as const, text: 'the site is working' }]),
  ]);
  const rank = { fault: 0, symptom: 1, action: 2, mistake: 2, resumed: 3 };
  return [...happenings, ...spells].sort((a, b) => a.t - b.t || rank[a.kind] - rank[b.kind]);
}

export function commandsOf({ timeline }: Attempt, onlyActs: boolean): string[] {
  return timeline.all
    .filter(({ command, undone }) => command && (!onlyActs || (command.acted && !undone)))
    .map(commandText);
}

function shiftOf(attempt: Attempt, spec: SiteSpec): Shift | undefined {
  const {
    records,
    setting,
    service,
    session: { site },
  } = attempt;
  if (records === undefined || attempt.abandoned) return undefined;
  return {
    recordsMissed: Math.max(0, recordsUndisturbed(setting, spec, site.nowNs) - records),
    outOfServiceNs: service.outOfServiceNs(site.nowNs),
  };
}

/** `sound` is false where the goals alone do not decide it: the script failed, or more is still to happen. */
export function debrief(attempt: Attempt, spec: SiteSpec, sound: boolean): Debrief {
  const { setting, recoveredNs, startNs, cleared, conduct, timeline } = attempt;
  const model = rehearse(setting, spec).attempt;
  const goals = attempt.results();
  const passed = sound && goals.every(({ met }) => met);
  const isOld = setting.drill.version < 2;
  const judged = setting.goals.some((goal) => 'judged' in goal);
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
    commands: commandsOf(attempt, isOld),
    entered: commandsOf(attempt, false),
    modelAnswer: commandsOf(model, isOld),
    workLost: conduct.workLost,
    modelWorkLost: model.conduct.workLost,
    cleared,
    clearedNeedlessly: judged
      ? attempt.referee.needlesslyCleared(timeline.inForce)
      : cleared.filter((cpu) => !model.cleared.includes(cpu)),
    hints: attempt.hints,
    shift: shiftOf(attempt, spec),
    modelShift: shiftOf(model, spec),
  };
}
