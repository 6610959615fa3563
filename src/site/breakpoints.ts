// Reasons to stop the clock. They belong to the operator, not to the state, and change nothing that happens.
import { hex } from '../base/hex.js';
import { NOBODY } from '../max/cpu.js';
import type { SiteEvent } from './events.js';
import { failureInWords, hasFailed } from './failure.js';
import type { SiteState } from './state.js';

export type Breakpoint =
  /** `error` is a `complete` with error status. */
  | { on: 'event'; type: SiteEvent['type'] | 'error'; cpu?: string }
  /**
   * When `look` finds something that it did not find last time. It gives each thing in words, under a name that lasts.
   */
  | { on: 'new'; what: string; look(state: SiteState): Map<string, string> }
  /** When a program is about to execute the word, or anything changes it. */
  | { on: 'address'; cpu: number; address: number };

export class Breakpoints {
  list: readonly Breakpoint[] = [];
  private caught: string | undefined;
  private words = new Map<Breakpoint, number>();
  /** By CPU: the instruction last looked at, by its starting time and its address. */
  private looked: string[] = [];
  private found = new Map<Breakpoint, Map<string, string>>();
  private lookedAt = '';

  /** Only what happens from this state on will count. */
  reset(state: SiteState, list = this.list): void {
    this.list = list.filter((each) => each.on !== 'address' || each.cpu < state.cpus.length);
    this.words = new Map();
    this.lookedAt = '';
    this.check(state);
  }

  notice(state: SiteState, event: SiteEvent): void {
    for (const each of this.list) {
      if (each.on !== 'event') continue;
      const failed = event.type === 'complete' && hasFailed(event);
      const where = 'cpu' in event ? event.cpu : undefined;
      if ((each.type === 'error' ? failed : each.type === event.type) && (each.cpu ?? where) === where) {
        const why = failed ? `: ${failureInWords(state, event)}` : '';
        this.caught ??= `${each.type} event${where ? ` on ${where}` : ''}${why}`;
      }
    }
  }

  /** With an address to watch, its CPU goes one instruction at a time. */
  limit({ cpus, clock }: SiteState, limitNs: number): number {
    for (const each of this.list) {
      const cpu = each.on === 'address' ? cpus[each.cpu] : undefined;
      if (cpu?.state !== 'running' || cpu.current === NOBODY) continue;
      limitNs = Math.min(limitNs, Math.max(cpu.nextInstructionNs, clock.nowNs) + 1);
    }
    return limitNs;
  }

  /** Why to stop now, if there is a reason that has not been given before. */
  check(state: SiteState): string | undefined {
    const reasons = [this.caught, this.checkAddresses(state), this.checkNews(state)];
    this.caught = undefined;
    return reasons.find(Boolean);
  }

  private checkAddresses({ cpus }: SiteState): string | undefined {
    let reason;
    const looking: string[] = [];
    for (const each of this.list) {
      if (each.on !== 'address') continue;
      const { name, core, tasks, current, nextInstructionNs } = cpus[each.cpu];
      const [was, is] = [this.words.get(each), core[each.address]];
      this.words.set(each, is);
      if (was !== undefined && was !== is)
        reason ??= `${name}'s word ${hex(each.address)} changed from ${hex(was)} to ${hex(is)}`;
      if (tasks[current]?.pc !== each.address) continue;
      looking[each.cpu] = `${nextInstructionNs} ${each.address}`;
      if (looking[each.cpu] !== this.looked[each.cpu])
        reason ??= `${name}'s ${tasks[current].name} is at ${hex(each.address)}`;
    }
    this.looked = looking;
    return reason;
  }

  private checkNews(state: SiteState): string | undefined {
    const position = `${state.steps} ${state.events}`;
    if (position === this.lookedAt) return undefined;
    this.lookedAt = position;
    const known = this.found;
    this.found = new Map(this.list.flatMap((each) => (each.on === 'new' ? [[each, each.look(state)]] : [])));
    for (const [each, things] of this.found)
      for (const [name, inWords] of things) if (!known.get(each)?.has(name)) return inWords;
    return undefined;
  }
}
