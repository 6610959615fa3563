// Finds as few remedies as will do. They are tried singly, then together, and then with every restart at once. Only
// if all that fails is a replacement taken out. Last, each remedy is left out again if it can be.
import type { Job } from '../../base/job.js';
import { MOST_REMEDY_PROOFS } from './budgets.js';
import { needOf } from './by-hand.js';
import { type Proof, prove, type Thoroughness, wrongsIn } from './proof.js';
import { remediesForAll, remediesForEach, type Remedy, reversionsIn } from './remedies.js';
import type { Trial } from './trial.js';

/** A cure with some remedies added, and what its proof found. */
interface Treated {
  remedies: Remedy[];
  /** How many steps the cure and the remedies take together, with the starts of originals that are yet to come. */
  stepCount: number;
  proof: Proof;
}

class Combiner {
  private proofsLeft = MOST_REMEDY_PROOFS;
  /** The most remedies that have been found to do no harm together. */
  private harmless: Remedy[] = [];

  constructor(
    private readonly cure: Trial,
    private readonly thoroughness: Thoroughness,
  ) {}

  /** Keeps each remedy that leaves less wrong by itself. */
  *singly(best: Treated): Job<Treated> {
    const tried = new Set<string>();
    for (let next; (next = this.nextRemedy(best.proof, tried));) {
      const treated = yield* this.treat([...best.remedies, next], best);
      if (treated && wrongsIn(treated.proof) < wrongsIn(best.proof)) best = treated;
    }
    return best;
  }

  /** One trouble can hide the cure of another, so this piles up the remedies that do no harm until they help. */
  *together(best: Treated): Job<Treated> {
    const tried = new Set(best.remedies.map(({ key }) => key));
    let pile = best;
    for (let next; (next = this.nextRemedy(pile.proof, tried));) {
      const treated = yield* this.treat([...pile.remedies, next], pile);
      if (treated && doesNoHarm(pile.proof, treated.proof)) pile = treated;
      if (wrongsIn(pile.proof) < wrongsIn(best.proof)) best = pile;
    }
    this.harmless = pile.remedies;
    return best;
  }

  /** In a ring of programs that wait for each other, one restart can do harm although all of them together cure it. */
  *withEveryRestart(best: Treated): Job<Treated> {
    return yield* this.orBetter(best, joined(this.harmless, this.restartsFor(best.proof)));
  }

  /**
   * Brings back the programs that were replaced in their tasks: each alone, each with every restart, and then all of
   * them. A replacement that may only be waiting for a person has not been shown to fail.
   */
  *withOriginals(best: Treated): Job<Treated> {
    const { lessons } = this.cure.planning;
    const isSilent = ({ notWriting, troubles, later }: Proof): boolean =>
      notWriting.length > 0 && troubles.some((each) => each.task && !needOf(later, each, lessons));
    const reversions = reversionsIn(this.cure.state);
    const sets = [...reversions.map((each) => [each]), ...(reversions.length > 1 ? [reversions] : [])];
    for (const set of sets) {
      if (isSilent(best.proof)) best = yield* this.orBetter(best, joined(best.remedies, set));
      if (!isSilent(best.proof)) break;
      const others = joined(this.harmless, this.restartsFor(best.proof));
      best = yield* this.orBetter(best, joined(joined(others, best.remedies), set));
    }
    return best;
  }

  /** Leaves out each remedy that the others do as well without, beginning with the last to be added. */
  *withoutNeedless(best: Treated): Job<Treated> {
    for (const remedy of best.remedies.toReversed()) {
      // A single remedy has been shown to do better than none.
      if (best.remedies.length === 1) break;
      const treated = yield* this.treat(
        best.remedies.filter((each) => each !== remedy),
        best,
      );
      if (treated && wrongsIn(treated.proof) <= wrongsIn(best.proof)) best = treated;
    }
    return best;
  }

  /** `best`, unless these remedies leave less wrong. */
  private *orBetter(best: Treated, remedies: Remedy[]): Job<Treated> {
    const treated = wrongsIn(best.proof) > 0 ? yield* this.treat(remedies, best) : undefined;
    return treated && wrongsIn(treated.proof) < wrongsIn(best.proof) ? treated : best;
  }

  /** The remedies for what the proof found, with the mildest first. */
  private remediesFor(proof: Proof): Remedy[] {
    if (wrongsIn(proof) === 0) return [];
    const { trial, later, troubles, notWriting } = proof;
    if (this.thoroughness.is === 'brief') return remediesForAll(later);
    const silent = troubles.flatMap(({ kind, cpu, task }) =>
      kind === 'output-stopped' && task ? { cpu, task } : [],
    );
    return remediesForEach(trial.state, later, [...notWriting, ...silent]);
  }

  private restartsFor(proof: Proof): Remedy[] {
    return this.remediesFor(proof).filter(({ isRestart }) => isRestart);
  }

  /** The mildest remedy for what the proof found that is not among those `tried`, to which it is added. */
  private nextRemedy(proof: Proof, tried: Set<string>): Remedy | undefined {
    if (this.proofsLeft <= 0) return undefined;
    const next = this.remediesFor(proof).find(({ key }) => !tried.has(key));
    if (next) tried.add(next.key);
    return next;
  }

  /** Proves the cure with these remedies. Returns nothing instead if they take as many steps as those of `before`. */
  private *treat(remedies: Remedy[], before: Treated): Job<Treated | undefined> {
    const trial = this.cure.copy();
    for (const remedy of remedies) yield* remedy.apply(trial);
    yield;
    const stepCount = trial.steps.length + trial.reverting.length;
    if (stepCount === before.stepCount) return void trial.discard();
    this.proofsLeft--;
    return { remedies, stepCount, proof: yield* prove(trial, this.thoroughness) };
  }
}

/** The first remedies, and then those of the second that are not among them. */
function joined(first: readonly Remedy[], second: readonly Remedy[]): Remedy[] {
  const all = [...first, ...second];
  return all.filter(({ key }, at) => all.findIndex((each) => each.key === key) === at);
}

/** Undoing an assignment that was right, for example, turns a program that was only silent into one that fails. */
function doesNoHarm(before: Proof, after: Proof): boolean {
  const failing = ({ troubles }: Proof): number =>
    troubles.filter(({ kind }) => kind === 'requests-failing').length;
  return wrongsIn(after) <= wrongsIn(before) && failing(after) <= failing(before);
}

/**
 * Proves the cure, with whatever remedies leave less wrong. A brief proof tries them only singly. `untreated` is the
 * proof of the cure with none, if the caller has made that.
 */
export function* proveWithRemedies(cure: Trial, thoroughness: Thoroughness, untreated?: Proof): Job<Proof> {
  const combiner = new Combiner(cure, thoroughness);
  const proof = untreated ?? (yield* prove(cure.copy(), thoroughness));
  let best = yield* combiner.singly({ remedies: [], stepCount: cure.steps.length, proof });
  if (thoroughness.is === 'brief') return best.proof;
  best = yield* combiner.together(best);
  best = yield* combiner.withEveryRestart(best);
  best = yield* combiner.withOriginals(best);
  return (yield* combiner.withoutNeedless(best)).proof;
}
