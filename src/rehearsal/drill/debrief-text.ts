// A debrief as text for a person to read.
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import { duration, seconds } from '../../base/time.js';
import type { Debrief, Landmark } from './debrief.js';

export const LANDMARKS: Record<Landmark['kind'], { sign: string; label: string }> = {
  fault: { sign: 'F', label: 'fault' },
  symptom: { sign: '!', label: 'first symptom' },
  action: { sign: '>', label: 'action' },
  mistake: { sign: 'X', label: 'mistake' },
  resumed: { sign: '*', label: 'work resumed' },
};
/** With a time at each end, the strip still fits a screen of 80 columns. */
const STRIP_WIDTH = 46;

/**
 * The landmarks along a line, which is heavy while the site is out of service. Those that fall together stand side
 * by side.
 */
function strip(landmarks: readonly Landmark[]): string {
  const [from, to] = [landmarks[0].t, landmarks[landmarks.length - 1].t];
  const room = Math.max(0, STRIP_WIDTH - landmarks.length);
  let line = '';
  let drawn = 0;
  let isOutOfService = false;
  for (const { t, kind } of landmarks.slice(0, STRIP_WIDTH)) {
    const due = to > from ? Math.round((room * (t - from)) / (to - from)) : 0;
    line += (isOutOfService ? '=' : '-').repeat(due - drawn) + LANDMARKS[kind].sign;
    drawn = due;
    isOutOfService = kind === 'symptom' || (isOutOfService && kind !== 'resumed');
  }
  return `  ${seconds(from)} s  ${line}  ${seconds(to)} s`;
}

function indented(rows: string[][]): string[] {
  return columns(rows.map((row) => ['', ...row]));
}

function scoreRows(result: Debrief): string[][] {
  const { timeToRecoverNs, shift, modelShift } = result;
  return [
    [
      'Time to recover',
      timeToRecoverNs === null
        ? 'not counted without a pass'
        : `${duration(timeToRecoverNs)} of virtual time, until every goal was met`,
    ],
    ...(result.wallSeconds === undefined ? [] : [['Your own time', `${result.wallSeconds} s`]]),
    ...(shift && modelShift
      ? [
          ['Tape records missed', `${shift.recordsMissed}; the plan misses ${modelShift.recordsMissed}`],
          [
            'Time out of service',
            `${duration(shift.outOfServiceNs)}; by the plan, ${duration(modelShift.outOfServiceNs)}`,
          ],
        ]
      : []),
    ['Work lost', `${plural(result.workLost, 'request')}; the model answer loses ${result.modelWorkLost}`],
    ['Cleared needlessly', listOf(result.clearedNeedlessly, 'and') || 'none'],
    ['Hints', String(result.hints)],
    ['Assistance', listOf(result.assistance, 'and') || 'none'],
  ];
}

export function verdictOf({ passed, assisted }: Pick<Debrief, 'passed' | 'assisted'>): string {
  return passed ? `PASSED${assisted ? ', assisted' : ''}` : 'FAILED';
}

export function debriefLines(result: Debrief): string[] {
  const { cause, goals, landmarks, mistakes, entered, modelAnswer } = result;
  const section = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', heading, ...lines] : [];
  const rows = Array.from({ length: Math.max(entered.length, modelAnswer.length) }, (_, at) => [
    entered[at] ?? '',
    modelAnswer[at] ?? '',
  ]);
  return [
    `${result.drill}, seed ${result.seed}: ${verdictOf(result)}`,
    ...goals.flatMap(({ goal, met, found }) => [
      `  ${met ? 'met    ' : 'MISSED '} ${goal}`,
      ...(found && !mistakes.includes(found) ? [`          ${found}`] : []),
    ]),
    ...section(
      'Mistakes',
      mistakes.map((text) => `  ${text}.`),
    ),
    ...section('Cause', cause ? [`  ${cause.replace(/\s*\n\s*/g, ' ')}`] : []),
    ...section(
      'Timeline',
      landmarks.length > 0
        ? [
            strip(landmarks),
            ...indented(
              landmarks.map(({ t, kind, text }) => [
                seconds(t),
                `${LANDMARKS[kind].sign} ${LANDMARKS[kind].label}`,
                text,
              ]),
            ),
          ]
        : [],
    ),
    ...section('Score', indented(scoreRows(result))),
    ...section(
      'Commands',
      indented([[`ENTERED (${entered.length})`, `THE MODEL ANSWER (${modelAnswer.length})`], ...rows]),
    ),
  ];
}
