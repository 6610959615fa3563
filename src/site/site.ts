// A running installation: its state, the inputs that change it, the events that come out, and its past.
import { Hook } from '../base/hook.js';
import { nextActionNs } from '../hardware/clock.js';
import type { HandshakeEvent } from '../link/events.js';
import { Breakpoints } from './breakpoints.js';
import { copyState, resume } from './checkpoint.js';
import { type Audience, Engine } from './engine.js';
import type { JumpEvent, SiteEvent } from './events.js';
import { History, type JournalEntry } from './history.js';
import type { Input } from './inputs.js';
import type { SiteState } from './state.js';
import { nextOverdueNs } from './watchdogs.js';

export interface Timer {
  atNs: number;
  ring(): void;
}

/** Roughly how many processor cycles take as long to emulate as one step. */
const CYCLES_PER_STEP = 100;
/** Enough to make the cost of a call slight, and well under the effort that a job spends between two yields. */
const MOST_STEPS_AT_ONCE = 250;

const NO_AUDIENCE: Audience = { tell() {}, wantsHandshakes: () => false, tellHandshake() {} };

export class Site {
  /** Absent on a site that will never go back, such as a sweep's. */
  history: History | undefined;
  readonly breakpoints = new Breakpoints();
  /** Why a breakpoint has stopped the clock. It stays stopped until this is taken away. */
  stoppedBy: string | undefined;
  readonly onBreak = new Hook<string>();
  /** Called after every step and every input. A listener may look, but not act. */
  readonly onChange = new Hook();
  /** Told of a journal entry's number just before `step` or `go` replays it. `back` replays in silence. */
  readonly onReplay = new Hook<number>();
  /**
   * How much emulating has been done: one for each step, and one for each CYCLES_PER_STEP cycles that programs run. It
   * stands in for real time, but is the same on every computer.
   */
  effort = 0;
  /** How many inputs and jumps there have been. */
  interventions = 0;
  private engine: Engine;
  private readonly onEvent = new Hook<SiteEvent>();
  private readonly onHandshake = new Hook<HandshakeEvent>();
  /** Earliest first. */
  private timers: readonly Timer[] = [];

  constructor(state: SiteState, { remembers = true } = {}) {
    this.engine = new Engine(state, this.audience);
    this.history = remembers ? new History(state) : undefined;
  }

  /** A site that begins as this one is now, and keeps no history. It is for looking ahead. */
  copy(): Site {
    return new Site(copyState(this.state), { remembers: false });
  }

  /** Only the methods of this class may change it. */
  get state(): SiteState {
    this.engine.processors.catchUp();
    return this.engine.state;
  }

  /** The same, for inner loops: the registers of a program that only polls may be out of date. */
  get quickState(): SiteState {
    return this.engine.state;
  }

  get nowNs(): number {
    return this.engine.clock.nowNs;
  }

  /** After going back: how many moments the old future holds. */
  get momentsAhead(): number {
    return this.history?.ahead(this.quickState) ?? 0;
  }

  /** Whether anything will happen if the clock is left to run. */
  get pending(): boolean {
    return this.engine.pending || this.history?.next !== undefined || this.timers.length > 0;
  }

  /**
   * When the next watchdog runs out if nothing is written, or Infinity. The clock must go on to then, work or no work.
   */
  get nextOverdueNs(): number {
    return nextOverdueNs(this.quickState, this.nowNs);
  }

  /** Whether nothing is left to happen, though programs may be polling. */
  get atRest(): boolean {
    return (
      nextActionNs(this.engine.clock) === Infinity &&
      !this.isComputing &&
      !this.history?.next &&
      this.timers.length === 0
    );
  }

  /** Whether a program may have instructions to run, so that something can happen before the next clock action. */
  get isComputing(): boolean {
    return this.engine.processors.awake !== 0;
  }

  /** Whether `wait` could have stopped here. Otherwise `step` or a breakpoint did, inside an instant. */
  get betweenInstants(): boolean {
    return nextActionNs(this.engine.clock) > this.nowNs && this.engine.lastTrapNs !== this.nowNs;
  }

  /** Returns the function that stops the watching. A listener may look at the site, but not act on it. */
  watch(listener: (event: SiteEvent) => void): () => void {
    const stops = [this.onEvent.add(listener), this.onHandshake.add(listener)];
    return () => stops.forEach((stop) => stop());
  }

  /** The same without the `select`, `handler` and `word` events, which cost next to nothing while nobody wants them. */
  watchWithoutHandshakes(listener: (event: SiteEvent) => void): () => void {
    return this.onEvent.add(listener);
  }

  /** It rings once, when the clock reaches its time, and may then act. Returns the function that cancels it. */
  setTimer(timer: Timer): () => void {
    this.timers = [...this.timers, timer].sort((a, b) => a.atNs - b.atNs);
    return () => (this.timers = this.timers.filter((other) => other !== timer));
  }

  /** If the site has gone back, this starts a new future. */
  apply(input: Input): void {
    this.interventions++;
    this.history?.record(this.quickState, input);
    this.engine.apply(input);
    this.afterChange();
  }

  /** Does a little of what is due up to `limitNs`. Returns false at that time, or when a breakpoint has stopped it. */
  advance(limitNs: number): boolean {
    if (this.stoppedBy !== undefined) return false;
    const { breakpoints } = this;
    const timer = this.timers.at(0);
    let nearerNs = breakpoints.list.length > 0 ? breakpoints.limit(this.state, limitNs) : limitNs;
    if (timer) nearerNs = Math.min(nearerNs, timer.atNs);
    const more = this.move(nearerNs);
    this.afterChange();
    if (more || !timer || this.nowNs < timer.atNs) return more || nearerNs < limitNs;
    this.timers = this.timers.filter((other) => other !== timer);
    timer.ring();
    return true;
  }

  /** The same, many steps at a time where nothing needs to see each. */
  advanceMany(limitNs: number): boolean {
    const { engine } = this;
    if (
      this.onChange.hasListeners ||
      this.timers.length > 0 ||
      this.breakpoints.list.length > 0 ||
      this.history?.next
    )
      return this.advance(limitNs);
    const { cycles } = engine.processors;
    const mostCycles = cycles + MOST_STEPS_AT_ONCE * CYCLES_PER_STEP;
    let steps = 0;
    let more = true;
    while (more && steps++ < MOST_STEPS_AT_ONCE && engine.processors.cycles < mostCycles)
      more = engine.advance(limitNs);
    this.effort += steps + (engine.processors.cycles - cycles) / CYCLES_PER_STEP;
    this.afterChange();
    return more;
  }

  /** Goes on to where `betweenInstants` holds, which after a program's trap is a nanosecond later. */
  finishInstant(): void {
    while (this.advance(this.nowNs));
    const justAfterNs = this.nowNs + 1;
    if (this.engine.lastTrapNs === this.nowNs) while (this.advance(justAfterNs));
  }

  /** Makes the present a place that `back` returns to exactly. */
  markPlace(): void {
    if (!this.history?.next) this.history?.record(this.quickState, null);
  }

  /** In the past: replays what the operator did between this moment and the next. */
  finishMoment(): void {
    while (this.history?.next?.moments === this.quickState.moments) this.move(Infinity);
  }

  /**
   * Goes to the end of an earlier moment. Returns false, at the start of history, if that is further than it reaches.
   */
  back(moments: number): boolean {
    const { history } = this;
    if (!history) return false;
    const target = this.quickState.moments - moments;
    const reachable = target >= history.oldest.moments;
    this.markPlace();
    this.engine = new Engine(resume(history.rewindTowards(target)), NO_AUDIENCE);
    while (this.quickState.moments < target) this.move(Infinity);
    if (reachable) this.finishMoment();
    this.engine.audience = this.audience;
    this.jumped('back');
    return reachable;
  }

  /** Replaces the whole state. History starts again from it. */
  restore(state: SiteState): void {
    this.engine = new Engine(state, this.audience);
    this.history?.beginAt(state, this.effort);
    this.jumped('restore');
  }

  forgetPast(): void {
    this.history?.beginAt(this.state, this.effort);
  }

  private readonly audience: Audience = {
    tell: (event) => {
      if (this.breakpoints.list.length > 0) this.breakpoints.notice(this.quickState, event);
      this.onEvent.call(event);
    },
    wantsHandshakes: () => this.onHandshake.hasListeners || this.breakpoints.list.length > 0,
    tellHandshake: (event) => {
      if (this.breakpoints.list.length > 0) this.breakpoints.notice(this.quickState, event);
      this.onHandshake.call(event);
    },
  };

  private jumped(cause: JumpEvent['cause']): void {
    this.interventions++;
    this.audience.tell({ t: this.nowNs, type: 'jump', cause });
    this.breakpoints.reset(this.state);
    this.stoppedBy = undefined;
  }

  private move(limitNs: number): boolean {
    const { engine, history } = this;
    const { cycles } = engine.processors;
    const next = history?.next;
    const more = history && next ? this.replay(history, next, limitNs) : engine.advance(limitNs);
    this.effort += 1 + (engine.processors.cycles - cycles) / CYCLES_PER_STEP;
    return more;
  }

  /** Moves towards the place of a journal entry, or if already there, passes it. */
  private replay(history: History, { steps, t, input }: JournalEntry, limitNs: number): boolean {
    const { engine } = this;
    // A step that is still to come may be a trap at the entry's own time, which a limit of that time would leave out.
    if (engine.state.steps < steps) return engine.advance(Math.min(limitNs, t + 1));
    if (this.nowNs < t) return engine.advance(Math.min(limitNs, t)) || limitNs >= t;
    if (engine.audience === this.audience) this.onReplay.call(history.passed);
    history.passed++;
    if (input) engine.apply(input);
    return true;
  }

  private afterChange(): void {
    this.onChange.call();
    if (this.history?.isDue(this.effort) && this.engine.lastTrapNs !== this.nowNs)
      this.history.checkpoint(this.state, this.effort);
    const reason = this.breakpoints.list.length > 0 ? this.breakpoints.check(this.state) : undefined;
    if (reason === undefined) return;
    this.stoppedBy = reason;
    this.onBreak.call(reason);
  }
}
