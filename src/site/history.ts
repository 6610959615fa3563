// The past: checkpoints, and a journal of the operator's inputs since the oldest. Any earlier state is a
// checkpoint with some of the journal replayed. After going back, the rest of the journal is the future.
import { Hook } from '../base/hook.js';
import { type Checkpoint, takeCheckpoint } from './checkpoint.js';
import type { Input } from './inputs.js';
import type { SiteState } from './state.js';

/** In units of Site.effort, for each CPU: a checkpoint must compare all of its core. */
const EFFORT_PER_CHECKPOINT = 12_000;
/** Inputs cost no effort, so a script of nothing else needs this to get its checkpoints, and to keep replays short. */
const INPUTS_PER_CHECKPOINT = 4000;
/** These two bound the memory that history takes, and so how far `back` reaches. Both were chosen by judgement. */
const MOST_CHECKPOINTS = 32;
const MOST_INPUTS = 20_000;
/** The newest are never thinned, so that a short way back is quick. */
const RECENT_CHECKPOINTS = 6;
/** How many intervals thinning may merge, which bounds the longest replay. */
const WIDEST_SPAN = 8;

export interface JournalEntry {
  steps: number;
  t: number;
  moments: number;
  /** Null marks a place where the operator stood, so that `back` and `step` can return to it exactly. */
  input: Input | null;
}

interface Milestone {
  checkpoint: Checkpoint;
  /** How many journal entries had been passed. */
  entries: number;
  /** How many intervals lie between it and the one before. */
  span: number;
}

export class History {
  /** How many journal entries have been passed, counting those long forgotten. */
  passed = 0;
  /** Told how many entries remain when a future is abandoned. */
  readonly onFork = new Hook<number>();
  private forgotten = 0;
  private journal: JournalEntry[] = [];
  private milestones: Milestone[] = [];
  private dueAtEffort = 0;
  private dueAtEntries = 0;

  constructor(state: SiteState) {
    this.beginAt(state);
  }

  /** Forgets everything before this state, and after it. */
  beginAt(state: SiteState, effort = 0): void {
    this.setDue(state, effort);
    this.milestones = [{ checkpoint: takeCheckpoint(state), entries: this.passed, span: 1 }];
    this.journal = [];
    this.forgotten = this.passed;
  }

  /** The next thing in the future, if the site has gone back. */
  get next(): JournalEntry | undefined {
    const at = this.passed - this.forgotten;
    return at < this.journal.length ? this.journal[at] : undefined;
  }

  get oldest(): SiteState {
    return this.milestones[0].checkpoint.state;
  }

  /** How many moments the future holds. */
  ahead({ moments }: SiteState): number {
    return this.next ? this.journal[this.journal.length - 1].moments - moments : 0;
  }

  abandonFuture({ steps, clock }: SiteState): void {
    if (!this.next) return;
    this.onFork.call(this.passed);
    this.journal.length = this.passed - this.forgotten;
    this.milestones = this.milestones.filter(
      ({ entries, checkpoint: { state } }) =>
        entries <= this.passed && state.steps <= steps && state.clock.nowNs <= clock.nowNs,
    );
  }

  record(state: SiteState, input: Input | null): void {
    this.abandonFuture(state);
    this.journal.push({ steps: state.steps, t: state.clock.nowNs, moments: state.moments, input });
    this.passed++;
  }

  isDue(effort: number): boolean {
    return (effort >= this.dueAtEffort || this.passed >= this.dueAtEntries) && !this.next;
  }

  checkpoint(state: SiteState, effort: number): void {
    const { milestones } = this;
    this.setDue(state, effort);
    milestones.push({
      checkpoint: takeCheckpoint(state, milestones[milestones.length - 1].checkpoint),
      entries: this.passed,
      span: 1,
    });
    if (milestones.length > MOST_CHECKPOINTS) this.thin();
    while (milestones.length > 1 && this.passed - milestones[0].entries > MOST_INPUTS) milestones.shift();
    this.journal.splice(0, milestones[0].entries - this.forgotten);
    this.forgotten = milestones[0].entries;
  }

  /** Stands at the latest checkpoint from which the end of that moment can be reached, or else at the oldest. */
  rewindTowards(moment: number): Checkpoint {
    const last = this.journal.findLastIndex(({ moments }) => moments === moment);
    const usable = ({ entries, checkpoint }: Milestone): boolean =>
      last >= 0 ? entries <= this.forgotten + last : checkpoint.state.moments < moment;
    const { entries, checkpoint } = this.milestones.findLast(usable) ?? this.milestones[0];
    this.passed = entries;
    return checkpoint;
  }

  private setDue({ cpus }: SiteState, effort: number): void {
    this.dueAtEffort = effort + EFFORT_PER_CHECKPOINT * cpus.length;
    this.dueAtEntries = this.passed + INPUTS_PER_CHECKPOINT;
  }

  /** Merges the narrowest pair of old intervals, or forgets the oldest if all are as wide as allowed. */
  private thin(): void {
    const { milestones } = this;
    const merged = (at: number): number => milestones[at].span + milestones[at + 1].span;
    let narrowest = 1;
    for (let at = 2; at < milestones.length - RECENT_CHECKPOINTS; at++)
      if (merged(at) < merged(narrowest)) narrowest = at;
    if (merged(narrowest) > WIDEST_SPAN) return void milestones.shift();
    milestones[narrowest + 1].span = merged(narrowest);
    milestones.splice(narrowest, 1);
  }
}
