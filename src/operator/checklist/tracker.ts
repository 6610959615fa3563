// Keeps the place in a procedure. It watches every command at the site, whoever gives it and however, and writes in
// the ledger whether that was a step, a part of one, or a departure.
import { finish, type Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import type { Args } from '../language/args.js';
import type { Effect } from '../language/command.js';
import type { Seat } from '../seat/seat.js';
import type { Session } from '../session/session.js';
import type { Entered } from '../session/table-entry.js';
import { type Deeds, deedsOf } from './deeds.js';
import type { Ledger, Standing, When } from './ledger.js';
import { type Allowance, newAllowance, type Place } from './place.js';
import { PlanPlace } from './plan-place.js';

/** What the tracker asks of the checklist that is being followed. */
interface Followed {
  /** Makes the plan again, if it needs that. */
  refresh(): Job;
  onLastStep(): void;
}

export class Tracker {
  /** The commands that did a step, or a part of one. */
  readonly calledFor = new WeakSet<Entered>();
  /** A command that does the current step is under way. */
  isTakingStep = false;
  /** That command is running just now, so any other command is one that it has given. */
  private isInsideStep = false;
  /** How many commands are in the middle of taking effect. Checks wait until the site is whole again. */
  private effectsUnderWay = 0;
  /** How many times the site has been replaced. */
  private replacements = 0;
  /** The command that `next` is issuing. */
  issued: Args | undefined;
  /** The deeds of the current step as it was reached, since the screen and the clock ask for them often. */
  private known: { standing: Standing; deeds: Deeds } | undefined;

  constructor(
    private readonly session: Session,
    private readonly ledger: Ledger,
    private readonly followed: Followed,
  ) {}

  private get place(): Place {
    return this.ledger.standing.place;
  }

  /** What the current step does. */
  get deeds(): Deeds {
    const { standing } = this.ledger;
    if (this.known?.standing !== standing) this.known = { standing, deeds: this.deedsNow() };
    return this.known.deeds;
  }

  /**
   * The new site has a clock of its own, so a wait that is current can no longer tick itself off. It must be issued.
   */
  noteReplacement(): void {
    this.ledger.add({
      ...this.ledger.standing,
      partsDone: [],
      sinceNs: Infinity,
      isOutdated: this.place instanceof PlanPlace,
    });
    this.ledger.settle();
    this.replacements++;
  }

  private deedsNow(): Deeds {
    const { step } = this.place;
    return step && !step.obstacle ? deedsOf(this.session, step.read) : { all: [], needed: [], owners: [] };
  }

  /** Marks the current step, and moves on to the next. */
  passStep(mark: 'done' | 'skipped', seat: Seat | undefined, allowance: Allowance, when?: When): void {
    const { place, isOutdated } = this.ledger.standing;
    if (!place.step) return;
    const { text, instructions } = place.step;
    const after = place.onward(allowance);
    this.ledger.add(
      { place: after, sinceNs: this.session.site.nowNs, partsDone: [], isOutdated },
      { text, instructions, mark, by: seat && this.nameOf(seat) },
      when,
    );
    if (!after.step) this.followed.onLastStep();
  }

  private nameOf({ name }: Seat): string | undefined {
    return this.session.guests.size > 0 || name ? name || 'host' : undefined;
  }

  /**
   * Ticks off the current step for as long as that is a check which holds, or a wait whose time has passed. It does
   * nothing while the past is being replayed, since the ledger then moves the place.
   */
  tickChecks(): void {
    const { site, secrets } = this.session;
    if (this.isTakingStep || this.effectsUnderWay > 0 || secrets.isConcealing || site.history?.next) return;
    const allowance = newAllowance();
    while (this.place.step && this.place.ticksItself) {
      const { holds, waitsNs = Infinity } = this.deeds;
      if (!holds?.() && site.nowNs - this.ledger.standing.sinceNs < waitsNs) return;
      this.passStep('done', undefined, allowance);
    }
  }

  /** Lets a command take effect, and weighs it against the current step. */
  watch(command: Args, effect: Effect): Job | void {
    const { site, secrets } = this.session;
    const { traits, seat } = command;
    if (command === this.issued && traits.worksChecklist)
      throw new InputError(`"${command.verb}" cannot be a step of a checklist`);
    if (this.isInsideStep || traits.worksChecklist || traits.steers) return effect();
    if (secrets.isConcealing) {
      const { interventions } = site;
      const job = effect();
      if (this.place instanceof PlanPlace && site.interventions !== interventions)
        this.ledger.add({ ...this.ledger.standing, isOutdated: true });
      return job;
    }
    const isIssued = command === this.issued;
    // A console makes the plan again between keys. A script leaves no such time, so for a script it is made here.
    if (!isIssued && !seat.screen && traits.delayable) finish(this.followed.refresh());
    const given = deedsOf(this.session, (own) => command.again(own));
    // A `cpu` step is also done by any command that is addressed to that CPU.
    if (!isIssued && given.selects === undefined && this.deeds.selects === command.cpu.index) {
      this.passStep('done', seat, newAllowance());
      this.tickChecks();
    }
    const wanted = this.isTakingStep ? undefined : this.deedsNow();
    // What a step needs may have changed since it was reached.
    if (wanted) this.known = { standing: this.ledger.standing, deeds: wanted };
    const isStep = isIssued || given.all.some((deed) => wanted?.all.includes(deed));
    if (isStep && wanted) return this.takeStep(command, effect, given, wanted, isIssued);
    const job = this.withChecksHeld(effect);
    this.note(command, given);
    this.tickChecks();
    return job ? this.thenChecking(job) : undefined;
  }

  private withChecksHeld(effect: Effect): Job | void {
    this.effectsUnderWay++;
    try {
      return effect();
    } finally {
      this.effectsUnderWay--;
      this.known = undefined;
    }
  }

  private *thenChecking(job: Job): Job {
    yield* job;
    this.tickChecks();
  }

  /**
   * Enters a command that was no step, or did more than its step asked for. During a replay, a command that only looks
   * is not entered, since a new entry would drop the ledger's future.
   */
  private note(command: Args, given: Deeds): void {
    const { acted, traits, seat } = command;
    const isIncidental = traits.notReplayed || given.holds || given.selects !== undefined;
    if (!acted && (isIncidental || traits.notEchoed || this.session.site.history?.next)) return;
    const standing = { ...this.ledger.standing, partsDone: this.partsLeftBy(given) };
    const text = command.asTyped();
    // On a shared site, or after a Tab, the reader cannot know which panel a command was typed on.
    const [[owner] = []] = given.owners;
    const needsPrefix = owner === command.cpu.name && command.cpu.index > 0 && !command.showsCpu(owner);
    this.ledger.add(acted && this.place instanceof PlanPlace ? { ...standing, isOutdated: true } : standing, {
      text: needsPrefix ? `${owner}: ${text}` : text,
      instructions: [],
      mark: acted ? 'added' : 'noted',
      by: this.nameOf(seat),
    });
  }

  /** The parts of the current step that are still done after this command. */
  private partsLeftBy({ spoils }: Deeds): string[] {
    return this.ledger.standing.partsDone.filter((deed) => !spoils?.(deed));
  }

  /**
   * A step counts once its command has ended well. One that has acted counts in any case, or it would be done twice.
   */
  private takeStep(
    command: Args,
    effect: Effect,
    given: Deeds,
    wanted: Deeds,
    isIssued: boolean,
  ): Job | void {
    const { site } = this.session;
    const inside = <Result>(work: () => Result): Result => {
      this.isInsideStep = true;
      try {
        return work();
      } finally {
        this.isInsideStep = false;
      }
    };
    const { place, replacements } = this;
    /** When the command acted. It may then wait for its request, but only going back before this undoes the step. */
    let actedAt: When | undefined;
    const end = (endedWell: boolean): void => {
      this.isTakingStep = false;
      if ((endedWell || command.acted) && this.place === place)
        this.credit(command, given, isIssued ? [] : wanted.needed, actedAt);
      // No going back undoes a step that replaced the site.
      if (this.replacements > replacements) this.ledger.settle();
      this.tickChecks();
    };
    function* rest(job: Job): Job {
      let endedWell = false;
      try {
        while (!inside(() => job.next()).done) yield;
        endedWell = !site.stoppedBy;
      } finally {
        inside(() => job.return());
        end(endedWell);
      }
    }
    // A procedure that itself goes back must not lose its own place.
    if (command.traits.goesBack) this.ledger.settle();
    this.calledFor.add(command);
    this.isTakingStep = true;
    let job;
    try {
      job = inside(effect);
      if (command.acted) actedAt = this.ledger.now;
    } catch (error) {
      end(false);
      throw error;
    }
    return job ? rest(job) : end(true);
  }

  /** A command may do a part of the current step, all of it, or the steps after it as well. */
  private credit(command: Args, given: Deeds, needed: readonly string[], when?: When): void {
    const { ledger } = this;
    // With a place of its own in the site's journal, a step that applied no input is undone by `back` like any other.
    if (!command.acted) this.session.site.markPlace();
    let beyondSteps = given.needed;
    let offered = given.all;
    for (let left = needed; ; left = this.deeds.needed) {
      const { all } = this.deeds;
      const partsDone = [...this.partsLeftBy(given), ...offered.filter((deed) => all.includes(deed))];
      offered = offered.filter((deed) => !all.includes(deed));
      beyondSteps = beyondSteps.filter((deed) => !all.includes(deed));
      if (!left.every((deed) => partsDone.includes(deed))) {
        ledger.add({ ...ledger.standing, partsDone });
        break;
      }
      this.passStep('done', command.seat, newAllowance(), when);
      if (!beyondSteps.some((deed) => this.deeds.all.includes(deed))) break;
    }
    if (beyondSteps.length > 0 && command.acted && command !== this.issued) this.note(command, given);
  }
}
