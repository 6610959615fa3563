// When the site was out of service: the spells in which it had a finding or an outage.
import { troublesOf } from '../../recovery/outages.js';
import type { SiteState } from '../../site/state.js';

export interface Spell {
  fromNs: number;
  toNs?: number;
  /** The first thing that showed. */
  symptom: string;
}

export class Service {
  spells: Spell[] = [];

  observe(state: SiteState): void {
    const { nowNs } = state.clock;
    this.spells = this.spells.filter(({ fromNs }) => fromNs <= nowNs);
    const last = this.spells.at(-1);
    if (last?.toNs !== undefined && last.toNs > nowNs) last.toNs = undefined;
    const [trouble] = troublesOf(state);
    if (last && last.toNs === undefined) last.toNs = trouble ? undefined : nowNs;
    else if (trouble) this.spells.push({ fromNs: nowNs, symptom: trouble.symptom });
  }

  outOfServiceNs(nowNs: number): number {
    return this.spells.reduce((sum, { fromNs, toNs = nowNs }) => sum + toNs - fromNs, 0);
  }
}
