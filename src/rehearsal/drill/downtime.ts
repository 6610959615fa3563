// When the site was out of service: the periods in which it had a finding or an outage.
import type { Trouble } from '../../recovery/finding.js';

export interface DownPeriod {
  fromNs: number;
  /** Absent while the trouble lasts. */
  toNs?: number;
  /** The first thing that showed. */
  symptom: string;
}

export class Downtime {
  periods: DownPeriod[] = [];

  observe(nowNs: number, [trouble]: readonly Trouble[]): void {
    // After going back, whatever began or ended later has not happened.
    this.periods = this.periods.filter(({ fromNs }) => fromNs <= nowNs);
    const last = this.periods.at(-1);
    if (last?.toNs !== undefined && last.toNs > nowNs) last.toNs = undefined;

    if (last && last.toNs === undefined) last.toNs = trouble ? undefined : nowNs;
    else if (trouble) this.periods.push({ fromNs: nowNs, symptom: trouble.symptom });
  }

  totalNs(nowNs: number): number {
    return this.periods.reduce((sum, { fromNs, toNs = nowNs }) => sum + toNs - fromNs, 0);
  }
}
