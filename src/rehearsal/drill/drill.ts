// A drill, and how a seed settles its choices.
import type { Script } from '../../operator/interpreter.js';
import { Random } from '../random.js';

export const DRILL_VERSION = 1;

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
);

export interface Exercise<Amount> {
  briefing: string;
  setup: Script;
  faults: Fault<Amount>[];
  goals: Goal[];
  hints: string[];
  answer: Script;
  cause: string;
}

export interface Drill {
  name: string;
  file: string;
  title: string;
  order: number;
  /** The deck's path, if the drill has a site of its own. */
  site?: { path: string; line: number };
  /** The seed picks a value for each name, to stand wherever the drill says ${name}. */
  picks: Record<string, string[]>;
  /** The seed picks one. */
  variants: Exercise<Range>[];
}

export interface Setting extends Exercise<number> {
  drill: Drill;
  seed: number;
}

export const PLACEHOLDER = /\$\{([^}]*)\}/g;

export function setDrill(drill: Drill, seed: number): Setting {
  const random = new Random(seed);
  const { briefing, setup, faults, goals, hints, answer, cause } = random.pick(drill.variants);
  const picked = new Map(Object.entries(drill.picks).map(([name, values]) => [name, random.pick(values)]));
  const text = (template: string): string =>
    template.replace(PLACEHOLDER, (whole, name: string) => picked.get(name) ?? whole);
  const script = (template: Script): Script => ({ ...template, lines: template.lines.map(text) });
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
    })),
    hints: hints.map(text),
    answer: script(answer),
    cause: text(cause),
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
