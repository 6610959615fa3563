// A drill, and how a seed settles its choices.
import type { SiteSpec } from '../../link/spec.js';
import type { Script } from '../../operator/language/interpreter.js';
import { Random } from '../random.js';
import { drawExercise } from './draw.js';

export const DRILL_VERSION = 2;

/** Both ends included. */
export type Range = readonly [least: number, most: number];

export interface Fault<Amount> {
  /** Since the set-up, or the fault before. Only the first fault may count moments. */
  after: { unit: 'ns' | 'moments'; amount: Amount };
  script: Script;
}

export type Goal = { say: string } & (
  | { expect: Script }
  /** Need hold only for a moment, but only once the `once` goals above it have. */
  | { once: Script }
  | { loseAtMost: number }
  /** Programs that must not be restarted. */
  | { undisturbed: Script }
  /** The site is working, no request of the operator's is open, and the recovery plan is empty. */
  | { recovered: true }
  /** No abort or clear has done worse than the plan. */
  | { judged: true }
);

export interface Exercise<Amount> {
  briefing: string;
  setup: Script;
  faults: Fault<Amount>[];
  goals: Goal[];
  hints: string[];
  /** With no lines, the recovery plan is the model answer. */
  answer: Script;
  cause: string;
}

export interface Drill {
  version: number;
  name: string;
  file: string;
  title: string;
  order: number;
  /** The deck's path, if the drill has a site of its own. */
  site?: { path: string; line: number };
  /** The seed picks a value for each name, to stand wherever the drill says ${name}. */
  picks: Record<string, string[]>;
  /** The seed draws the set-up and the faults from the site's own deck. */
  drawn: boolean;
  /** It goes on for at least this long after the operator takes over. */
  lastsNs: number;
  /** The device whose records are the site's work. */
  output?: Script;
  /** The seed picks one. */
  variants: Exercise<Range>[];
}

export interface Setting extends Exercise<number> {
  drill: Drill;
  seed: number;
}

export const PLACEHOLDER = /\$\{([^}]*)\}/g;

export function setDrill(drill: Drill, seed: number, spec: SiteSpec): Setting {
  const random = new Random(seed);
  const { briefing, setup, faults, goals, hints, answer, cause } = random.pick(drill.variants);
  const picked = new Map(Object.entries(drill.picks).map(([name, values]) => [name, random.pick(values)]));
  const text = (template: string): string =>
    template.replace(PLACEHOLDER, (whole, name: string) => picked.get(name) ?? whole);
  const script = (template: Script): Script => ({
    ...template,
    lines: template.lines.flatMap((line) =>
      drill.version < 2 ? text(line) : text(line).trimEnd().split('\n'),
    ),
  });
  return {
    drill,
    seed,
    briefing: text(briefing),
    setup: script(setup),
    faults: faults.map(({ after: { unit, amount }, script: commands }) => ({
      after: { unit, amount: random.between(...amount) },
      script: script(commands),
    })),
    goals: goals.map((goal) => ({
      ...goal,
      say: text(goal.say),
      ...('expect' in goal && { expect: script(goal.expect) }),
      ...('once' in goal && { once: script(goal.once) }),
      ...('undisturbed' in goal && { undisturbed: script(goal.undisturbed) }),
    })),
    hints: hints.map(text),
    answer: script(answer),
    cause: text(cause),
    ...(drill.drawn && drawExercise(spec, seed, drill.file)),
  };
}

/** Every script that it may run, whatever the seed. */
export function scriptsOf({ variants }: Drill): Script[] {
  return variants.flatMap(({ setup, faults, answer }) => [
    setup,
    ...faults.map(({ script }) => script),
    answer,
  ]);
}
