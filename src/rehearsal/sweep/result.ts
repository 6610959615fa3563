// What a sweep found, and how the results of its threads are put together.
import type { Problem } from '../../base/problem.js';

/** Requests lost after the fault, and outages left at the end, summed over the moments tried. */
export interface Cost {
  lost: number;
  outages: number;
}

export interface FailureGroup {
  moments: number[];
  firstNs: number;
  /** What went wrong the first time. */
  example: string;
}

export interface SweepResult {
  tried: number;
  failed: number;
  /** Moments that did not fail, but ended with an outage. */
  withOutage: number;
  procedure: Cost;
  plan: Cost;
  /** The failed moments, by the kind of thing that went wrong. A moment may be in several groups. */
  groups: Map<string, FailureGroup>;
  /** Programs were still at work when the workload ended, and would not have stopped. */
  cutShort: boolean;
  /** The first failure, as a script. */
  repro?: { moment: number; script: string[] };
  /** Bad input that a trial met. No later moment is tried. */
  refusal?: { moment: number; problems: Problem[] };
}

export function addCosts(a: Cost, b: Cost): Cost {
  return { lost: a.lost + b.lost, outages: a.outages + b.outages };
}

/** The results of two shares of one sweep, as one. */
export function merged(a: SweepResult, b: SweepResult): SweepResult {
  const first = <T extends { moment: number }>(x?: T, y?: T): T | undefined =>
    x && (!y || x.moment < y.moment) ? x : y;
  const groups = new Map<string, FailureGroup>();
  for (const [kind, group] of [...a.groups, ...b.groups].sort(
    ([, x], [, y]) => x.moments[0] - y.moments[0],
  )) {
    const earlier = groups.get(kind);
    groups.set(
      kind,
      earlier ? { ...earlier, moments: [...earlier.moments, ...group.moments].sort((x, y) => x - y) } : group,
    );
  }
  return {
    tried: a.tried + b.tried,
    failed: a.failed + b.failed,
    withOutage: a.withOutage + b.withOutage,
    procedure: addCosts(a.procedure, b.procedure),
    plan: addCosts(a.plan, b.plan),
    groups,
    cutShort: a.cutShort,
    repro: first(a.repro, b.repro),
    refusal: first(a.refusal, b.refusal),
  };
}
