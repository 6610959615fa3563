// Everything that happened in an attempt. What `back` undoes stays here, marked as undone.
import type { Entered } from '../../operator/session/table-entry.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';

export interface Happening {
  t: number;
  by: 'drill' | 'operator';
  event?: SiteEvent;
  command?: Entered;
  fault?: string;
  /** What was wrong with the command. */
  mistake?: string;
}

/** `entries` and `events` are its place in the site's history. */
interface Placed extends Happening {
  entries: number;
  events: number;
  /** It belongs to a future that can no longer be replayed. */
  abandoned?: boolean;
}

const MOST_HAPPENINGS = 100_000;

export class Timeline {
  private readonly happenings: Placed[] = [];

  constructor(private readonly site: Site) {}

  get length(): number {
    return this.happenings.length;
  }

  get all(): (Happening & { undone: boolean })[] {
    return this.happenings.map((each) => ({ ...each, undone: this.isUndone(each) }));
  }

  get inForce(): Happening[] {
    return this.happenings.filter((each) => !this.isUndone(each));
  }

  /** An event that is being replayed is already here. */
  note(what: Omit<Happening, 't'>): Happening {
    const {
      nowNs,
      quickState: { events },
      history,
    } = this.site;
    const happening = { t: nowNs, entries: history?.passed ?? 0, events, ...what };
    const replayed =
      what.event &&
      this.happenings.findLast((each) => each.event && !each.abandoned && each.events >= events);
    if (!replayed && this.happenings.length < MOST_HAPPENINGS) this.happenings.push(happening);
    return happening;
  }

  /** To be called as the future is abandoned. */
  fork(): void {
    for (const each of this.happenings) each.abandoned = this.isUndone(each);
  }

  private isUndone({ abandoned, command, entries, events }: Placed): boolean {
    const { history, quickState } = this.site;
    if (abandoned || !history?.next) return abandoned ?? false;
    return command ? command.acted && entries >= history.passed : events > quickState.events;
  }
}
