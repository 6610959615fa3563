// Finds as few remedies as will do. They are tried singly, then together, and last each is left out again if it can be.
import type { Job } from '../../base/job.js';
import { MOST_REMEDY_PROOFS } from './budgets.js';
import { type Proof, prove, type Thoroughness, wrongsIn } from './proof.js';
import { remediesForAll, remediesForEach, type Remedy } from './remedies.js';
import type { Trial } from './trial.js';

/** A cure with some remedies added, and what its proof found. */
interface Treated {
  remedies: Remedy[];
  /** How many steps the cure and the remedies take together. */
  stepCount: number;
  proof: Proof;
}

class Combiner {
  private proofsLeft = MOST_REMEDY_PROOFS;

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

  /** One fault can hide the cure of another, so this piles up the remedies that do no harm until they help. */
  *together(best: Treated): Job<Treated> {
    const tried = new Set(best.remedies.map(({ key }) => key));
    let pile = best;
    for (let next; (next = this.nextRemedy(pile.proof, tried));) {
      const treated = yield* this.treat([...pile.remedies, next], pile);
      if (treated && doesNoHarm(pile.proof, treated.proof)) pile = treated;
      if (wrongsIn(pile.proof) < wrongsIn(best.proof)) best = pile;
    }
    return best;
  }

  /** Leaves out each remedy that the others do as well without. The last one was needed when it was added. */
  *withoutNeedless(best: Treated): Job<Treated> {
    for (const remedy of best.remedies.slice(0, -1).reverse()) {
      const treated = yield* this.treat(
        best.remedies.filter((each) => each !== remedy),
        best,
      );
      if (treated && wrongsIn(treated.proof) <= wrongsIn(best.proof)) best = treated;
    }
    return best;
  }

  /** The mildest remedy for what the proof found that is not among those `tried`, to which it is added. */
  private nextRemedy({ trial, later, troubles, unmet }: Proof, tried: Set<string>): Remedy | undefined {
    if (this.proofsLeft <= 0 || troubles.length + unmet.length === 0) return undefined;
    const silent = troubles.flatMap(({ kind, cpu, task }) =>
      kind === 'output-stopped' && task ? { cpu, task } : [],
    );
    const remedies =
      this.thoroughness.is === 'brief'
        ? remediesForAll(later)
        : remediesForEach(trial.state, later, [...unmet, ...silent]);
    const next = remedies.find(({ key }) => !tried.has(key));
    if (next) tried.add(next.key);
    return next;
  }

  /** Returns nothing if these remedies take no step more or less than those of `before`. */
  private *treat(remedies: Remedy[], before: Treated): Job<Treated | undefined> {
    const trial = this.cure.copy();
    for (const remedy of remedies) yield* remedy.apply(trial);
    yield;
    const stepCount = trial.steps.length;
    if (stepCount === before.stepCount) return undefined;
    this.proofsLeft--;
    return { remedies, stepCount, proof: yield* prove(trial, this.thoroughness) };
  }
}

/** Undoing an assignment that was right, for example, turns a program that was only silent into one that fails. */
function doesNoHarm(before: Proof, after: Proof): boolean {
  const failing = ({ troubles }: Proof): number =>
    troubles.filter(({ kind }) => kind === 'requests-failing').length;
  return wrongsIn(after) <= wrongsIn(before) && failing(after) <= failing(before);
}

/** Proves the cure, with whatever remedies leave less wrong. A brief proof tries them only singly. */
export function* proveWithRemedies(cure: Trial, thoroughness: Thoroughness): Job<Proof> {
  const combiner = new Combiner(cure, thoroughness);
  const proof = yield* prove(cure.copy(), thoroughness);
  let best = yield* combiner.singly({ remedies: [], stepCount: cure.steps.length, proof });
  if (thoroughness.is === 'brief') return best.proof;
  best = yield* combiner.together(best);
  return (yield* combiner.withoutNeedless(best)).proof;
}
