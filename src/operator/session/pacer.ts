// Runs the virtual clock against the wall clock, in slices short enough to keep keys prompt. With nothing to do
// it sets no timer at all.
import { Hook } from '../../base/hook.js';
import type { Job } from '../../base/job.js';
import { collect, type Problem } from '../../base/problem.js';
import { MS, SECOND } from '../../base/time.js';
import { nextActionNs } from '../../hardware/clock.js';
import { CLOCK_LIMIT_NS } from '../../hardware/timing.js';
import type { Site } from '../../site/site.js';
import type { Guest } from './guest.js';

/** A key waits for the end of a slice, so slices are kept far shorter than anyone can notice. */
const SLICE_MS = 1;
/** Reading the wall clock is costly, so it is read only after this much work, which is a twentieth of a slice. */
const EFFORT_PER_GLANCE = 200;
/** While nobody types, the clock wakes three times a second. That keeps the time moving and the console cheap. */
const LONGEST_NAP_MS = 333;
/**
 * At full speed over a sleeping site, the clock advances no further than this between looks at the keyboard. It was
 * chosen by judgement: a longer leap would use up the clock sooner on a site where nothing happens.
 */
const LONGEST_LEAP_NS = 10 * SECOND;
/**
 * For this long after a key, and in slow motion, the pacer wakes as each clock action falls due. At other times it
 * takes its longest naps, and then does all that has fallen due.
 */
const ATTENTIVE_MS = 1000;
/** While someone is watching, a nap is no longer than a frame, and not so short that timers take up the processor. */
const SHORTEST_NAP_MS = 4;
const ATTENTIVE_NAP_MS = 40;
/** The clock makes up for a missed nap or two. It does not try to make up for more, as after a suspend. */
const MOST_LAG_MS = 600;
/** After about a tenth of a second, one seat's commands give way to the next seat's. */
const SLICES_PER_TURN = 100;

/** The speed that the clock really keeps is measured over this long, which takes in several naps. */
const SAMPLE_MS = 1000;

export class Pacer {
  /**
   * Commands and chores that take time. They run at full speed, and the free-running clock waits for them. The owners
   * take turns, and each owner's jobs run oldest first.
   */
  private jobs: { job: Job; owner: object; chore?: string }[] = [];
  private pausing: 'no' | 'by the host' | 'otherwise' = 'no';
  /** A fast speed that a guest has set falls to 1 at this time, which is as far as that guest may move the clock. */
  hurriesUntilNs = Infinity;
  /** Virtual time over wall time. Infinity is as fast as possible. */
  speed = 1;
  /** Whoever is holding the clock still, such as a console whose briefing is being read. */
  readonly holders = new Set<object>();
  /** Each says whether someone is waiting for a set time to pass, which it must even on a site that has no work. */
  readonly timekeepers = new Set<() => boolean>();
  /** Told after each slice of work. */
  readonly onTick = new Hook();
  private cancelTick: (() => void) | undefined;
  private lastMs: number | undefined;
  /** Virtual time that the wall clock has paid for and the site has not yet run. */
  private owedNs = 0;
  /** The wall time and the virtual time that have passed together, since the speed was last measured. */
  private sample = { ms: 0, ns: 0 };
  private measured = { asked: 1, achieved: 1 };
  private stopped = false;
  private slices = 0;
  private attentiveUntilMs = 0;

  constructor(
    private readonly site: Site,
    /** Reports the bad input that running the clock can meet, in a drill's later fault. */
    private readonly complain: (problems: Problem[]) => void,
  ) {}

  /** Neither `paused` nor `speed` affects the host's scripts, which always run at full speed. */
  get paused(): boolean {
    return this.pausing !== 'no';
  }

  set paused(paused: boolean) {
    if (paused !== this.paused) this.pausing = paused ? 'otherwise' : 'no';
  }

  get isPausedByHost(): boolean {
    return this.pausing === 'by the host';
  }

  /** Pauses the clock at a seat's request, and remembers if that seat was the host's. */
  pauseFor({ guest }: { guest?: Guest }): void {
    if (guest) this.paused = true;
    else this.pausing = 'by the host';
  }

  /** Whether a job is running: anyone's, or this owner's. */
  isBusy(owner?: object): boolean {
    return this.jobs.some((each) => each.owner === (owner ?? each.owner));
  }

  /** The owners of the jobs that are commands. */
  get commanders(): object[] {
    return this.jobs.flatMap(({ owner, chore }) => (chore ? [] : owner));
  }

  /** What the job in hand is doing, if it is a chore. */
  get chore(): string | undefined {
    return this.jobs[0]?.chore;
  }

  /** Whether anything would come of letting time pass. Even on a site with no work, a watchdog may yet run out. */
  get isClockNeeded(): boolean {
    return (
      this.site.pending ||
      this.site.nextOverdueNs < Infinity ||
      [...this.timekeepers].some((isWaiting) => isWaiting())
    );
  }

  /** Whether the virtual clock has run as far as it can. */
  get isAtLimit(): boolean {
    return this.site.nowNs >= CLOCK_LIMIT_NS;
  }

  get running(): boolean {
    const { paused, site } = this;
    return !paused && this.holders.size === 0 && !site.stoppedBy && this.isClockNeeded && !this.isAtLimit;
  }

  /** The speed that the clock has lately kept. It is less than `speed` when the site is too busy for the computer. */
  get achievedSpeed(): number {
    return this.measured.asked === this.speed ? this.measured.achieved : this.speed;
  }

  /** The speed in force. When programs only poll there is nothing to hurry towards, so "max" is then real time. */
  private get pace(): number {
    const { speed, site } = this;
    return speed === Infinity && site.atRest && site.nextOverdueNs === Infinity ? 1 : speed;
  }

  /**
   * Does the first slice of a job at once, so that a short one ends before the next key is read. A job that is nobody's
   * command, such as grading, is a chore, and says in `chore` what it is doing.
   */
  start(job: Job, owner: object, chore?: string): void {
    this.jobs.push({ job, owner, chore });
    if (this.jobs.length === 1) this.work(performance.now() + SLICE_MS);
  }

  cancelJobs(owner?: object): void {
    const cancelled = this.jobs.filter((each) => each.owner === (owner ?? each.owner));
    this.jobs = this.jobs.filter((each) => !cancelled.includes(each));
    for (const { job } of cancelled) job.return();
  }

  /** Whether the clock is stopped or slow enough for a person to follow a handshake. */
  get isWatchedClosely(): boolean {
    return this.paused || this.speed < 1;
  }

  get isAttentive(): boolean {
    return this.speed < 1 || performance.now() < this.attentiveUntilMs;
  }

  /** Someone has just done something, and is watching for the result. */
  attend(): void {
    this.attentiveUntilMs = performance.now() + ATTENTIVE_MS;
    this.wake();
  }

  /** To be called whenever there may be something new to do. */
  wake(): void {
    this.cancelTick?.();
    this.cancelTick = undefined;
    if (this.stopped || this.jobs.length > 0 || !this.running) {
      this.lastMs = undefined;
      this.owedNs = 0;
    } else this.lastMs ??= performance.now();
    if (this.stopped || (this.jobs.length === 0 && !this.running)) return;

    const { pace: speed, site } = this;
    if (this.jobs.length > 0 || speed === Infinity || this.owedNs >= 1) {
      const immediate = setImmediate(this.tick);
      this.cancelTick = () => clearImmediate(immediate);
      return;
    }
    const dueMs =
      (Math.min(nextActionNs(site.quickState.clock), site.history?.next?.t ?? Infinity) - site.nowNs) /
      MS /
      speed;
    const napMs = this.isAttentive
      ? Math.max(SHORTEST_NAP_MS, Math.min(ATTENTIVE_NAP_MS, dueMs))
      : LONGEST_NAP_MS;
    const timer = setTimeout(this.tick, Math.max(0, napMs - (performance.now() - (this.lastMs ?? 0))));
    this.cancelTick = () => clearTimeout(timer);
  }

  stop(): void {
    this.stopped = true;
    this.cancelJobs();
    this.wake();
  }

  private readonly tick = (): void => {
    const nowMs = performance.now();
    if (this.jobs.length > 0) this.work(nowMs + SLICE_MS);
    else if (this.running) {
      const problems: Problem[] = [];
      collect(problems, {}, () => this.runClock(nowMs));
      this.complain(problems);
    }
    this.onTick.call();
    this.wake();
  };

  private work(untilMs: number): void {
    while (this.jobs.length > 0 && performance.now() < untilMs) {
      const [first] = this.jobs;
      if (!first.job.next().done) continue;
      this.jobs = this.jobs.filter((each) => each !== first);
      this.slices = 0;
    }
    if (++this.slices % SLICES_PER_TURN > 0) return;
    // The seat that has had its turn goes to the back of the queue.
    const owner = this.jobs[0]?.owner;
    this.jobs.sort((a, b) => Number(a.owner === owner) - Number(b.owner === owner));
  }

  private runClock(nowMs: number): void {
    if (this.site.nowNs >= this.hurriesUntilNs) this.speed = Math.min(this.speed, 1);
    const { pace: speed, site } = this;
    const elapsedMs = nowMs - (this.lastMs ?? nowMs);
    const paidNs = elapsedMs * MS * speed;
    const owedNs = speed === Infinity ? Infinity : Math.min(this.owedNs + paidNs, MOST_LAG_MS * MS * speed);
    const startNs = site.nowNs;
    const targetNs = Math.min(startNs + Math.min(Math.floor(owedNs), LONGEST_LEAP_NS), CLOCK_LIMIT_NS);
    this.lastMs = nowMs;
    for (let { effort } = site; this.running && site.advance(targetNs);) {
      if (site.effort - effort < EFFORT_PER_GLANCE) continue;
      if (performance.now() > nowMs + SLICE_MS) break;
      effort = site.effort;
    }
    // Operator input comes between instants, never inside one.
    site.finishInstant();
    // Time that is still owed will be made up, so only time that has been written off counts against the clock.
    this.measure(elapsedMs, speed === Infinity ? site.nowNs - startNs : owedNs - this.owedNs);
    this.owedNs = speed === Infinity ? 0 : owedNs - (site.nowNs - startNs);
  }

  private measure(ms: number, ns: number): void {
    if (this.measured.asked !== this.speed) {
      this.measured = { asked: this.speed, achieved: this.speed };
      this.sample = { ms: 0, ns: 0 };
    }
    this.sample.ms += ms;
    this.sample.ns += ns;
    if (this.sample.ms < SAMPLE_MS) return;
    this.measured.achieved = this.sample.ns / MS / this.sample.ms;
    this.sample = { ms: 0, ns: 0 };
  }
}
