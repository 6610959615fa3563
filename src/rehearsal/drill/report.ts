// The attempts of a class, for its instructor.
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import { verdictOf } from './debrief-text.js';
import type { AttemptRecord, ProgressFile } from './progress.js';
import { firstSpellings, traineeKey } from './trainees.js';

/**
 * Each quality outweighs all those after it: passing, needing no help, working alone and by hand, and in an exam. An
 * attempt that was left has no result, so any that was graded comes before it.
 */
function merit({ passed, assisted, exam, scripted, crew, ending }: AttemptRecord): number {
  if (ending === 'left') return -1;
  return passed ? 8 + (assisted ? 0 : 4) + (scripted || crew ? 0 : 2) + (exam ? 1 : 0) : 0;
}

/** The best of one trainee's attempts at one drill, and how many there were. */
function cell(attempts: readonly AttemptRecord[]): string {
  const [best] = attempts.toSorted((a, b) => merit(b) - merit(a));
  if (!best) return '-';
  const notPassed = best.ending === 'left' ? 'left' : 'fail';
  const word = !best.passed ? notPassed : best.assisted ? 'assisted' : best.exam ? 'EXAM' : 'pass';
  return `${word}${best.scripted ? '*' : ''}${best.crew ? '+' : ''}${attempts.length > 1 ? ` (${attempts.length})` : ''}`;
}

function workedWith({ trainee, host, crew = [] }: AttemptRecord): string | undefined {
  const names = new Set([...(host ? [host] : []), ...crew].map(firstSpellings()));
  const others = [...names].filter((name) => traineeKey(name) !== traineeKey(trainee));
  return others.length > 0 ? `with ${listOf(others, 'and')}` : undefined;
}

export const ATTEMPT_HEADINGS = ['N', 'DATE (UTC)', 'TRAINEE', 'DRILL', 'SEED', 'RESULT'];

/** A row for each attempt. They are numbered from 1, as `replay` takes them. */
export function attemptRows(attempts: readonly AttemptRecord[]): string[][] {
  return attempts.map((each, at) => [
    String(at + 1),
    new Date(each.date).toISOString().slice(0, 16).replace('T', ' '),
    each.trainee,
    each.drill,
    String(each.seed),
    [
      each.ending === 'graded' ? verdictOf(each).toLowerCase() : each.ending,
      each.exam && 'exam',
      each.scripted && 'scripted',
      workedWith(each),
    ]
      .filter(Boolean)
      .join(', '),
  ]);
}

export function reportLines({ attempts: all, drills: earlier }: ProgressFile): string[] {
  const spelled = firstSpellings();
  const attempts = all
    .map((each) => ({ ...each, trainee: spelled(each.trainee) }))
    .filter(({ ending }) => ending !== 'demonstration');
  const [trainees, drills] = (['trainee', 'drill'] as const).map((field) =>
    [...new Set(attempts.map((each) => each[field]))].sort(),
  );
  const table = [
    ['TRAINEE', ...drills],
    ...trainees.map((trainee) => [
      trainee,
      ...drills.map((drill) =>
        cell(attempts.filter((each) => each.trainee === trainee && each.drill === drill)),
      ),
    ]),
  ];
  const totals = Object.entries(earlier).map(([key, { attempts: count, best }]) => [
    '',
    key,
    plural(count, 'attempt'),
    best ? 'passed' : '',
  ]);
  return [
    ...(all.length === 0
      ? ['No attempt has been recorded.']
      : [
          ...columns(table),
          "Each is the best result, with the number of attempts. * marks an answer from a script, and + a crew's.",
          '',
          ...columns([ATTEMPT_HEADINGS, ...attemptRows(all)]),
        ]),
    ...(totals.length > 0 ? ['', 'From before each attempt was recorded', ...columns(totals)] : []),
  ];
}
