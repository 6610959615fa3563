// The shape of a drill file. Every scalar is read as text, so that YAML cannot turn a word into something else.
import type { z as Zod } from 'zod';
import { listOf, quote, suggestion } from '../../base/problem.js';
import { parseDuration } from '../../base/time.js';
import type { Range } from './drill.js';
import { DRILL_VERSIONS } from './rules.js';

/** About 13 days in nanoseconds. Several such times can be added together and still be exact as numbers. */
const RANGE_LIMIT = 2 ** 50;

function rangeOf(text: string, read: (end: string) => number | undefined): Range | undefined {
  const ends = text.split(/\s+to\s+/i).map((end) => read(end.replace(/\s/g, '')));
  const [least, most = least] = ends;
  return ends.length <= 2 &&
    !ends.includes(undefined) &&
    least !== undefined &&
    most !== undefined &&
    least <= most &&
    most < RANGE_LIMIT
    ? [least, most]
    : undefined;
}

const count = (text: string): number | undefined => (/^\d{1,9}$/.test(text) ? Number(text) : undefined);

function truthOf(text: string): boolean | undefined {
  return /^(yes|true)$/i.test(text) ? true : /^(no|false)$/i.test(text) ? false : undefined;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- its type is the schema itself
export function drillSchema(z: typeof Zod) {
  const expecting = (what: string): { error: (issue: { input?: unknown }) => string } => ({
    error: ({ input }) => (input === undefined ? 'is missing' : `should be ${what}`),
  });
  const fields = <Shape extends Zod.ZodRawShape>(shape: Shape): Zod.ZodObject<Shape, Zod.core.$strict> =>
    z.strictObject(shape, {
      error: (issue) =>
        issue.code === 'unrecognized_keys'
          ? `has no part ${quote(issue.keys[0])}${suggestion(issue.keys[0], Object.keys(shape))}`
          : `should have parts such as "${Object.keys(shape)[0]}:"`,
    });
  const parsed = <T>(what: string, read: (text: string) => T | undefined): Zod.ZodType<T, string> =>
    z.string(expecting(what)).transform((input, context) => {
      const value = read(input);
      if (value === undefined) context.issues.push({ code: 'custom', input, message: `should be ${what}` });
      return value ?? z.NEVER;
    });
  const list = <Item extends Zod.ZodType>(item: Item): Zod.ZodArray<Item> =>
    z.array(item, expecting('a list, each item beginning with "- "'));
  const text = z.string(expecting('text; if it holds ": ", put it in quotes or under a "|"'));
  const whole = parsed('a whole number', count);

  const yesOrNo = parsed('yes or no', truthOf);
  const time = parsed('a time such as 10s', (value) => {
    const [least, most] = rangeOf(value, parseDuration) ?? [];
    return least === most ? least : undefined;
  });
  const fault = fields({
    do: text,
    after: parsed('a time such as 10ms, or a range such as 5ms to 80ms', (value) =>
      rangeOf(value, parseDuration),
    ).optional(),
    moments: parsed('a number, or a range such as 5 to 12', (value) => rangeOf(value, count)).optional(),
  });
  const goal = fields({
    say: text,
    expect: text.optional(),
    once: text.optional(),
    over: text.optional(),
    'lose-at-most': whole.optional(),
    undisturbed: text.optional(),
    recovered: yesOrNo.optional(),
  });
  const exercise = {
    briefing: text.optional(),
    setup: text.optional(),
    faults: list(fault).optional(),
    goals: list(goal).optional(),
    hints: list(text).optional(),
    procedure: text.optional(),
    answer: text.optional(),
    cause: text.optional(),
  };
  return fields({
    version: parsed(
      `${listOf(DRILL_VERSIONS.map(String), 'or')}; a later one needs a newer modlink`,
      (value) => DRILL_VERSIONS.find((each) => each === count(value)),
    ),
    judged: yesOrNo.optional(),
    drawn: parsed('yes, no or fault', (value) =>
      /^fault$/i.test(value) ? ('fault' as const) : truthOf(value),
    ).optional(),
    // Releases have accepted a range here, and taken its upper end, so that must go on working.
    lasts: parsed('a time such as 2min', (value) => rangeOf(value, parseDuration)?.[1]).optional(),
    output: text.optional(),
    pace: fields({ notice: time.optional(), command: time.optional() }).optional(),
    title: text,
    order: whole.optional(),
    site: text.optional(),
    pick: z
      .record(
        z.string(),
        list(text).min(1, 'should have at least one value'),
        expecting('names, each with a list of values'),
      )
      .optional(),
    ...exercise,
    variants: list(fields(exercise)).min(1, 'should have at least one variant').optional(),
  });
}

export type DrillContent = Zod.output<ReturnType<typeof drillSchema>>;
