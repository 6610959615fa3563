// A debrief as text for a person to read.
import { columns, wrap } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import { duration, seconds } from '../../base/time.js';
import { departureLines } from '../../operator/views/checklist.js';
import { countActions, withoutSteering } from './actions.js';
import type { Debrief, Landmark } from './debrief.js';
import type { Pace } from './drill.js';

const LANDMARKS: Record<Landmark['kind'], { sign: string; label: string }> = {
  fault: { sign: 'F', label: 'fault' },
  symptom: { sign: '!', label: 'first symptom' },
  action: { sign: '>', label: 'action' },
  mistake: { sign: 'X', label: 'mistake' },
  resumed: { sign: '*', label: 'work resumed' },
};

/** A line of the debrief. `trouble` is the few words of it, if any, that a screen may colour as trouble. */
export interface DebriefLine {
  text: string;
  is?: 'heading' | 'prose';
  trouble?: string;
}

/** The width to which prose is wrapped where no screen says otherwise. */
const TEXT_WIDTH = 80;

function indented(rows: string[][]): DebriefLine[] {
  return columns(rows.map((row) => ['', ...row])).map((text) => ({ text }));
}

function prose(text: string): DebriefLine {
  return { text: `  ${text.replace(/\s*\n\s*/g, ' ')}`, is: 'prose' };
}

/** A blank line, the heading and the lines. A section with no lines is left out altogether. */
function section(heading: string | undefined, lines: DebriefLine[]): DebriefLine[] {
  const headings: DebriefLine[] = heading ? [{ text: heading, is: 'heading' }] : [];
  return lines.length > 0 ? [{ text: '' }, ...headings, ...lines] : [];
}

interface ScoreRow {
  label: string;
  yours: number | string;
  allowed?: number;
  note?: string;
}

function outputRows({ output, shift, modelShift }: Debrief): ScoreRow[] {
  if (!output)
    return shift && modelShift
      ? [
          {
            label: 'Records missed',
            yours: shift.recordsMissed,
            note: `the plan misses ${modelShift.recordsMissed}`,
          },
        ]
      : [];
  // Where the site writes to a medium, blocks between cores only serve that, so they are shown only if too many were
  // missed.
  const hasMedium = output.some(({ noun }) => noun !== 'block');
  const shown = output.filter(
    ({ noun, missed, allowed }) => noun !== 'block' || !hasMedium || missed > allowed,
  );
  return shown.map(({ noun, program, place, missed, allowed }) => ({
    label: `${noun[0].toUpperCase()}${noun.slice(1)}s missed`,
    yours: missed,
    allowed,
    note: output.filter((each) => each.noun === noun).length > 1 ? `${program}, to ${place}` : undefined,
  }));
}

function recoveryRows({ timeToRecoverNs, recoveryTimedFrom, landmarks }: Debrief): ScoreRow[] {
  // The clock of an idle site rests, so a time of 0 says nothing of how quick the operator was.
  if (timeToRecoverNs === null || timeToRecoverNs === 0) return [];
  const yours = duration(timeToRecoverNs);
  const faultTimes = new Set(landmarks.filter(({ kind }) => kind === 'fault').map(({ t }) => t));
  return recoveryTimedFrom === 'fault' && faultTimes.size > 1
    ? [{ label: 'First fault to all-clear', yours, note: 'with the time between faults' }]
    : [{ label: 'Time to recover', yours, note: `from the ${recoveryTimedFrom}` }];
}

function scoreRows(result: Debrief): ScoreRow[] {
  const { allowed, nothingToMend, longestOutageNs, wallSeconds, assistance, hints, clearedNeedlessly } =
    result;
  const needless =
    clearedNeedlessly.length > 0 ? `${listOf(clearedNeedlessly, 'and')} needlessly` : undefined;
  const rows: (ScoreRow | false)[] = [
    ...outputRows(result),
    { label: 'Requests lost', yours: result.workLost, allowed: allowed.workLost },
    { label: 'CPUs cleared', yours: result.cleared.length, allowed: allowed.cleared, note: needless },
    nothingToMend !== undefined && {
      label: 'Commands that mended nothing',
      yours: nothingToMend.length,
      allowed: allowed.nothingToMend,
    },
    longestOutageNs > 0 && {
      label: 'Longest outage',
      yours: duration(longestOutageNs),
      note: 'after you took over',
    },
    ...recoveryRows(result),
    wallSeconds !== undefined && {
      label: 'Your own time',
      yours: `${wallSeconds} s`,
      note: 'on the wall clock',
    },
    hints > 0 && { label: 'Hints', yours: hints },
    assistance.length > 0 && {
      label: 'Help taken',
      yours: assistance.length,
      note: listOf(assistance, 'and'),
    },
  ];
  return rows.filter((row) => row !== false);
}

function scoreLines(result: Debrief): DebriefLine[] {
  const rows = scoreRows(result);
  const labelWidth = Math.max(...rows.map(({ label }) => label.length));
  const line = (label: string, yours: string, allowed: string, note = ''): string =>
    `  ${label.padEnd(labelWidth)}${yours.padStart(9)}${allowed.padStart(9)}  ${note}`.trimEnd();
  const hasLimits = rows.some(({ allowed }) => allowed !== undefined);
  return [
    { text: line('', 'You', hasLimits ? 'Allowed' : ''), is: 'heading' },
    ...rows.map(({ label, yours, allowed, note }): DebriefLine => {
      const isOver = allowed !== undefined && Number(yours) > allowed;
      return {
        // With no limit in the way, a note stands next to its figure.
        text:
          allowed === undefined
            ? line(label, String(yours), '').concat(note ? `  ${note}` : '')
            : line(label, String(yours), String(allowed), note),
        trouble: isOver ? label : undefined,
      };
    }),
  ];
}

function missedGoals({ goals, mistakes, unfinished }: Debrief): DebriefLine[] {
  return [
    ...goals
      .filter(({ met }) => !met)
      .map(({ goal, found }): DebriefLine => ({
        ...prose(`Missed: ${goal}${found && !mistakes.includes(found) ? `: ${found}` : ''}.`),
        trouble: 'Missed:',
      })),
    ...mistakes.map((text): DebriefLine => ({
      ...prose(`Mistake: ${text}.`),
      trouble: 'Mistake:',
    })),
    ...(unfinished ? [prose(unfinished)] : []),
  ];
}

function procedureLines({ procedure }: Debrief): DebriefLine[] {
  if (!procedure) return [];
  return [...departureLines(procedure), ...procedure.notReached.map((text) => `Not reached: ${text}`)].map(
    prose,
  );
}

function timelineLines({ landmarks }: Debrief): DebriefLine[] {
  if (landmarks.length === 0) return [];
  const labels = landmarks.map(({ kind }) => `${LANDMARKS[kind].sign} ${LANDMARKS[kind].label}`);
  const rows = indented(landmarks.map(({ t, text }, at) => [seconds(t), labels[at], text]));
  return rows.map((row, at): DebriefLine =>
    ['fault', 'mistake'].includes(landmarks[at].kind) ? { ...row, trouble: labels[at] } : row,
  );
}

function commandLines(result: Debrief): DebriefLine[] {
  const [entered, modelAnswer] = [result.entered, result.modelAnswer].map(withoutSteering);
  const actions = (commands: string[]): string => plural(countActions(commands), 'action');
  const rows = Array.from({ length: Math.max(entered.length, modelAnswer.length) }, (_, at) => [
    entered[at] ?? '',
    modelAnswer[at] ?? '',
  ]);
  return indented([[`ENTERED (${actions(entered)})`, `THE MODEL ANSWER (${actions(modelAnswer)})`], ...rows]);
}

/** Says where the allowance of missed output comes from. */
export function paceInWords({ noticeNs, commandNs }: Pace): string {
  return `an operator who follows the plan, taking ${duration(noticeNs)} to notice trouble and ${duration(commandNs)} for each command`;
}

export function verdictOf({ passed, assisted }: Pick<Debrief, 'passed' | 'assisted'>): string {
  return passed ? `PASSED${assisted ? ', assisted' : ''}` : 'FAILED';
}

/** All that follows the banner: the score, what went wrong, why the cure is what it is, and then the details. */
export function debriefBody(result: Debrief): DebriefLine[] {
  const { cause, why, cheaperWays, goals, pace } = result;
  const allowance =
    pace && `You may miss what is missed by ${paceInWords(pace)}, and the one record that was in the making.`;
  return [
    ...scoreLines(result),
    ...section(undefined, missedGoals(result)),
    ...section(undefined, cause ? [prose(cause)] : []),
    ...section(
      'Why the cure is what it is',
      why.flatMap((text, at) => (at > 0 ? [{ text: '' }, prose(text)] : prose(text))),
    ),
    ...section(
      'A cheaper way',
      cheaperWays.map((text) => prose(`${text}.`)),
    ),
    ...section('The procedure', procedureLines(result)),
    ...section('Timeline', timelineLines(result)),
    ...section('Goals', [
      ...goals.map(({ goal, met }) => ({ text: `  ${met ? 'met    ' : 'MISSED '} ${goal}` })),
      ...(allowance ? [prose(allowance)] : []),
    ]),
    ...section('Commands', commandLines(result)),
  ];
}

export function debriefLines(result: Debrief): string[] {
  return [
    `  ${verdictOf(result)}   ${result.drill}, seed ${result.seed}`,
    ...debriefBody(result).flatMap(({ text, is }) => (is === 'prose' ? wrap(text, TEXT_WIDTH) : text)),
  ];
}
