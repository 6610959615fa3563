// Tells the operator of the programs' failed I/O: each failure once, and from then on as a count.
import { duration, SECOND } from '../../base/time.js';
import type { CompleteEvent } from '../../max/events.js';
import type { SiteEvent } from '../../site/events.js';
import { hasFailed, whatFailed } from '../../site/failure.js';
import type { Output } from './output.js';

/** A program can make up file names without end. Beyond a handful of kinds, its failures are counted together. */
const KINDS_PER_TASK = 8;
/** A failure that comes back after a quiet minute is news again. */
const QUIET_NS = 60 * SECOND;

interface Tally {
  what: string;
  times: number;
  /** The count that the operator last heard. */
  told: number;
  lastNs: number;
}

export class Failures {
  /** By CPU and task, then by kind of failure. */
  private readonly tallies = new Map<string, Map<string, Tally>>();

  constructor(
    private readonly output: Output,
    private readonly describe: (event: CompleteEvent) => string,
  ) {}

  notice(event: SiteEvent): void {
    if (event.type === 'complete') {
      // LKT's requests stand for other CPUs', and are reported there.
      if (hasFailed(event) && !event.by && event.task !== 'LKT') this.count(event);
    } else if (event.type === 'task' && event.change !== 'aborting')
      this.close(event.t, event.cpu, event.task);
    else if (event.type === 'cpu' && event.change === 'cleared') this.close(event.t, event.cpu);
    else if (event.type === 'jump') this.tallies.clear();
  }

  /** A failure is described when it is news. Otherwise only its count is told, at 10, 100, 1000 and so on. */
  private count(event: CompleteEvent): void {
    const { t, cpu, task, service, file, status, refusal } = event;
    const kinds = this.tallies.get(`${cpu} ${task}`) ?? new Map<string, Tally>();
    this.tallies.set(`${cpu} ${task}`, kinds);
    const own = `${service} ${file} ${status} ${refusal}`;
    const kind = kinds.has(own) || kinds.size < KINDS_PER_TASK ? own : '';
    const what = kind ? whatFailed(event) : `${task}'s other I/O`;
    const tally = kinds.get(kind) ?? { what, times: 0, told: 0, lastNs: -Infinity };
    kinds.set(kind, tally);
    const isNews = t - tally.lastNs > QUIET_NS;
    tally.times++;
    tally.lastNs = t;
    if (isNews) {
      const words = this.describe(event);
      this.output(`${cpu}: ${words}${tally.times > 1 ? ` (${tally.times} times now)` : ''}`, 'warn');
      tally.told = tally.times;
    } else if (Number.isInteger(Math.log10(tally.times))) this.tell(t, cpu, tally);
  }

  /** A count that is given long after the failures must not read as if they had only just happened. */
  private tell(nowNs: number, cpu: string, tally: Tally): void {
    const age =
      nowNs - tally.lastNs >= SECOND ? `, the last of them ${duration(nowNs - tally.lastNs)} ago` : '';
    if (tally.times > tally.told)
      this.output(`${cpu}: ${tally.what} has failed ${tally.times} times${age}`, 'warn');
    tally.told = tally.times;
  }

  /** Gives the final counts of one task, or of a whole CPU. */
  private close(nowNs: number, cpu: string, task?: string): void {
    for (const [owner, kinds] of this.tallies) {
      if (task ? owner !== `${cpu} ${task}` : !owner.startsWith(`${cpu} `)) continue;
      for (const tally of kinds.values()) this.tell(nowNs, cpu, tally);
      this.tallies.delete(owner);
    }
  }
}
