// Which choices the search may pass over. There are three grounds: no cure down that way can do less harm than one
// that has been found, the choice is not among the likeliest, or the search has used up its effort.
import { nodesOf } from '../../max/whereabouts.js';
import { unfinishedRequests } from '../../site/requests.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { nodeObstacle } from '../obstacles.js';
import { SEARCH_EFFORT } from './budgets.js';
import type { Choice } from './choices.js';
import { type Harm, isLessHarm } from './cost.js';
import type { Suspects } from './suspects.js';
import type { Planning, Trial } from './trial.js';

/**
 * How many requests of a doomed CPU cannot end before it is cleared. LKT's are left out, since each is counted at the
 * CPU that sent it.
 */
function requestsPastSaving(state: SiteState, cpu: SiteCpu): number {
  let count = 0;
  for (const task of cpu.tasks) {
    if (task.index === cpu.lkt) continue;
    count +=
      cpu.state === 'faulted'
        ? unfinishedRequests(cpu, task)
        : nodesOf(cpu, task).filter((place) => nodeObstacle(state, cpu, place)?.kind === 'trapped-node')
            .length;
  }
  return count;
}

/** The harm that the trial has done, with what any cure that goes on from it is bound to add. */
export function leastHarm({ state, cleared }: Trial, { doomed }: Suspects): Harm {
  let { lost } = state;
  for (const index of doomed) lost += requestsPastSaving(state, state.cpus[index]);
  return { lost, clears: cleared.length + doomed.size };
}

/** Where the search stands at one stage, when it has followed a choice to its end. */
interface Progress {
  stage: number;
  /** The least harm that any cure from this stage can do. */
  least: Harm;
  followed: Choice;
  /** Whether any choice at this stage has led to a cure. */
  cured: boolean;
}

/**
 * The search is made in passes. The first tries every choice at the first stage, and only the likeliest at later
 * stages. The second tries every choice at the first two stages, and so on. So a good cure is found early.
 */
export class Pruning {
  /** The harm of the best cure that any pass has found. */
  private toBeat: Harm | undefined;
  /** At how many stages this pass tries every choice. */
  private fullStages = 1;
  /** Whether this pass has cut a later stage short, so that a wider pass might find more. */
  private hasCutShort = false;

  constructor(private readonly planning: Planning) {}

  noteCure(harm: Harm): void {
    if (this.wouldImprove(harm)) this.toBeat = harm;
  }

  wouldImprove(harm: Harm): boolean {
    return !this.toBeat || isLessHarm(harm, this.toBeat);
  }

  allowsAnotherChoice({ stage, least, followed, cured }: Progress): boolean {
    if (!this.wouldImprove(least) || this.planning.effortSpent > SEARCH_EFFORT) return false;
    if (stage < this.fullStages) return true;
    // A later stage has one try. It has more while no cure at all is known, and a wait that came to nothing is no try.
    if (!cured && (!this.toBeat || followed.then === 'wait and see')) return true;
    this.hasCutShort = true;
    return false;
  }

  /** Begins a wider pass. Returns false instead if that could find nothing new, or there is no effort left for it. */
  widen(): boolean {
    if (!this.hasCutShort || this.planning.effortSpent >= SEARCH_EFFORT) return false;
    this.fullStages++;
    this.hasCutShort = false;
    return true;
  }
}
