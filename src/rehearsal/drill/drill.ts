// A drill as it is read from its file, before a seed has settled its choices.
import { dirname } from 'node:path';
import type { Script } from '../../operator/language/interpreter.js';
import type { Origin } from '../../operator/seat/seat.js';
import type { Rules } from './rules.js';

/** The seed picks a number from it. Both ends are included. */
export type Range = readonly [least: number, most: number];

/** `Amount` is a range in a drill as it is read, and a number once a seed has set it. */
export interface TimedFault<Amount> {
  /** How long after the set-up, or after the fault before. Only the first fault may count moments. */
  after: { unit: 'ns' | 'moments'; amount: Amount };
  script: Script;
}

export type Goal = {
  say: string;
  /** A link. The goal's words of core count only if a block that crossed this link put them there. */
  over?: Script;
} & (
  | { expect: Script }
  /** It need hold only for a moment, but that counts only after the `once` goals above it have held. */
  | { once: Script }
  | { loseAtMost: number }
  /** Programs that must not be restarted. */
  | { undisturbed: Script }
  /** The site is working, no request of the operator's is open, and the recovery plan is empty. */
  | { recovered: true }
  /** The referee has found no mistake, and where guesses are counted, there have not been too many. */
  | { judged: true }
);

export interface Exercise<Amount> {
  briefing: string;
  setup: Script;
  faults: TimedFault<Amount>[];
  goals: Goal[];
  hints: string[];
  /** The trainee is given it as a checklist. */
  procedure?: Script;
  /** With no lines, the recovery plan is the model answer. */
  answer: Script;
  cause: string;
}

/** How quickly the reference operator works. */
export interface Pace {
  /** From when trouble shows until it begins on the plan. */
  noticeNs: number;
  commandNs: number;
}

export interface Drill {
  rules: Rules;
  name: string;
  file: string;
  title: string;
  /** Its place in the list of drills, which is the order of teaching. */
  order: number;
  /** The deck's path, if the drill has a site of its own. */
  site?: { path: string; line: number };
  /** The seed picks a value for each name, to stand wherever the drill says ${name}. */
  picks: Record<string, string[]>;
  /**
   * The seed draws the set-up and the faults from the site's own deck. With `fault`, it draws only a fault, from the
   * fixed list in draw-fault.ts, to strike the drill's own set-up.
   */
  drawn: boolean | 'fault';
  /** It goes on for at least this long after the operator takes over. */
  lastsNs: number;
  /** The device whose records are the site's work. */
  output?: Script;
  pace: Pace;
  /** The seed picks one of them. */
  variants: Exercise<Range>[];
}

/**
 * Finds each ${name} in a drill's text, with any `:-default` as its second group. Of two that are nested, it finds the
 * inner.
 */
export const PLACEHOLDER = /\$\{([^{}]*?)(:-[^{}]*)?\}/g;

/** Every script that it may run, whatever the seed. */
export function scriptsOf({ variants }: Drill): Script[] {
  return variants.flatMap(({ setup, faults, procedure, answer }) => [
    setup,
    ...(procedure ? [procedure] : []),
    ...faults.map(({ script }) => script),
    answer,
  ]);
}

/** A drill may come from anyone, so its scripts write no file, and read only those beside it. */
export function originOf({ file }: Drill): Origin {
  const folder = dirname(file);
  return { folder, confinedTo: folder, scripted: true, depth: 0 };
}
