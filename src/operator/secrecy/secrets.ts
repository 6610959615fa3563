// What a drill or an instructor has done unseen. It stays unseen when `back` and `step` replay it.
import type { Job } from '../../base/job.js';
import type { Site } from '../../site/site.js';

/** Far more events than any fault causes. The limit only stops an endless set-up from using up the memory. */
const MOST_KEPT = 100_000;

export class Secrets {
  private concealing = false;
  /** The serial numbers of the events that were concealed. */
  private readonly serials = new Set<number>();

  constructor(private readonly site: Site) {
    site.history?.onFork.add(() => this.forgetAfter(site.quickState.events));
  }

  /** Whether what is happening just now is the work of `unseen`, so that nobody is to be told of it. */
  get isConcealing(): boolean {
    return this.concealing;
  }

  /** Whether to keep the event that is being told now from the operator. If so, it is remembered. */
  hideEvent(): boolean {
    const { events } = this.site.quickState;
    if (this.concealing && this.serials.size < MOST_KEPT) this.serials.add(events);
    return this.concealing || this.serials.has(events);
  }

  /** Does the work, and tells nobody what happens in it. */
  unseen<Result>(work: () => Result): Result {
    const { concealing } = this;
    this.concealing = true;
    try {
      return work();
    } finally {
      this.concealing = concealing;
    }
  }

  /** The same for work that takes time. What other seats do between its slices is seen as usual. */
  *unseenJob<Result>(job: Job<Result>): Job<Result> {
    try {
      for (;;) {
        const { done, value } = this.unseen(() => job.next());
        if (done) return value;
        yield;
      }
    } finally {
      this.unseen(() => job.return(undefined as Result));
    }
  }

  /** From now on, a replay shows everything that has happened. */
  forgetAll(): void {
    this.serials.clear();
  }

  private forgetAfter(serial: number): void {
    for (const each of this.serials) if (each > serial) this.serials.delete(each);
  }
}
