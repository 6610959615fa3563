// How many transactions each link has carried in each of the last few seconds of virtual time.
import { SECOND } from '../base/time.js';
import type { JumpEvent, SiteEvent } from '../site/events.js';

const SECONDS_KEPT = 128;

export class LinkLoad {
  /** By link: a ring of counts, each with the second that it is for. */
  private readonly links = new Map<string, { second: number; count: number }[]>();

  notice(event: SiteEvent): void {
    if (event.type !== 'header') return;
    let ring = this.links.get(event.link);
    if (!ring) this.links.set(event.link, (ring = []));
    const second = Math.floor(event.t / SECOND);
    if (ring[second % SECONDS_KEPT]?.second === second) ring[second % SECONDS_KEPT].count++;
    else ring[second % SECONDS_KEPT] = { second, count: 1 };
  }

  /** The second that the jump lands in is counted again, from the events that are still in the log. */
  cutBack({ t, cause }: JumpEvent, logged: readonly SiteEvent[]): void {
    const now = Math.floor(t / SECOND);
    if (cause === 'restore') this.links.clear();
    for (const ring of this.links.values())
      for (const slot of ring) if (slot && slot.second >= now) slot.count = 0;
    for (const event of logged) if (event.t >= now * SECOND) this.notice(event);
  }

  /** Oldest first, ending with the second that is in progress. */
  recent(link: string, nowNs: number, seconds: number): number[] {
    const ring = this.links.get(link) ?? [];
    return Array.from({ length: seconds }, (_, at) => {
      const second = Math.floor(nowNs / SECOND) - (seconds - 1 - at);
      return ring[second % SECONDS_KEPT]?.second === second ? ring[second % SECONDS_KEPT].count : 0;
    });
  }
}
