// The faults of a drill that strike by the clock, after the operator has taken over.
import { InputError } from '../../base/problem.js';
import type { Script } from '../../operator/language/interpreter.js';
import type { Site } from '../../site/site.js';
import type { Setting } from './setting.js';

export class LaterFaults {
  private readonly faults: { atNs: number; script: Script }[] = [];
  private next: { atNs: number; cancel(): void } | undefined;

  /** Their times count from now. A drill that must last for a time ends with a fault that does nothing. */
  constructor(
    private readonly site: Site,
    { faults, drill }: Setting,
    private readonly strike: (script: Script) => void,
  ) {
    let atNs = site.nowNs;
    for (const { after, script } of faults.slice(1)) {
      // The next fault is found as the first that lies in the future, so no two may share a nanosecond.
      atNs += Math.max(1, after.amount);
      this.faults.push({ atNs, script });
    }
    if (site.nowNs + drill.lastsNs > atNs)
      this.faults.push({ atNs: site.nowNs + drill.lastsNs, script: { file: drill.file, lines: [] } });
    this.scheduleNext();
  }

  get nextNs(): number | undefined {
    return this.next?.atNs;
  }

  /** Has the site call back when the next fault is due. To be called again after going back. */
  scheduleNext(): void {
    const { site } = this;
    const due = this.faults.find(({ atNs }) => atNs > site.nowNs);
    this.cancel();
    this.next = due && {
      atNs: due.atNs,
      cancel: site.setTimer({ atNs: due.atNs, ring: () => this.onDue(due.script) }),
    };
  }

  cancel(): void {
    this.next?.cancel();
    this.next = undefined;
  }

  private onDue(script: Script): void {
    const { site } = this;
    const { nowNs } = site;
    this.scheduleNext();
    // While the past is being replayed, the fault is in the journal.
    if (site.history?.next) return;
    this.strike(script);
    if (site.nowNs !== nowNs)
      throw new InputError({
        file: script.file,
        line: script.firstLine,
        message: 'a later fault may take no time: leave out waits, and add quick',
      });
  }
}
