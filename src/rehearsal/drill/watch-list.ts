// The programs that a drill wants kept going: those that its own scripts left with a watchdog. Nothing that the
// operator does takes one off the list, or gives it more time.
import { isSameTask, type ProgramName } from '../../recovery/program-name.js';
import type { Site } from '../../site/site.js';
import { watchedPrograms } from '../../site/watchdogs.js';

export interface WatchedProgram extends ProgramName {
  /** Its watchdog's time. */
  timeNs: number;
}

export class WatchList {
  /** The list as the operator took over, and after each later fault. The earlier ones are for going back. */
  private lists: { fromNs: number; programs: WatchedProgram[] }[] = [];

  constructor(private readonly site: Site) {}

  get programs(): WatchedProgram[] {
    return this.lists.findLast(({ fromNs }) => fromNs <= this.site.nowNs)?.programs ?? [];
  }

  get longestWatchdogNs(): number {
    return Math.max(0, ...this.programs.map(({ timeNs }) => timeNs));
  }

  /** To be called as the operator takes over. */
  begin(): void {
    this.lists = [{ fromNs: 0, programs: this.onSite() }];
  }

  /** Strikes a later fault, which may itself add a watched program or dismiss one. */
  follow(strike: () => void): void {
    const { nowNs } = this.site;
    this.lists = this.lists.filter(({ fromNs }) => fromNs < nowNs);
    const before = this.onSite();
    strike();
    const after = this.onSite();
    const lacking = (list: WatchedProgram[], other: WatchedProgram[]): WatchedProgram[] =>
      list.filter((one) => !other.some((each) => isSameTask(each, one) && each.timeNs === one.timeNs));
    const added = lacking(after, before);
    const changed = [...lacking(before, after), ...added];
    const kept = this.programs.filter((one) => !changed.some((each) => isSameTask(each, one)));
    this.lists.push({ fromNs: nowNs, programs: [...kept, ...added] });
  }

  private onSite(): WatchedProgram[] {
    return watchedPrograms(this.site.quickState).map(({ cpu, known }) => ({
      cpu: cpu.name,
      task: known.task,
      timeNs: known.watchdog.timeNs,
    }));
  }
}
