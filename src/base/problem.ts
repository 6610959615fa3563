// Errors in what a person wrote, and how they are shown.
import { distance } from 'fastest-levenshtein';

export interface Problem {
  message: string;
  file?: string;
  line?: number;
  /** Counted from 1, in characters of `source`. */
  column?: number;
  width?: number;
  /** The line that is at fault. */
  source?: string;
}

/** Bad input: one problem or several, each to be shown without a stack trace. */
export class InputError extends Error {
  readonly problems: Problem[];

  constructor(problems: string | Problem | Problem[]) {
    const list = typeof problems === 'string' ? [{ message: problems }] : [problems].flat();
    super(list.map(headline).join('\n'));
    this.problems = list;
  }
}

/** Outside text with everything that could control a terminal, or start a new line, made visible. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(/\t/g, ' ').replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '?');
}

/** Half of an 80-column line, which leaves the other half for the message around a quoted word. */
const QUOTE_WIDTH = 40;
const SOURCE_WIDTH = 100;

export function quote(text: string): string {
  return `"${text.length > QUOTE_WIDTH ? `${text.slice(0, QUOTE_WIDTH)}...` : text}"`;
}

/** `file:line: message`, with as much of the place as is known. */
export function headline({ file, line, column, message }: Problem): string {
  const place = file === undefined ? '' : line === undefined ? `${file}: ` : `${file}:${line}: `;
  return printable(place + (place && column ? `column ${column}: ` : '') + message);
}

/** The line at fault, and under it a pointer to the word. */
function excerpt({ source, column, width = 1 }: Problem): string[] {
  if (source === undefined || column === undefined) return [];
  const from = column > SOURCE_WIDTH - 20 ? column - 20 : 0;
  const pointer = ' '.repeat(column - 1 - from) + '^'.repeat(Math.max(1, Math.min(width, QUOTE_WIDTH)));
  return [`    ${printable(source.slice(from, from + SOURCE_WIDTH))}`, `    ${pointer}`];
}

export function report(problems: readonly Problem[]): string[] {
  return problems.flatMap((problem) => [headline(problem), ...excerpt(problem)]);
}

/** Runs `work`, and adds what it rejects to `problems` with the given place filled in. */
export function collect(problems: Problem[], place: Partial<Problem>, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.problems.map((problem) => (problem.file ? problem : { ...place, ...problem })));
  }
}

/** How far apart two words are. The right letters, with two swapped or one out of place, count as only half a slip. */
function slips(typed: string, meant: string): number {
  const steps = distance(typed, meant);
  return steps === 2 && [...typed].sort().join() === [...meant].sort().join() ? 0.5 : steps;
}

export function nearMiss(typed: string, choices: readonly string[]): string | undefined {
  const word = typed.toLowerCase().slice(0, QUOTE_WIDTH);
  let best: string | undefined;
  let fewest = Math.max(1, Math.floor(word.length / 3)) + 0.75;
  for (const choice of choices) {
    const candidate = choice.toLowerCase();
    const begun = word.length > 1 && candidate.startsWith(word);
    const score = Math.min(
      slips(word, candidate) + (word[0] === candidate[0] ? 0 : 0.25),
      begun ? 1.5 : Infinity,
    );
    if (score < fewest) [best, fewest] = [choice, score];
  }
  return best;
}

export function listOf(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** About as many short names as fit on one line. A longer list is not offered. */
const FEW = 14;

/** The end of a message: the near miss, or failing that the choices if they are few. */
export function suggestion(typed: string, choices: readonly string[]): string {
  const near = nearMiss(typed, choices);
  if (near) return `; did you mean ${near}?`;
  return choices.length > 0 && choices.length <= FEW ? `; try ${listOf(choices, 'or')}` : '';
}
