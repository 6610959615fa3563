// When each trouble began, to within a tenth of a second of virtual time, however fast the clock has run.
import { MS } from '../../base/time.js';
import type { Trouble } from '../../recovery/finding.js';
import { troublesAt } from '../../recovery/outages.js';
import type { Site } from '../../site/site.js';
import type { SeenTrouble } from '../secrecy/sight.js';

/** The alarm list gives ages to a tenth of a second, so to look more often would show nothing more. */
const LOOK_EVERY_NS = 100 * MS;

export class Onsets {
  private since = new Map<string, number>();
  private lastEventNs = 0;
  private lookedNs = 0;

  constructor(private readonly site: Site) {
    site.watch(({ t, type }) => {
      if (type === 'jump') {
        this.since = new Map([...this.since].filter(([, ns]) => ns <= t));
        this.lookedNs = t;
      } else if (t - this.lookedNs >= LOOK_EVERY_NS) {
        // In mid-step a trouble may be hidden for the moment, so this look only adds.
        this.lookedNs = t;
        for (const { key } of troublesAt(site))
          if (!this.since.has(key)) this.since.set(key, this.lastEventNs);
      }
      this.lastEventNs = t;
    });
  }

  /** To be given what is wrong now, whenever that may have changed. */
  follow(troubles: readonly Trouble[]): void {
    this.since = new Map(troubles.map(({ key }) => [key, this.since.get(key) ?? this.lastEventNs]));
  }

  ageNs(trouble: SeenTrouble): number {
    return this.site.nowNs - (this.since.get(trouble.key) ?? this.site.nowNs);
  }
}
