// What has happened to a checklist, with when it happened in the site's history. After `back`, the later entries are
// out of force. A replay brings them back, and a new future drops them.
import type { Site } from '../../site/site.js';
import type { Item, Place } from './place.js';

/** An added command acted on the site. A noted one only looked, waited, or found nothing to do. */
export type Mark = 'done' | 'skipped' | 'added' | 'noted';

export interface MarkedItem extends Item {
  mark: Mark;
  /** On a shared site, who did it. */
  by?: string;
}

/** How the checklist stands. */
export interface Standing {
  place: Place;
  /** When the current step was reached. */
  sinceNs: number;
  /** The deeds of the current step that have been done so far. */
  partsDone: readonly string[];
  /** For the plan: the site has been acted on in a way that the plan did not foresee. */
  isOutdated?: boolean;
}

/** A point in the site's history: the journal entries passed, the clock actions taken, and the time. */
export interface When {
  journal: number;
  steps: number;
  t: number;
}

interface Entry {
  standing: Standing;
  item?: MarkedItem;
  /** Absent on an entry that no going back can undo. */
  when?: When;
}

/** Far more than a person works through. Only a loop that the clock drives, or a long script, comes to it. */
const MOST_ENTRIES = 20_000;

export class Ledger {
  private readonly entries: Entry[];

  constructor(
    private readonly site: Site,
    opening: Standing,
  ) {
    this.entries = [{ standing: opening }];
  }

  get standing(): Standing {
    return this.entries[this.countInForce - 1].standing;
  }

  get items(): MarkedItem[] {
    return this.entries.slice(0, this.countInForce).flatMap(({ item }) => item ?? []);
  }

  get now(): When {
    const { history, quickState, nowNs } = this.site;
    return { journal: history?.passed ?? 0, steps: quickState.steps, t: nowNs };
  }

  add(standing: Standing, item?: MarkedItem, when = this.now): void {
    const { entries } = this;
    this.dropFuture();
    if (entries.push({ standing, item, when }) <= MOST_ENTRIES) return;
    entries.splice(0, MOST_ENTRIES / 2);
    entries[0].when = undefined;
  }

  dropFuture(): void {
    this.entries.length = this.countInForce;
  }

  /** Puts all that is in force beyond the reach of `back`, for when the site's history starts again. */
  settle(): void {
    this.dropFuture();
    for (const entry of this.entries) entry.when = undefined;
  }

  private get countInForce(): number {
    const { journal, steps, t } = this.now;
    const hasHappened = ({ when }: Entry): boolean =>
      !when || (when.journal <= journal && when.steps <= steps && when.t <= t);
    return this.entries.findLastIndex(hasHappened) + 1;
  }
}
