// How many transactions each link has carried in each of the last few seconds of virtual time.
import type { SiteEvent } from '../hardware/events.js';
import { SECOND } from '../hardware/timing.js';

const SECONDS_KEPT = 128;

export class LinkLoad {
  /** By link: a ring of counts, each with the second that it is for. */
  private readonly links = new Map<string, { second: number; count: number }[]>();

  notice(event: SiteEvent): void {
    if (event.type === 'jump') this.links.clear();
    if (event.type !== 'header') return;
    let ring = this.links.get(event.link);
    if (!ring) this.links.set(event.link, (ring = []));
    const second = Math.floor(event.t / SECOND);
    if (ring[second % SECONDS_KEPT]?.second === second) ring[second % SECONDS_KEPT].count++;
    else ring[second % SECONDS_KEPT] = { second, count: 1 };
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
