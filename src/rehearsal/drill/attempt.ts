// One attempt at a drill, from its set-up to its debrief, on a session that is given to it.
import { dirname } from 'node:path';
import { finish, type Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { planFor } from '../../operator/fork.js';
import { runScript, type Script } from '../../operator/interpreter.js';
import { happening } from '../../operator/narration.js';
import { type Origin, Seat } from '../../operator/seat.js';
import type { Session } from '../../operator/session.js';
import type { Entered } from '../../operator/table-entry.js';
import { adviceLines, troubleLines } from '../../operator/views/trouble.js';
import { settle } from '../../recovery/awaiting.js';
import { troublesAt } from '../../recovery/report.js';
import type { SiteEvent } from '../../site/events.js';
import { runMoments, runUntil } from '../../site/running.js';
import { settledCopy } from '../fork.js';
import type { Setting } from './drill.js';
import { type GoalResult, Goals } from './goals.js';

/** Something for the timeline. `entries` and `events` place it, so that going back can take it away. */
interface Happening {
  t: number;
  entries: number;
  events: number;
  by: 'drill' | 'operator';
  event?: SiteEvent;
  command?: Entered;
  fault?: string;
}

const MOST_HAPPENINGS = 100_000;

export class Attempt {
  /** For the drill's own scripts, which may come from anyone. */
  readonly origin: Origin;
  hintsTaken = 0;
  /** When the operator took over. */
  startNs = 0;
  /** Since when every goal has been met. */
  recoveredNs: number | undefined;
  /** The site has been replaced, so there is nothing left to grade. */
  abandoned = false;
  happenings: Happening[] = [];
  private goals: Goals | undefined;
  private laterFaults: { atNs: number; script: Script }[] = [];
  private by: Happening['by'] = 'drill';
  /** The drill's own, so that its scripts leave the operator's as it was. */
  private readonly drillSeat: Seat;
  private readonly listeners: (() => void)[] = [];
  private nextFault: { atNs: number; cancel(): void } | undefined;

  constructor(
    /** The operator's. */
    readonly seat: Seat,
    readonly setting: Setting,
  ) {
    const folder = dirname(setting.drill.file);
    this.origin = { folder, confinedTo: folder, scripted: true, depth: 0 };
    this.drillSeat = new Seat(seat.session);
  }

  get session(): Session {
    return this.seat.session;
  }

  get begun(): boolean {
    return this.goals !== undefined;
  }

  get faultsToCome(): boolean {
    return this.nextFault !== undefined;
  }

  /** Requests that the operator's aborts and clears threw away. LKT's are other CPUs', and are counted there. */
  get workLost(): number {
    return this.operatorsEvents().reduce(
      (sum, event) => sum + (event.type === 'lost' && event.task !== 'LKT' ? event.requests : 0),
      0,
    );
  }

  get hasLostTooMuch(): boolean {
    return this.setting.goals.some((goal) => 'loseAtMost' in goal && this.workLost > goal.loseAtMost);
  }

  get cleared(): string[] {
    return [
      ...new Set(
        this.operatorsEvents().flatMap((event) =>
          event.type === 'cpu' && event.change === 'cleared' ? event.cpu : [],
        ),
      ),
    ];
  }

  /** Those that acted on the site. Looking and waiting are free. */
  get commands(): string[] {
    return this.happenings.flatMap(({ by, command }) =>
      by === 'operator' && command?.acted ? command.asTyped() : [],
    );
  }

  /** The set-up and the first fault. The site must be fresh. */
  *begin(): Job {
    const { session, setting } = this;
    const { site } = session;
    yield* this.asDrill(setting.setup);
    const [first, ...later] = setting.faults;
    if (first) {
      const { unit, amount } = first.after;
      yield* this.quietly(unit === 'ns' ? runUntil(site, site.nowNs + amount) : runMoments(site, amount));
    }
    this.listeners.push(site.watch((event) => this.notice(event)));
    if (first) yield* this.strike(first.script);
    this.seat.selected = 0;
    this.goals = new Goals(setting.goals, this.seat, this.origin);
    let atNs = (this.startNs = site.nowNs);
    this.laterFaults = later.map(({ after, script }) => ({
      atNs: (atNs += Math.max(1, after.amount)),
      script,
    }));
    site.forgetPast();
    session.symptomsOnly = true;
    this.listeners.push(
      session.onCommand.add((command) => command.seat !== this.drillSeat && this.note({ command })),
      session.onAdvice.add(() => this.hintsTaken++),
      site.onChange.add(() => this.observe()),
    );
    this.by = 'operator';
    this.setAlarm();
    this.observe();
  }

  end(): void {
    for (const remove of this.listeners.splice(0)) remove();
    this.drillSeat.leave();
    this.nextFault?.cancel();
    this.nextFault = undefined;
    this.session.symptomsOnly = false;
  }

  /** The drill's hints in turn, and after the last of them, the diagnosis. */
  *hint(): Job<string[]> {
    const { hints } = this.setting;
    const next = hints[this.hintsTaken++];
    if (next !== undefined) return [`Hint ${this.hintsTaken} of ${hints.length}: ${next.trim()}`];
    return [
      ...troubleLines(troublesAt(this.session.site), false),
      ...adviceLines(yield* planFor(this.session)),
    ];
  }

  results(state = this.session.site.quickState): GoalResult[] {
    if (this.abandoned)
      return this.setting.goals.map(({ say }) => ({ goal: say, met: false, found: 'the site was replaced' }));
    return this.goals?.results(state, this.workLost) ?? [];
  }

  /** Whether the goals are met, and would still be once the site had settled. */
  isWon(): boolean {
    if (this.recoveredNs === undefined || this.faultsToCome) return false;
    return this.results(settledCopy(this.session.site).state).every(({ met }) => met);
  }

  /** Lets the remaining faults strike, and the site settle. */
  *settle(): Job {
    const { site } = this.session;
    site.breakpoints.reset(site.state, []);
    while (this.nextFault) yield* runUntil(site, this.nextFault.atNs);
    yield* settle(site);
  }

  private operatorsEvents(): SiteEvent[] {
    return this.happenings.flatMap(({ by, event }) => (by === 'operator' && event ? event : []));
  }

  private note(what: Partial<Happening>): void {
    const { nowNs, quickState: state, history } = this.session.site;
    if (this.happenings.length < MOST_HAPPENINGS)
      this.happenings.push({
        t: nowNs,
        entries: history?.passed ?? 0,
        events: state.events,
        by: this.by,
        ...what,
      });
  }

  private notice(event: SiteEvent): void {
    if (event.type !== 'jump') return happening(event) && this.note({ event });
    if (event.cause === 'restore') {
      this.abandoned = true;
      this.recoveredNs = undefined;
      return this.end();
    }
    const { quickState: state, history } = this.session.site;
    this.happenings = this.happenings.filter((each) =>
      each.command ? each.entries < (history?.passed ?? 0) : each.events <= state.events,
    );
    this.setAlarm();
    this.observe();
  }

  private observe(): void {
    const { site } = this.session;
    this.goals?.observe(site.quickState);
    this.recoveredNs = this.results().every(({ met }) => met)
      ? Math.min(this.recoveredNs ?? Infinity, site.nowNs)
      : undefined;
  }

  private setAlarm(): void {
    const { site } = this.session;
    const next = this.laterFaults.find(({ atNs }) => atNs > site.nowNs);
    this.nextFault?.cancel();
    this.nextFault = next && {
      atNs: next.atNs,
      cancel: site.setAlarm({
        atNs: next.atNs,
        ring: () => {
          this.setAlarm();
          // While the past is being replayed, the fault is in the journal.
          if (site.history?.next) return;
          finish(this.strike(next.script));
          const { file, firstLine: line } = next.script;
          if (site.nowNs !== next.atNs)
            throw new InputError({
              file,
              line,
              message: 'a later fault may take no time: leave out waits, and add quick',
            });
        },
      }),
    };
  }

  private *strike(script: Script): Job {
    this.note({ by: 'drill', fault: script.lines.filter((line) => line.trim()).join('; ') });
    yield* this.asDrill(script);
  }

  private asDrill(script: Script): Job {
    Object.assign(this.drillSeat, { selected: 0, quitting: false });
    return this.quietly(runScript(this.drillSeat, script, this.origin));
  }

  /** The operator is not told what the drill does. */
  private *quietly(job: Job<unknown>): Job {
    const { session, by } = this;
    [session.hushed, this.by] = [true, 'drill'];
    try {
      yield* job;
    } finally {
      [session.hushed, this.by] = [false, by];
    }
  }
}
