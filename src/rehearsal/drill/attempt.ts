// The score of one attempt at a drill: what was done, what it cost, what help was taken, and which goals are met.
// It only watches the site. The drill's own scripts and faults are run by the Director.
import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { MS } from '../../base/time.js';
import { nextActionNs } from '../../hardware/clock.js';
import type { Script } from '../../operator/language/interpreter.js';
import { happening } from '../../operator/narration/events.js';
import { planFor } from '../../operator/planning/fork.js';
import type { Seat } from '../../operator/seat/seat.js';
import type { Help, Session } from '../../operator/session/session.js';
import type { Entered } from '../../operator/session/table-entry.js';
import { inOneLine } from '../../recovery/advice.js';
import { troublesOf } from '../../recovery/outages.js';
import { troublesAt } from '../../recovery/report.js';
import type { SiteEvent } from '../../site/events.js';
import type { DeviceAt } from '../../site/routing.js';
import { settledCopy } from '../settled-copy.js';
import { Deliveries } from './deliveries.js';
import { Downtime } from './downtime.js';
import { originOf } from './drill.js';
import { type Conduct, type GoalResult, Goals, readEach } from './goals.js';
import { Referee } from './referee.js';
import type { Setting } from './setting.js';
import { Timeline, type TimelineEntry } from './timeline.js';

/**
 * Testing the goals means diagnosing the whole site, which costs far more than a step of it does. This is short beside
 * any time that a person takes to recover. It shows in the times of a debrief, so changing it needs a new rule.
 */
const GOAL_INTERVAL_NS = 50 * MS;

/** What the score needs to know of whoever runs the drill's own scripts. */
export interface DrillSide {
  /** The seat from which they are run, so that they leave the operator's as it was. */
  readonly seat: Seat;
  /** Whether what is happening just now is the drill's doing. */
  readonly isActing: boolean;
  readonly faultsToCome: boolean;
}

export class Attempt {
  readonly timeline: Timeline;
  readonly referee: Referee;
  readonly deliveries: Deliveries;
  readonly downtime = new Downtime();
  readonly help = new Set<Help>();
  hintsTaken = 0;
  /** Hints that were taken in earlier attempts with the same seed count too. */
  earlierHints = 0;
  /** In an exam, all help is refused. */
  exam = false;
  /** When the operator took over. */
  startNs = 0;
  /** Since when every goal has been met. */
  recoveredNs: number | undefined;
  /** The site has been replaced, so there is nothing left to grade. */
  abandoned = false;

  private goals: Goals | undefined;
  private output: DeviceAt | undefined;
  /** What the plan would still do, if it has been asked since the operator last acted. */
  private leftToDo: string | undefined;
  private hostKnowsCause = false;
  /** The entry for the drill's latest command, which becomes a fault if the command turns out to act. */
  private drillsEntry: TimelineEntry | undefined;
  private lastScored = { nowNs: 0, interventions: -1 };
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly seat: Seat,
    readonly setting: Setting,
    private readonly drillSide: DrillSide,
  ) {
    const { session } = seat;
    this.timeline = new Timeline(session.site);
    this.referee = new Referee(session);
    this.deliveries = new Deliveries(session.site);
  }

  get session(): Session {
    return this.seat.session;
  }

  /** Whether the operator has taken over. */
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
    const names = this.timeline.all.flatMap(({ command }) =>
      command && command.seat !== this.seat ? command.seat.name : [],
    );
    return [...new Set(names)];
  }

  get faultsToCome(): boolean {
    return this.drillSide.faultsToCome;
  }

  /** Whether each abort and clear is judged against the plan. */
  get isJudged(): boolean {
    return this.setting.goals.some((goal) => 'judged' in goal);
  }

  get conduct(): Conduct {
    const acts = this.timeline.operatorsActs;
    const events = acts.flatMap(({ event }) => event ?? []);
    return {
      events,
      // LKT's requests are other CPUs', and are counted there.
      workLost: events.reduce(
        (sum, event) => sum + (event.type === 'lost' && event.task !== 'LKT' ? event.requests : 0),
        0,
      ),
      mistakes: acts.flatMap(({ command, mistake }) => (mistake ? `${command?.asTyped()}: ${mistake}` : [])),
      deliveries: this.setting.drill.rules.discountsRecordsByHand ? this.deliveries : undefined,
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

  /** The CPUs that the operator has cleared. */
  get cleared(): string[] {
    const cpus = this.conduct.events.flatMap((event) =>
      event.type === 'cpu' && event.change === 'cleared' ? event.cpu : [],
    );
    return [...new Set(cpus)];
  }

  /** How many records the drill's own work has put on its output device, if it has one. */
  get records(): number | undefined {
    const { output } = this;
    if (!output) return undefined;
    const { medium } = this.session.site.quickState.cpus[output.cpu].devices[output.unit];
    return medium.position - this.deliveries.countByHand(output);
  }

  /** The first stage of beginning. It comes before the set-up, whose requests carry the records that are due. */
  watchDeliveries(): void {
    this.listeners.push(
      this.session.site.watch((event) => this.deliveries.notice(event, this.drillSide.isActing)),
    );
  }

  /** The second stage. The timeline leaves out the set-up, and starts with the first fault. */
  startTimeline(): void {
    const { session } = this;
    this.listeners.push(
      session.site.watch((event) => this.noteEvent(event)),
      session.onCommand.add((command) => this.beforeCommand(command)),
      session.afterCommand.add((command) => this.afterCommand(command)),
    );
  }

  /**
   * The third stage, as the operator takes over. The goals are read only now, since they may name what the set-up
   * made.
   */
  readGoals(): void {
    const { drill, goals } = this.setting;
    const { seat } = this.drillSide;
    const origin = originOf(drill);
    this.goals = new Goals(goals, seat, origin);
    if (drill.output) [this.output] = readEach(drill.output, seat, origin, (args) => args.device());
    this.startNs = this.session.site.nowNs;
  }

  /** The last stage. From here on, help is counted and the goals are tested as the site changes. */
  startScoring(): void {
    const { session, listeners } = this;
    const { site } = session;
    listeners.push(
      session.onHelp.add((help) => this.countHelp(help)),
      session.onStation.add(() => this.noteCauseShown()),
      site.onChange.add(() => this.scoreIfDue()),
    );
    if (site.history) listeners.push(site.history.onFork.add(() => this.timeline.abandonFuture()));
    this.score();
  }

  stopWatching(): void {
    for (const remove of this.listeners.splice(0)) remove();
  }

  /** To be called just before one of the drill's faults strikes. */
  noteFault({ lines }: Script): void {
    if (!this.setting.drill.rules.showsFaultsByCommand)
      this.timeline.note({ by: 'drill', fault: lines.filter((line) => line.trim()).join('; ') });
  }

  noteGoingBack(): void {
    this.leftToDo = undefined;
    this.score();
  }

  abandon(): void {
    this.abandoned = true;
    this.recoveredNs = undefined;
  }

  /** To be called before help is given. In an exam it throws, so that none is. */
  countHelp(help: Help): void {
    if (this.exam)
      throw new InputError('this is an exam: it allows no hint, plan, recover, demonstration or going back');
    this.help.add(help);
  }

  results(state = this.session.site.quickState): GoalResult[] {
    if (this.abandoned)
      return this.setting.goals.map(({ say }) => ({ goal: say, met: false, found: 'the site was replaced' }));
    return this.goals?.results(state, this.conduct) ?? [];
  }

  /** Does the costly part of grading: judges each abort and clear, and asks the plan whether anything is left to do. */
  *consultPlan(): Job {
    yield* this.referee.judge();
    this.leftToDo = undefined;
    const needsEmptyPlan =
      this.setting.goals.some((goal) => 'recovered' in goal) && !this.abandoned && !this.faultsToCome;
    if (needsEmptyPlan && troublesAt(this.session.site).length === 0)
      this.leftToDo = inOneLine(yield* planFor(this.session));
    this.score();
  }

  /** Whether the goals are met, and would still be once the site had settled. To be asked after `consultPlan`. */
  isWon(): boolean {
    if (this.recoveredNs === undefined || this.faultsToCome || this.referee.hasCases) return false;
    return this.results(settledCopy(this.session.site).state).every(({ met }) => met);
  }

  /** An instructor may know the cause. That counts as help only if they then work the machines themselves. */
  private noteCauseShown(): void {
    if (this.exam) this.countHelp('plan');
    this.hostKnowsCause = true;
  }

  private beforeCommand(command: Entered): void {
    if (command.seat === this.drillSide.seat) {
      this.drillsEntry = this.timeline.note({ by: 'drill' });
      return;
    }
    const entry = this.timeline.note({ by: 'operator', command });
    if (this.isJudged) this.referee.beforeCommand(entry);
  }

  private afterCommand(command: Entered): void {
    if (command.seat === this.drillSide.seat) {
      const isFault = command.acted && !command.traits.ordinaryIo;
      if (isFault && this.drillsEntry && this.setting.drill.rules.showsFaultsByCommand)
        this.drillsEntry.fault = command.asTyped();
      return;
    }
    if (command.acted) this.leftToDo = undefined;
    if (command.acted && command.seat === this.seat && this.hostKnowsCause) this.help.add('plan');
    this.referee.afterCommand();
  }

  private noteEvent(event: SiteEvent): void {
    if (event.type !== 'jump' && happening(event))
      this.timeline.note({ by: this.drillSide.isActing ? 'drill' : 'operator', event });
  }

  private scoreIfDue(): void {
    const { site } = this.session;
    const { drill, goals } = this.setting;
    // Nobody has acted, and there will be another change, and so another chance, before the interval is up.
    const canWait =
      site.interventions === this.lastScored.interventions &&
      nextActionNs(site.quickState.clock) < this.lastScored.nowNs + GOAL_INTERVAL_NS;
    // A "once" goal may hold for only one step.
    if (canWait && drill.rules.testsGoalsAtIntervals && !goals.some((goal) => 'once' in goal)) return;
    this.score();
  }

  /** Brings the downtime, the "once" goals and the time of recovery up to the present. */
  private score(): void {
    const { nowNs, interventions, quickState: state } = this.session.site;
    const { conduct, goals } = this;
    const troubles = troublesOf(state);
    this.lastScored = { nowNs, interventions };
    this.downtime.observe(nowNs, troubles);
    goals?.observe(state, conduct);
    const results = this.abandoned ? this.results() : (goals?.results(state, conduct, troubles) ?? []);
    this.recoveredNs = results.every(({ met }) => met)
      ? Math.min(this.recoveredNs ?? Infinity, nowNs)
      : undefined;
  }
}
