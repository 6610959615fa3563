// What a drill or an instructor has done unseen. It stays unseen when `back` and `step` replay it.
import type { Site } from '../../site/site.js';

const MOST_KEPT = 100_000;

export class Secrets {
  /** While this is set, nobody is told what happens. */
  hushed = false;
  /** The serial numbers of the events that happened then. */
  private readonly serials = new Set<number>();

  constructor(private readonly site: Site) {
    site.history?.onFork.add(() => this.forgetAfter(site.quickState.events));
  }

  /** Whether to keep the event that is being told now from the operator. If so, it is remembered. */
  hideEvent(): boolean {
    const { events } = this.site.quickState;
    if (this.hushed && this.serials.size < MOST_KEPT) this.serials.add(events);
    return this.hushed || this.serials.has(events);
  }

  /** Nobody is told what happens meanwhile. */
  unseen<Result>(work: () => Result): Result {
    const { hushed } = this;
    this.hushed = true;
    try {
      return work();
    } finally {
      this.hushed = hushed;
    }
  }

  forgetAfter(serial: number): void {
    for (const each of this.serials) if (each > serial) this.serials.delete(each);
  }
}
