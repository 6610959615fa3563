// When the site was out of service: the periods in which it had a finding or an outage.
import type { Trouble } from '../../recovery/finding.js';
import { wasCleared } from '../../recovery/roots.js';

/** `entries` is how long the timeline was, which orders the things that happen in one instant. */
export interface Instant {
  t: number;
  entries: number;
}

export interface DownPeriod {
  from: Instant;
  /** Absent while the trouble lasts. */
  to?: Instant;
  /** When the site was working again. It is absent if the next trouble was already on its way. */
  resumed?: Instant;
  /** The first thing that showed. */
  symptom: string;
}

/** Every clear leaves its CPU halted, until the `run` that commonly follows in the same instant. */
function isHaltOfClear({ kind, cpu, root }: Trouble): boolean {
  return kind === 'cpu-halted' && root.text === wasCleared(cpu).text;
}

export class Downtime {
  periods: DownPeriod[] = [];
  /**
   * Each trouble that there has been, by its key, in the order in which they showed. The halt that a clear leaves is
   * not among them, since it is part of a cure.
   */
  private readonly seen = new Map<string, { t: number; trouble: Trouble; isOperatorsDoing?: boolean }>();
  /** The trouble that opened the latest period. */
  private opener: Trouble | undefined;

  get troubles(): Trouble[] {
    return [...this.seen.values()]
      .filter(({ isOperatorsDoing }) => !isOperatorsDoing)
      .map(({ trouble }) => trouble);
  }

  get firstOfKind(): Trouble[] {
    return this.troubles.filter(({ kind }, at, all) => all.findIndex((each) => each.kind === kind) === at);
  }

  observe(now: Instant, troubles: readonly Trouble[], isDrillActing = false): void {
    // After going back, whatever began or ended later has not happened.
    this.periods = this.periods.filter(({ from }) => from.t <= now.t);
    for (const [key, { t, isOperatorsDoing }] of this.seen) {
      // Once the operator's own doing has been put right, a fault may bring the same trouble.
      if (t > now.t || (isOperatorsDoing && !troubles.some((each) => each.key === key)))
        this.seen.delete(key);
    }
    this.dropUnseenPeriod(now, troubles, isDrillActing);
    const last = this.periods.at(-1);
    if (last?.to && last.to.t > now.t) last.to = undefined;
    if (last?.resumed && last.resumed.t > now.t) last.resumed = undefined;

    if (last && !last.to) last.to = troubles.length > 0 ? undefined : now;
    else if (troubles.length > 0) {
      this.opener = troubles[0];
      this.periods.push({ from: now, symptom: this.opener.symptom });
    }
    for (const trouble of troubles)
      if (!this.seen.has(trouble.key) && !isHaltOfClear(trouble))
        this.seen.set(trouble.key, { t: now.t, trouble });
  }

  /** To be called after `observe`. `willLast` is costly, so it is asked only when the alarms have just gone. */
  noteAllClear(now: Instant, willLast: () => boolean): void {
    const last = this.periods.at(-1);
    if (last?.to && !last.resumed && willLast()) last.resumed = now;
  }

  /** The keys of the troubles that there have been. */
  get keys(): Set<string> {
    return new Set(this.seen.keys());
  }

  /**
   * To be called after a command, with the `keys` from before it, so that the debrief explains neither of two kinds of
   * trouble. One came and went inside a command that works several CPUs in turn. The other is what the operator meant
   * to bring about by stopping something, such as a halt, or the programs that a clear stops.
   */
  noteCommand(
    before: ReadonlySet<string>,
    isOperatorsStop: boolean,
    troubles: () => readonly Trouble[],
  ): void {
    const added = [...this.seen].filter(([key]) => !before.has(key));
    const left = added.length > 0 ? troubles() : [];
    for (const [key, entry] of added) {
      if (left.some((each) => each.key === key)) entry.isOperatorsDoing = isOperatorsStop;
      else this.seen.delete(key);
    }
  }

  totalNs(nowNs: number): number {
    return this.lengthsNs(nowNs).reduce((sum, ns) => sum + ns, 0);
  }

  longestNs(nowNs: number): number {
    return this.lengthsNs(nowNs).reduce((longest, ns) => Math.max(longest, ns), 0);
  }

  /**
   * Drops a period whose first symptom came and went before anyone could see it. That no time has passed is not enough
   * to tell, because the clock of an idle site rests while the operator looks.
   */
  private dropUnseenPeriod(now: Instant, troubles: readonly Trouble[], isDrillActing: boolean): void {
    const last = this.periods.at(-1);
    const { opener } = this;
    if (!last || last.to || last.from.t !== now.t || opener?.symptom !== last.symptom) return;
    const isGone = !troubles.some(({ key }) => key === opener.key);
    if (isGone && (isDrillActing || isHaltOfClear(opener))) this.periods.pop();
  }

  private lengthsNs(nowNs: number): number[] {
    return this.periods.map(({ from, to }) => (to?.t ?? nowNs) - from.t);
  }
}
