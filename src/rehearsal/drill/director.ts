// Runs a drill's own side of an attempt: its set-up, its first fault, and the faults that strike later. The operator is
// told of none of it. The score is kept by the Attempt, which the director tells what the drill has done.
import { dirname, parse } from 'node:path';
import { finish, type Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import { Checklist } from '../../operator/checklist/checklist.js';
import { runScript, type Script } from '../../operator/language/interpreter.js';
import { Seat } from '../../operator/seat/seat.js';
import type { Session } from '../../operator/session/session.js';
import { settle } from '../../recovery/awaiting.js';
import type { SiteEvent } from '../../site/events.js';
import { runMoments, runUntil } from '../../site/running.js';
import { Attempt, type DrillSide } from './attempt.js';
import { originOf } from './drill.js';
import { LaterFaults } from './later-faults.js';
import type { Setting } from './setting.js';

export class Director implements DrillSide {
  readonly attempt: Attempt;
  readonly seat: Seat;
  isActing = false;
  private readonly session: Session;
  private later: LaterFaults | undefined;
  private stopWatching: (() => void) | undefined;

  constructor(
    operatorSeat: Seat,
    private readonly setting: Setting,
  ) {
    this.session = operatorSeat.session;
    this.seat = new Seat(this.session);
    this.attempt = new Attempt(operatorSeat, setting, this);
  }

  get faultsToCome(): boolean {
    return this.later?.nextNs !== undefined;
  }

  /**
   * Runs the set-up and the first fault on a fresh site, and hands it to the operator. Testing the goals as time
   * passes is costly, so a play that will not be graded can do without it.
   */
  *begin({ graded = true } = {}): Job {
    const { session, setting, attempt } = this;
    const { site } = session;
    const [firstFault] = setting.faults;
    attempt.watchDeliveries();
    yield* this.run(setting.setup);
    if (firstFault) {
      const { unit, amount } = firstFault.after;
      yield* this.asDrill(unit === 'ns' ? runUntil(site, site.nowNs + amount) : runMoments(site, amount));
    }
    attempt.startTimeline();
    this.stopWatching = site.watchWithoutHandshakes((event) => this.followJump(event));
    if (firstFault) yield* this.strike(firstFault.script);
    attempt.seat.selected = this.seat.selected = 0;
    if (graded && setting.procedure) this.handOut(setting.procedure);
    attempt.readGoals();
    site.forgetPast();
    session.inDrill = true;
    this.later = new LaterFaults(site, setting, (script) => this.strikeLater(script));
    if (graded) attempt.startScoring();
  }

  /** Lets the remaining faults strike and the site settle, and consults the plan. */
  *playOut(): Job {
    const { site } = this.session;
    site.breakpoints.reset(site.state, []);
    while (this.later?.nextNs !== undefined) yield* runUntil(site, this.later.nextNs);
    yield* settle(site);
    if (this.attempt.keepsWorkGoing) yield* this.letProgramsRetry();
    yield* this.attempt.consultPlan();
  }

  end(): void {
    this.attempt.stopWatching();
    this.attempt.procedure?.withdraw();
    this.stopWatching?.();
    this.seat.leave();
    this.later?.cancel();
    this.session.inDrill = false;
  }

  /** A program counts as failing until its next good request, which may not be due until after the site has settled. */
  private *letProgramsRetry(): Job {
    const { attempt, session } = this;
    const { site } = session;
    const endNs = site.nowNs + attempt.watchList.longestWatchdogNs;
    const awaitsOnlyRetries = (): boolean => {
      const troubles = attempt.troubles();
      return troubles.length > 0 && troubles.every(({ kind }) => kind === 'requests-failing');
    };
    while (site.nowNs < endNs && awaitsOnlyRetries()) yield* runUntil(site, site.nowNs + SECOND);
  }

  private handOut(script: Script): void {
    const { attempt, setting } = this;
    const origin = { ...originOf(setting.drill), folder: dirname(script.file) };
    attempt.procedure = Checklist.ofScript(parse(script.file).name, script, attempt.seat, origin);
    attempt.procedure.handOut();
  }

  /** The site jumps when the operator goes back, and when it is replaced, which ends the drill. */
  private followJump(event: SiteEvent): void {
    if (event.type !== 'jump') return;
    if (event.cause === 'restore') {
      this.attempt.abandon();
      this.end();
    } else {
      this.later?.scheduleNext();
      this.attempt.noteGoingBack();
    }
  }

  private strikeLater(script: Script): void {
    try {
      this.attempt.watchList.follow(() => finish(this.strike(script)));
    } catch (error) {
      // It may be aimed at a task that the operator's own clear has taken away.
      const mayMiss = this.setting.drill.rules.laterFaultsMayMiss && this.attempt.conduct.cleared.length > 0;
      if (!(error instanceof InputError && mayMiss)) throw error;
    }
  }

  private *strike(script: Script): Job {
    this.attempt.noteFault(script);
    yield* this.run(script);
  }

  private *run(script: Script): Job {
    const { seat, setting } = this;
    seat.selected = 0;
    seat.quitting = false;
    yield* this.asDrill(
      this.attempt.deliveries.followScript(runScript(seat, script, originOf(setting.drill))),
    );
  }

  /** Does a job unseen, and as the drill's doing. What other seats do between its slices is seen, and is their own. */
  private asDrill(job: Job<unknown>): Job {
    return this.session.secrets.unseenJob(this.actingInEachSlice(job));
  }

  private *actingInEachSlice(job: Job<unknown>): Job {
    try {
      this.isActing = true;
      for (const pause of job) {
        this.isActing = false;
        yield pause;
        this.isActing = true;
      }
    } finally {
      this.isActing = false;
    }
  }
}
