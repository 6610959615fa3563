// One attempt at a drill, from its set-up until it is graded, at a seat that is given to it.
import { dirname } from 'node:path';
import { finish, type Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { MS } from '../../base/time.js';
import { nextActionNs } from '../../hardware/clock.js';
import { runScript, type Script } from '../../operator/language/interpreter.js';
import { happening } from '../../operator/narration/events.js';
import { planFor } from '../../operator/planning/fork.js';
import { type Origin, Seat } from '../../operator/seat/seat.js';
import type { Help, Session } from '../../operator/session/session.js';
import type { Entered } from '../../operator/session/table-entry.js';
import { adviceLines, troubleLines } from '../../operator/views/trouble.js';
import { inOneLine } from '../../recovery/advice.js';
import { settle } from '../../recovery/awaiting.js';
import { troublesAt } from '../../recovery/report.js';
import type { SiteEvent } from '../../site/events.js';
import type { DeviceAt } from '../../site/routing.js';
import { runMoments, runUntil } from '../../site/running.js';
import { settledCopy } from '../fork.js';
import { Deliveries } from './deliveries.js';
import type { Setting } from './setting.js';
import { type Conduct, type GoalResult, Goals, readEach } from './goals.js';
import { LaterFaults } from './later-faults.js';
import { Referee } from './referee.js';
import { Service } from './service.js';
import { type Happening, Timeline } from './timeline.js';

/** On a busy site, the goals of a version 2 drill are tested no more often than this. */
const OBSERVE_EVERY_NS = 50 * MS;

export class Attempt {
  /** For the drill's own scripts, which may come from anyone. */
  readonly origin: Origin;
  readonly timeline: Timeline;
  readonly referee: Referee;
  readonly service = new Service();
  readonly help = new Set<Help>();
  /** Those of earlier attempts with the same seed count too. */
  earlierHints = 0;
  private hintsTaken = 0;
  private hostKnowsCause = false;
  /** Help is refused. */
  exam = false;
  /** When the operator took over. */
  startNs = 0;
  /** Since when every goal has been met. */
  recoveredNs: number | undefined;
  /** The site has been replaced, so there is nothing left to grade. */
  abandoned = false;
  private readonly deliveries: Deliveries;
  private goals: Goals | undefined;
  private output: DeviceAt | undefined;
  private leftToDo: string | undefined;
  private later: LaterFaults | undefined;

  /** The place in the timeline of the drill's own command, which is a fault if it turns out to act. */
  private striking: Happening | undefined;
  private by: Happening['by'] = 'drill';
  private observed = { nowNs: 0, interventions: -1 };
  /** The drill's own, so that its scripts leave the operator's as it was. */
  private readonly drillSeat: Seat;
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly seat: Seat,
    readonly setting: Setting,
  ) {
    const folder = dirname(setting.drill.file);
    const { session } = seat;
    this.origin = { folder, confinedTo: folder, scripted: true, depth: 0 };
    this.drillSeat = new Seat(session);
    this.timeline = new Timeline(session.site);
    this.referee = new Referee(session);
    this.deliveries = new Deliveries(session.site);
  }

  get session(): Session {
    return this.seat.session;
  }

  get begun(): boolean {
    return this.goals !== undefined;
  }

  get hints(): number {
    return this.earlierHints + this.hintsTaken;
  }

  get enteredAny(): boolean {
    return this.timeline.all.some(({ command }) => command);
  }

  /** The guests who have given a command. */
  get crew(): string[] {
    return [
      ...new Set(
        this.timeline.all.flatMap(({ command }) =>
          command && command.seat !== this.seat ? command.seat.name : [],
        ),
      ),
    ];
  }

  get faultsToCome(): boolean {
    return this.later?.nextNs !== undefined;
  }

  get conduct(): Conduct {
    const own = this.timeline.inForce.filter(({ by }) => by === 'operator');
    const events = own.flatMap(({ event }) => event ?? []);
    return {
      events,
      // LKT's requests are other CPUs', and are counted there.
      workLost: events.reduce(
        (sum, event) => sum + (event.type === 'lost' && event.task !== 'LKT' ? event.requests : 0),
        0,
      ),
      mistakes: own.flatMap(({ command, mistake }) => (mistake ? `${command?.asTyped()}: ${mistake}` : [])),
      deliveries: this.setting.drill.version > 1 ? this.deliveries : undefined,
      leftToDo: this.leftToDo,
    };
  }

  /** Whether a goal has been missed for good. */
  get isSpoiled(): boolean {
    const results = this.results();
    return this.setting.goals.some(
      (goal, at) => ('loseAtMost' in goal || 'judged' in goal || 'undisturbed' in goal) && !results[at].met,
    );
  }

  get cleared(): string[] {
    return [
      ...new Set(
        this.conduct.events.flatMap((event) =>
          event.type === 'cpu' && event.change === 'cleared' ? event.cpu : [],
        ),
      ),
    ];
  }

  /** How many records the drill's own work has put on its output device, if it has one. */
  get records(): number | undefined {
    const { output } = this;
    return (
      output &&
      this.session.site.quickState.cpus[output.cpu].devices[output.unit].medium.position -
        this.deliveries.countByHand(output)
    );
  }

  /** The set-up and the first fault. The site must be fresh. */
  *begin(): Job {
    const { session, setting, listeners } = this;
    const { site } = session;
    const { drill } = setting;
    listeners.push(site.watch((event) => this.deliveries.notice(event, this.by === 'drill')));
    yield* this.asDrill(setting.setup);
    const [first] = setting.faults;
    if (first) {
      const { unit, amount } = first.after;
      yield* this.quietly(unit === 'ns' ? runUntil(site, site.nowNs + amount) : runMoments(site, amount));
    }
    listeners.push(
      site.watch((event) => this.notice(event)),
      session.onCommand.add((command) => this.before(command)),
      session.afterCommand.add((command) => this.after(command)),
    );
    if (first) yield* this.strike(first.script);
    this.seat.selected = this.drillSeat.selected = 0;
    this.goals = new Goals(setting.goals, this.drillSeat, this.origin);
    [this.output] = drill.output
      ? readEach(drill.output, this.drillSeat, this.origin, (args) => args.device())
      : [];
    this.startNs = site.nowNs;
    site.forgetPast();
    session.symptomsOnly = true;
    listeners.push(
      session.onHelp.add((help) => this.beHelped(help)),
      session.onStation.add(() => this.showCause()),
      site.onChange.add(() => this.observeIfDue()),
      site.history?.onFork.add(() => this.timeline.fork()) ?? (() => {}),
    );
    this.by = 'operator';
    this.later = new LaterFaults(site, setting, (script) => this.strikeLater(script));
    this.observe();
  }

  end(): void {
    for (const remove of this.listeners.splice(0)) remove();
    this.drillSeat.leave();
    this.later?.cancel();
    this.session.symptomsOnly = false;
  }

  beHelped(help: Help): void {
    if (this.exam)
      throw new InputError('this is an exam: it allows no hint, plan, recover, demonstration or going back');
    this.help.add(help);
  }

  /** The drill's hints in turn, and after the last of them, the diagnosis. */
  *hint(): Job<string[]> {
    const { hints } = this.setting;
    this.beHelped('hint');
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
    return this.goals?.results(state, this.conduct) ?? [];
  }

  /** Does the costly part of grading: judges what has been done, and asks the plan whether anything is left. */
  *weigh(): Job {
    yield* this.referee.judge();
    this.leftToDo = undefined;
    const asks =
      this.setting.goals.some((goal) => 'recovered' in goal) && !this.abandoned && !this.faultsToCome;
    if (asks && troublesAt(this.session.site).length === 0)
      this.leftToDo = inOneLine(yield* planFor(this.session));
    this.observe();
  }

  /** Whether the goals are met, and would still be once the site had settled. To be asked after `weigh`. */
  isWon(): boolean {
    if (this.recoveredNs === undefined || this.faultsToCome || this.referee.hasCases) return false;
    return this.results(settledCopy(this.session.site).state).every(({ met }) => met);
  }

  /** Lets the remaining faults strike, and the site settle. */
  *settle(): Job {
    const { site } = this.session;
    site.breakpoints.reset(site.state, []);
    while (this.later?.nextNs !== undefined) yield* runUntil(site, this.later.nextNs);
    yield* settle(site);
    yield* this.weigh();
  }

  /** An instructor may know it. That is help only if they then work the machines. */
  private showCause(): void {
    if (this.exam) this.beHelped('plan');
    this.hostKnowsCause = true;
  }

  private before(command: Entered): void {
    if (command.seat === this.drillSeat) return void (this.striking = this.timeline.note({ by: 'drill' }));
    const happening = this.timeline.note({ by: 'operator', command });
    if (this.setting.goals.some((goal) => 'judged' in goal)) this.referee.open(happening);
  }

  private after(command: Entered): void {
    if (command.seat !== this.drillSeat) {
      if (command.acted) this.leftToDo = undefined;
      if (command.acted && command.seat === this.seat && this.hostKnowsCause) this.help.add('plan');
      return this.referee.close();
    }

    if (this.striking && this.setting.drill.version > 1 && command.acted && !command.traits.ordinaryIo)
      this.striking.fault = command.asTyped();
  }

  private notice(event: SiteEvent): void {
    if (event.type !== 'jump') return void (happening(event) && this.timeline.note({ by: this.by, event }));
    if (event.cause === 'restore') {
      this.abandoned = true;
      this.recoveredNs = undefined;
      return this.end();
    }
    this.leftToDo = undefined;
    this.later?.setAlarm();
    this.observe();
  }

  private observeIfDue(): void {
    const { site } = this.session;
    const { drill, goals } = this.setting;
    const busy =
      site.interventions === this.observed.interventions &&
      nextActionNs(site.quickState.clock) < this.observed.nowNs + OBSERVE_EVERY_NS;
    if (!busy || drill.version < 2 || goals.some((goal) => 'once' in goal)) this.observe();
  }

  private observe(): void {
    const { nowNs, interventions, quickState: state } = this.session.site;
    this.observed = { nowNs, interventions };
    this.service.observe(state);
    this.goals?.observe(state, this.conduct);
    this.recoveredNs = this.results().every(({ met }) => met)
      ? Math.min(this.recoveredNs ?? Infinity, nowNs)
      : undefined;
  }

  private strikeLater(script: Script): void {
    try {
      finish(this.strike(script));
    } catch (error) {
      // It may be aimed at a task that the operator's own clear has taken away.
      if (!(error instanceof InputError) || this.setting.drill.version < 2 || this.cleared.length === 0)
        throw error;
    }
  }

  private *strike(script: Script): Job {
    if (this.setting.drill.version < 2)
      this.timeline.note({ by: 'drill', fault: script.lines.filter((line) => line.trim()).join('; ') });
    yield* this.asDrill(script);
  }

  private *asDrill(script: Script): Job {
    const { tickets } = this.session.site.quickState;
    Object.assign(this.drillSeat, { selected: 0, quitting: false });
    yield* this.quietly(runScript(this.drillSeat, script, this.origin));
    this.deliveries.noteScript(tickets);
  }

  /** The operator is not told what the drill does. */
  private *quietly(job: Job<unknown>): Job {
    const { session, by } = this;
    this.by = 'drill';
    try {
      yield* session.secrets.unseenJob(job);
    } finally {
      this.by = by;
    }
  }
}
