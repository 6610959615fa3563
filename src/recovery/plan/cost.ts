// What a cure costs, and which of two cures is the cheaper.
import type { Trial } from './trial.js';

/** The part of a cost that can be foreseen before a cure is found, and that the search therefore prunes by. */
export interface Harm {
  /** Requests that have been lost, counted from the start of the site. */
  lost: number;
  /** Master clears. A CPU counts as many times as it is cleared. */
  clears: number;
}

export interface Cost extends Harm {
  /** Running programs that are aborted, to be started again afterwards. */
  interrupted: number;
  steps: number;
}

export function costOf({ state, cleared, interrupted, steps }: Trial): Cost {
  return { lost: state.lost, clears: cleared.length, interrupted, steps: steps.length };
}

/** One lost request outweighs any number of clears. */
export function isLessHarm(a: Harm, b: Harm): boolean {
  return a.lost !== b.lost ? a.lost < b.lost : a.clears < b.clears;
}

/** Harm counts first, then the programs that are interrupted, and last the length of the plan. */
export function isCheaper(a: Cost, b: Cost): boolean {
  if (isLessHarm(a, b)) return true;
  if (isLessHarm(b, a)) return false;
  return a.interrupted !== b.interrupted ? a.interrupted < b.interrupted : a.steps < b.steps;
}
