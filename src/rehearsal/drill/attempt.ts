// The score of one attempt at a drill: what was done, what it cost, what help was taken, and which goals are met.
// It only watches the site. The drill's own scripts and faults are run by the Director.
import type { Job } from '../../base/job.js';
import { MS } from '../../base/time.js';
import { nextActionNs } from '../../hardware/clock.js';
import type { DmpEvent } from '../../hardware/events.js';
import type { Checklist } from '../../operator/checklist/checklist.js';
import type { Script } from '../../operator/language/interpreter.js';
import { happening } from '../../operator/narration/events.js';
import { planFor } from '../../operator/planning/fork.js';
import type { Seat } from '../../operator/seat/seat.js';
import type { Session } from '../../operator/session/session.js';
import type { Entered } from '../../operator/session/table-entry.js';
import { inOneLine } from '../../recovery/advice.js';
import { AllClear } from '../../recovery/all-clear.js';
import type { Trouble } from '../../recovery/finding.js';
import { troublesWithoutSilences, troublesOf } from '../../recovery/outages.js';
import { FOR_A_RELAPSE } from '../../recovery/plan/budgets.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { discardState } from '../../site/checkpoint.js';
import type { SiteEvent } from '../../site/events.js';
import type { DeviceAt } from '../../site/routing.js';
import type { SiteState } from '../../site/state.js';
import { makeSettledCopy } from '../settled-copy.js';
import { type Conduct, conductReader } from './conduct.js';
import { Deliveries } from './deliveries.js';
import { Downtime } from './downtime.js';
import { originOf } from './drill.js';
import { type Evidence, type GoalResult, Goals, readEach } from './goals.js';
import { HelpTaken } from './help-taken.js';
import { hadNothingToMend, lookBefore, partInCureOf, type SiteBefore } from './mending.js';
import { OutputLog } from './output-log.js';
import { Referee } from './referee.js';
import type { Setting } from './setting.js';
import { Timeline, type TimelineEntry } from './timeline.js';
import { WatchList } from './watch-list.js';
import type { WorkVerdict } from './work-verdict.js';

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

/** A drill that judges its programs' output has this goal besides its own. */
const KEEP_GOING = 'Keep the programs writing, and miss no more than you must';

export class Attempt {
  readonly timeline: Timeline;
  readonly referee: Referee;
  readonly deliveries: Deliveries;
  readonly output: OutputLog;
  readonly watchList: WatchList;
  readonly downtime = new Downtime();
  readonly help = new HelpTaken();
  /** When the operator took over. */
  startNs = 0;
  /** When a fault last struck. */
  latestFaultNs = 0;
  /** Since when every goal has been met. */
  recoveredNs: number | undefined;
  /** The site has been replaced, so there is nothing left to grade. */
  abandoned = false;
  /** The verdict on the work, if that has been judged since anyone last acted. */
  work: WorkVerdict | undefined;
  /** The device whose records the drill counts, if it has one. */
  outputDevice: DeviceAt | undefined;
  /** The checklist that the drill has handed out. */
  procedure: Checklist | undefined;

  private readonly allClear: AllClear;
  private readonly scoresEveryStep: boolean;
  private goals: Goals | undefined;
  /** What the plan would still do, if it has been asked since the operator last acted. */
  private leftToDo: string | undefined;
  /** The `siteVersion` at which the goals were last found to stay met once the site had settled. */
  private settlesWellAt: string | undefined;
  /** The operator's command that is taking effect. */
  private current: { entry: TimelineEntry; before: SiteBefore } | undefined;
  /** The keys of the troubles that there had been before the latest command, whoever gave it. */
  private troubleKeysBefore = new Set<string>();
  /** The blocks that have crossed a link since the goals were last tested. */
  private blocks: DmpEvent[] = [];
  /** The entry for the drill's latest command, which becomes a fault if the command turns out to act. */
  private drillsEntry: TimelineEntry | undefined;
  private readonly readConduct: () => Conduct;
  private lastScored = { nowNs: 0, interventions: -1 };
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly seat: Seat,
    readonly setting: Setting,
    private readonly drillSide: DrillSide,
  ) {
    const { session } = seat;
    // A "once" goal may hold for only one step, and one with "over" must see each block arrive.
    this.scoresEveryStep =
      !setting.drill.rules.testsGoalsAtIntervals || setting.goals.some((goal) => 'once' in goal || goal.over);
    this.timeline = new Timeline(session.site);
    this.readConduct = conductReader(this.timeline, this.countsGuesses);
    this.allClear = new AllClear(session.site, (site) => this.troubles(site.quickState).length > 0);
    this.watchList = new WatchList(session.site);
    this.referee = new Referee(session, this.timeline, setting.drill.rules, this.watchList);
    this.deliveries = new Deliveries(session.site, setting.drill.rules);
    this.output = new OutputLog(session.site);
  }

  get session(): Session {
    return this.seat.session;
  }

  /** Whether the operator has taken over. */
  get begun(): boolean {
    return this.goals !== undefined;
  }

  get faultsToCome(): boolean {
    return this.drillSide.faultsToCome;
  }

  /** Whether each abort and clear is judged against the plan. */
  get isJudged(): boolean {
    return this.setting.goals.some((goal) => 'judged' in goal);
  }

  /** Whether the drill has programs with watchdogs, and is judged by what they write. */
  get keepsWorkGoing(): boolean {
    return this.setting.drill.rules.judgesOutput && this.watchList.programs.length > 0;
  }

  get countsGuesses(): boolean {
    return this.setting.drill.rules.countsGuesses && this.isJudged;
  }

  /** It changes whenever the site does, so grading that takes time can tell that it has been overtaken. */
  get siteVersion(): string {
    const { interventions, nowNs } = this.session.site;
    return `${interventions} ${nowNs}`;
  }

  get conduct(): Conduct {
    return this.readConduct();
  }

  /** Whether a goal has been missed in a way that only going back can mend. */
  get isSpoiled(): boolean {
    if (this.work?.isSpoiled) return true;
    const results = this.results();
    return this.setting.goals.some(
      (goal, at) => ('loseAtMost' in goal || 'judged' in goal || 'undisturbed' in goal) && !results[at].met,
    );
  }

  /** The first stage of beginning. It comes before the set-up, whose requests carry the records that are due. */
  watchDeliveries(): void {
    this.deliveries.claimDecksPrograms();
    if (this.setting.drill.rules.judgesOutput) this.listeners.push(this.output.watch());
    this.listeners.push(
      this.session.site.watchWithoutHandshakes((event) =>
        this.deliveries.notice(event, this.drillSide.isActing),
      ),
    );
  }

  /** The second stage. The timeline leaves out the set-up, and starts with the first fault. */
  startTimeline(): void {
    const { session } = this;
    this.listeners.push(
      session.site.watchWithoutHandshakes((event) => this.noteEvent(event)),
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
    if (drill.output) [this.outputDevice] = readEach(drill.output, seat, origin, (args) => args.device());
    this.watchList.begin();
    this.startNs = this.session.site.nowNs;
  }

  /** The last stage. From here on, help is counted and the goals are tested as the site changes. */
  startScoring(): void {
    const { session, listeners } = this;
    const { site } = session;
    listeners.push(
      session.onHelp.add((help) => this.help.count(help)),
      session.onStation.add(() => this.help.noteCauseShown()),
      site.onChange.add(() => this.scoreIfDue()),
    );
    if (site.history)
      listeners.push(
        site.history.onFork.add(() => this.timeline.abandonFuture()),
        site.history.onFork.add(() => this.deliveries.abandonFuture()),
      );
    this.score();
  }

  stopWatching(): void {
    for (const remove of this.listeners.splice(0)) remove();
  }

  /** To be called just before one of the drill's faults strikes. */
  noteFault({ lines }: Script): void {
    this.work = undefined;
    if (lines.length > 0) this.latestFaultNs = this.session.site.nowNs;
    if (!this.setting.drill.rules.showsFaultsByCommand)
      this.timeline.note({ by: 'drill', fault: lines.filter((line) => line.trim()).join('; ') });
  }

  noteGoingBack(): void {
    this.leftToDo = this.work = undefined;
    this.score();
  }

  abandon(): void {
    this.abandoned = true;
    this.recoveredNs = undefined;
  }

  /** What is wrong with the site, as far as the drill's rules take notice. */
  troubles(state: SiteState = this.session.site.quickState): Trouble[] {
    return this.setting.drill.rules.watchdogsRaiseAlarms ? troublesOf(state) : troublesWithoutSilences(state);
  }

  /**
   * The recovery plan. Where the drill's rules take no notice of watchdogs, it is a brief plan, which takes none
   * either.
   */
  plan(): Job<Plan> {
    return planFor(
      this.session,
      this.setting.drill.rules.watchdogsRaiseAlarms ? undefined : FOR_A_RELAPSE.limitNs,
    );
  }

  results(state = this.session.site.quickState): GoalResult[] {
    if (this.abandoned)
      return this.setting.goals.map(({ say }) => ({ goal: say, met: false, found: 'the site was replaced' }));
    const results = this.goals?.results(state, this.evidence, this.troubles(state)) ?? [];
    if (!this.keepsWorkGoing) return results;
    const found = this.work ? this.work.failings.join('; ') : 'it is judged at the end';
    return [...results, { goal: KEEP_GOING, met: !found, ...(found && { found }) }];
  }

  /** Does the costly part of grading: judges each abort and clear, and asks the plan whether anything is left to do. */
  *consultPlan(): Job {
    yield* this.referee.judge();
    this.leftToDo = undefined;
    const needsEmptyPlan =
      this.setting.goals.some((goal) => 'recovered' in goal) && !this.abandoned && !this.faultsToCome;
    if (needsEmptyPlan && this.troubles().length === 0) this.leftToDo = inOneLine(yield* this.plan());
    this.score();
    if (this.recoveredNs === undefined || this.faultsToCome) return;
    const { siteVersion } = this;
    const { state } = yield* makeSettledCopy(this.session.site);
    if (this.goals?.results(state, this.evidence, this.troubles(state)).every(({ met }) => met))
      this.settlesWellAt = siteVersion;
    discardState(state);
  }

  /**
   * Whether the goals are met, and would still be once the site had settled. To be asked after `consultPlan` and
   * `reviewWork`.
   */
  isWon(): boolean {
    if (this.recoveredNs === undefined || this.faultsToCome || this.referee.hasCases) return false;
    return this.settlesWellAt === this.siteVersion && this.results().every(({ met }) => met);
  }

  private get evidence(): Evidence {
    const { deliveries, leftToDo, setting } = this;
    return {
      conduct: this.conduct,
      deliveries: setting.drill.rules.discountsRecordsByHand ? deliveries : undefined,
      leftToDo,
    };
  }

  private beforeCommand(command: Entered): void {
    this.troubleKeysBefore = this.downtime.keys;
    if (command.seat === this.drillSide.seat) {
      this.drillsEntry = this.timeline.note({ by: 'drill' });
      return;
    }
    this.help.checkAllowed(command);
    const entry = this.timeline.note({ by: 'operator', command });
    if (this.isJudged) this.referee.beforeCommand(entry);
    if (this.countsGuesses) this.current = { entry, before: lookBefore(this.session, command) };
  }

  private afterCommand(command: Entered): void {
    const isOperatorsStop = command.seat !== this.drillSide.seat && partInCureOf(command) === 'stops';
    this.downtime.noteCommand(this.troubleKeysBefore, isOperatorsStop, () => this.troubles());
    if (command.seat === this.drillSide.seat) {
      const isFault = command.acted && !command.traits.ordinaryIo;
      if (isFault && this.drillsEntry && this.setting.drill.rules.showsFaultsByCommand)
        this.drillsEntry.fault = command.asTyped();
      return;
    }
    const { current } = this;
    // To do as the drill's own procedure says is no guess, even where the step finds nothing to mend.
    if (current?.entry.command === command && !this.procedure?.hasCalledFor(command))
      this.timeline.amend(current.entry, {
        hadNothingToMend: hadNothingToMend(this.session, command, current.before),
      });
    if (command.acted) this.leftToDo = this.work = undefined;
    if (command.acted && command.seat === this.seat) this.help.noteHostActed();
    this.referee.afterCommand();
  }

  private noteEvent(event: SiteEvent): void {
    if (event.type === 'dmp' && this.begun && this.setting.goals.some(({ over }) => over))
      this.blocks.push(event);
    if (event.type !== 'jump' && happening(event))
      this.timeline.note({ by: this.drillSide.isActing ? 'drill' : 'operator', event });
  }

  private scoreIfDue(): void {
    const { site } = this.session;
    // Nobody has acted, and there will be another change, and so another chance, before the interval is up.
    const canWait =
      site.interventions === this.lastScored.interventions &&
      nextActionNs(site.quickState.clock) < this.lastScored.nowNs + GOAL_INTERVAL_NS;
    if (this.scoresEveryStep || !canWait) this.score();
  }

  /** Brings the downtime, the "once" goals and the time of recovery up to the present. */
  private score(): void {
    const { nowNs, interventions, quickState: state } = this.session.site;
    const { evidence, goals } = this;
    const troubles = this.troubles(state);
    this.lastScored = { nowNs, interventions };
    const now = { t: nowNs, entries: this.timeline.length };
    this.downtime.observe(now, troubles, this.drillSide.isActing);
    this.downtime.noteAllClear(now, () => this.allClear.willLast());
    goals?.observe(state, evidence, this.blocks.splice(0));
    const results = this.abandoned ? this.results() : (goals?.results(state, evidence, troubles) ?? []);
    this.recoveredNs = results.every(({ met }) => met)
      ? Math.min(this.recoveredNs ?? Infinity, nowNs)
      : undefined;
  }
}
