// The faults that the host has caused unseen, and those that it has set for later.
import type { Site } from '../../site/site.js';

export interface Injection {
  command: string;
  atNs: number;
}

export class Injections {
  /** The faults that have struck and not been revealed. `entry` is each one's place in the site's journal. */
  struck: (Injection & { entry: number })[] = [];
  /** The faults that are still to strike. */
  due: (Injection & { cancel(): void })[] = [];

  constructor(private readonly site: Site) {
    site.history?.onFork.add((entries) => (this.struck = this.struck.filter(({ entry }) => entry < entries)));
  }

  note(command: string, entry: number): void {
    this.struck.push({ command, atNs: this.site.nowNs, entry });
  }

  schedule(command: string, atNs: number, strike: () => void): void {
    const ring = (): void => {
      this.due = this.due.filter((each) => each !== injection);
      strike();
    };
    const injection = { command, atNs, cancel: this.site.setTimer({ atNs, ring }) };
    this.due.push(injection);
  }

  cancel(): void {
    for (const { cancel } of this.due.splice(0)) cancel();
  }

  forget(): void {
    this.cancel();
    this.struck = [];
  }
}
