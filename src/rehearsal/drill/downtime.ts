// When the site was out of service: the periods in which it had a finding or an outage.
import type { Trouble } from '../../recovery/finding.js';

/** `entries` is how long the timeline was, which orders the things that happen in one instant. */
export interface Instant {
  t: number;
  entries: number;
}

export interface DownPeriod {
  from: Instant;
  /** Absent while the trouble lasts. */
  to?: Instant;
  /** The first thing that showed. */
  symptom: string;
}

export class Downtime {
  periods: DownPeriod[] = [];
  /** The first trouble of each kind, in the order in which they showed. */
  firstOfKind: { t: number; trouble: Trouble }[] = [];

  observe(now: Instant, troubles: readonly Trouble[]): void {
    // After going back, whatever began or ended later has not happened.
    this.periods = this.periods.filter(({ from }) => from.t <= now.t);
    this.firstOfKind = this.firstOfKind.filter(({ t }) => t <= now.t);
    const last = this.periods.at(-1);
    if (last?.to && last.to.t > now.t) last.to = undefined;

    if (last && !last.to) last.to = troubles.length > 0 ? undefined : now;
    else if (troubles.length > 0) this.periods.push({ from: now, symptom: troubles[0].symptom });
    for (const trouble of troubles)
      if (!this.firstOfKind.some((each) => each.trouble.kind === trouble.kind))
        this.firstOfKind.push({ t: now.t, trouble });
  }

  totalNs(nowNs: number): number {
    return this.lengthsNs(nowNs).reduce((sum, ns) => sum + ns, 0);
  }

  longestNs(nowNs: number): number {
    return this.lengthsNs(nowNs).reduce((longest, ns) => Math.max(longest, ns), 0);
  }

  private lengthsNs(nowNs: number): number[] {
    return this.periods.map(({ from, to }) => (to?.t ?? nowNs) - from.t);
  }
}
