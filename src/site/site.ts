// A running installation: its state, the inputs that change it, and the events that come out.
import type { SiteEvent } from '../hardware/events.js';
import { diagnose } from './diagnosis/diagnose.js';
import type { Finding } from './diagnosis/finding.js';
import { Engine } from './engine.js';
import type { Input } from './inputs.js';
import type { SiteState } from './state.js';

export type Listener = (event: SiteEvent) => void;

/** Roughly how many processor cycles cost the host as much as one step. */
const CYCLES_PER_STEP = 100;

export class Site {
  private engine: Engine;
  private listeners: Listener[] = [];

  constructor(state: SiteState) {
    this.engine = new Engine(state, this.publish);
  }

  /** Only `apply` and `advance` may change it. */
  get state(): SiteState {
    this.engine.processors.catchUp();
    return this.engine.state;
  }

  /** The same, for inner loops: the registers of a program that only polls may be out of date. */
  get live(): SiteState {
    return this.engine.state;
  }

  /** Grows by about one for each half microsecond of the host's time. */
  get effort(): number {
    return this.engine.state.steps + this.engine.processors.cycles / CYCLES_PER_STEP;
  }

  get nowNs(): number {
    return this.engine.clock.nowNs;
  }

  /** Whether anything will happen if the clock is left to run. */
  get pending(): boolean {
    return this.engine.pending;
  }

  /** Whether nothing is left to happen, though programs may be polling. */
  get becalmed(): boolean {
    return this.engine.clock.pending.length === 0 && this.engine.processors.awake === 0;
  }

  /** Returns the function that stops the watching. A listener may look at the site, but not act on it. */
  watch(listener: Listener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => (this.listeners = this.listeners.filter((other) => other !== listener));
  }

  apply(input: Input): void {
    this.engine.apply(input);
  }

  /** Does a little of what is due up to `limitNs`. Returns false once the clock has reached that time. */
  advance(limitNs: number): boolean {
    return this.engine.advance(limitNs);
  }

  /** Replaces the whole state. */
  restore(state: SiteState): void {
    this.engine = new Engine(state, this.publish);
    this.publish({ t: this.nowNs, type: 'jump', cause: 'restore' });
  }

  findings(): Finding[] {
    return diagnose(this.state);
  }

  private readonly publish = (event: SiteEvent): void => {
    for (const listener of this.listeners) listener(event);
  };
}
