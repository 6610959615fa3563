// Makes a cure hold when a person types it. Each ordering of its steps is proved twice: with no time between them,
// and with seconds.
import { isDeepStrictEqual } from 'node:util';
import type { Job } from '../../base/job.js';
import { EFFORT_FOR_GAPS, GAP_NS } from './budgets.js';
import { inTypingOrder } from './ordering.js';
import { type Proof, prove, wrongsIn } from './proof.js';
import { commandOf, type PlanStep } from './step.js';
import type { Trial } from './trial.js';

export interface Paced {
  /** The proof of the steps when they are taken with no time between them. */
  proof: Proof;
  /** The site's count of lost requests afterwards, at whichever pace makes it higher. */
  lost: number;
  /** Whether the steps leave more wrong when they are typed than when they are taken at once. */
  needsHaste: boolean;
}

function scriptOf(steps: readonly PlanStep[]): string {
  return steps.map(commandOf).join('\n');
}

/** Takes the proved steps again with a gap after each but the last, and finds whether they do as well. */
function* typeSlowly(start: Trial, proof: Proof): Job<Paced> {
  const { steps, state } = proof.trial;
  if (steps.length <= 1) return { proof, lost: state.lost, needsHaste: false };
  const trial = start.copy();
  yield;
  for (const [at, step] of steps.entries()) {
    if (at > 0) yield* trial.runOn(trial.site.nowNs + GAP_NS, EFFORT_FOR_GAPS / steps.length);
    yield* trial.take(step);
  }
  const taken = trial.steps.length;
  const slow = yield* prove(trial, { is: 'full', isRepeated: wrongsIn(proof) === 0 });
  // The proof starts whatever has stopped, but a person who follows the plan would not.
  const needsMore = trial.steps.slice(taken).some(({ verb }) => verb !== 'wait');
  const needsHaste = needsMore || wrongsIn(slow) > wrongsIn(proof);
  const lost = Math.max(state.lost, trial.state.lost);
  return { proof, lost, needsHaste };
}

function isBetter(a: Paced, b: Paced): boolean {
  return a.needsHaste !== b.needsHaste ? b.needsHaste : a.lost < b.lost;
}

interface InPlainOrder {
  /** The cure, if it holds in that order at either pace. */
  paced?: Paced;
  /** If it does not, and its steps were in that order already: the proof, which need not be made again. */
  proofOfCure?: Proof;
}

/** Most cures need no remedy, and hold in their plain order. This tries that first, which saves them a whole proof. */
export function* proveInPlainOrder(start: Trial, cure: Trial): Job<InPlainOrder> {
  const ordered = yield* inTypingOrder(start, cure, 'plain');
  const isUnchanged = isDeepStrictEqual(ordered.steps, cure.steps);
  const proof = yield* prove(ordered, { is: 'full' });
  const paced = wrongsIn(proof) === 0 ? yield* typeSlowly(start, proof) : undefined;
  if (paced && !paced.needsHaste && paced.lost <= cure.state.lost) return { paced };
  return isUnchanged ? { proofOfCure: proof } : {};
}

/**
 * Finds the ordering of the cure's steps that best survives being typed. One is never taken if, with no time between
 * its steps, it does worse than the search's own order, which is the last resort.
 */
export function* atAPersonsPace(start: Trial, cure: Proof): Job<Paced> {
  const leastLost = cure.trial.state.lost;
  const tried = new Set<string>();
  let best: Paced | undefined;
  for (const care of ['plain', 'with halts', undefined] as const) {
    const trial = care ? yield* inTypingOrder(start, cure.trial, care) : cure.trial;
    const script = scriptOf(trial.steps);
    if (tried.has(script) || (!care && best && !best.needsHaste)) continue;
    tried.add(script);
    const proof = script === scriptOf(cure.trial.steps) ? cure : yield* prove(trial, { is: 'full' });
    if (proof.trial.state.lost > leastLost || wrongsIn(proof) > wrongsIn(cure)) continue;
    const paced = yield* typeSlowly(start, proof);
    if (!best || isBetter(paced, best)) best = paced;
    if (!best.needsHaste && best.lost === leastLost) break;
  }
  return best ?? { proof: cure, lost: leastLost, needsHaste: true };
}
