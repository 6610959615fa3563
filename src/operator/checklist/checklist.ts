// A procedure that is being followed: opening and closing it, issuing or skipping its steps, and keeping a plan fresh.
import type { Job } from '../../base/job.js';
import { InputError, listOf } from '../../base/problem.js';
import { keyOfAll } from '../../recovery/finding.js';
import { troublesAt } from '../../recovery/outages.js';
import type { Args } from '../language/args.js';
import type { Switch } from '../language/invocation.js';
import type { Effect } from '../language/command.js';
import { readLine, runArgs, type Script } from '../language/interpreter.js';
import type { Tone } from '../narration/output.js';
import { planFor } from '../planning/fork.js';
import type { Origin, Seat } from '../seat/seat.js';
import type { Session } from '../session/session.js';
import type { Entered } from '../session/table-entry.js';
import type { Deeds } from './deeds.js';
import { Ledger, type MarkedItem } from './ledger.js';
import { type ChecklistStep, newAllowance, type Place } from './place.js';
import { PlanPlace } from './plan-place.js';
import { startOfScript } from './script-place.js';
import { Tracker } from './tracker.js';

/** How what was done differs from the procedure. */
export interface Departures {
  skipped: string[];
  added: string[];
  /** The current step, and those after it that lie in no block which is still to be entered. */
  notReached: string[];
}

const shown = new WeakMap<Session, Checklist>();
const handedOut = new WeakMap<Session, Checklist>();

/** The checklist that the crew has open. */
export function checklistOf(session: Session): Checklist | undefined {
  return shown.get(session);
}

/** The checklist that a drill has handed out. It keeps its place even while it is closed. */
export function handedOutChecklist(session: Session): Checklist | undefined {
  return handedOut.get(session);
}

export class Checklist {
  private readonly session: Session;
  private readonly ledger: Ledger;
  private readonly tracker: Tracker;
  private readonly listeners: (() => void)[];
  /** For the plan: the troubles and the time for which it was made, and whether a step of it has been skipped. */
  private planned = { troubles: '', nowNs: 0, hasSkip: false };

  private constructor(
    readonly title: string,
    readonly opener: Seat,
    start: (say: (text: string) => void) => Place,
  ) {
    const session = (this.session = opener.session);
    const { site } = session;
    let isOpening = true;
    const place = start((text) => (isOpening ? session.announce(text) : this.announce(text)));
    isOpening = false;
    if (place.step?.obstacle && !place.step.steers)
      throw place.step.blame(new InputError(place.step.obstacle));
    this.ledger = new Ledger(site, { place, sinceNs: site.nowNs, partsDone: [] });
    this.tracker = new Tracker(session, this.ledger, {
      refresh: () => this.refresh(),
      onLastStep: () => this.noteLastStep(),
    });
    const watcher = (command: Entered, effect: Effect): Job | void =>
      this.tracker.watch(command as Args, effect);
    const timekeeper = (): boolean => this.isTimingAWait;
    session.watchers.add(watcher);
    session.pacer.timekeepers.add(timekeeper);
    this.listeners = [
      () => session.pacer.timekeepers.delete(timekeeper),
      () => session.watchers.delete(watcher),
      session.onReplaced.add(() => this.tracker.noteReplacement()),
      site.onChange.add(() => site.betweenInstants && this.tracker.tickChecks()),
      ...(site.history ? [site.history.onFork.add(() => this.ledger.dropFuture())] : []),
    ];
  }

  /** `cpu` is the index of the CPU that the script's lines address unless they name another. */
  static ofScript(title: string, script: Script, opener: Seat, origin: Origin, cpu = 0): Checklist {
    return new Checklist(title, opener, (say) =>
      startOfScript(script, { opener, origin, cpu, say }, newAllowance()),
    );
  }

  static *ofPlan(opener: Seat, origin: Origin): Job<Checklist> {
    const { site } = opener.session;
    const { interventions } = site;
    const plan = yield* planFor(opener.session);
    const checklist = new Checklist('the recovery plan', opener, () => new PlanPlace(plan, origin));
    checklist.notePlanned(site.interventions !== interventions);
    return checklist;
  }

  get place(): Place {
    return this.ledger.standing.place;
  }

  get items(): MarkedItem[] {
    return this.ledger.items;
  }

  get isPlan(): boolean {
    return this.place instanceof PlanPlace;
  }

  /** What the current step does. */
  get deeds(): Deeds {
    return this.tracker.deeds;
  }

  /** For a step that works a switch on several CPUs: the switches that are left, once some have been worked. */
  private get switchesLeft(): Switch[] {
    const { partsDone } = this.ledger.standing;
    const left = partsDone.length > 0 ? this.deeds.needed.filter((deed) => !partsDone.includes(deed)) : [];
    return left.flatMap((deed) => this.deeds.switches?.get(deed) ?? []);
  }

  /** The switches that are left, as the one command that works them, such as `clear MONTY`. */
  get remainder(): string | undefined {
    const left = this.switchesLeft;
    return left.length > 0 ? [left[0].verb, ...left.map(({ cpu }) => cpu)].join(' ') : undefined;
  }

  /** The groups of CPUs, as in `Deeds.owners`, to which the rest of the current step belongs. */
  get owners(): string[][] {
    const left = this.switchesLeft;
    return this.deeds.owners.filter(
      (group) => left.length === 0 || left.some(({ cpu }) => group.includes(cpu)),
    );
  }

  get departures(): Departures {
    const { items, place } = this;
    const marked = (wanted: MarkedItem['mark']): string[] =>
      items.filter(({ mark }) => mark === wanted).map(({ text, by }) => (by ? `${text} (${by})` : text));
    const left = place.step ? [place.step, ...place.toCome()] : [];
    return {
      skipped: marked('skipped'),
      added: marked('added'),
      notReached: left.filter(({ depth, steers }) => !depth && !steers).map(({ text }) => text),
    };
  }

  /** Whether the current step is a wait that ticks itself off once its time has passed. */
  private get isTimingAWait(): boolean {
    const { place, sinceNs } = this.ledger.standing;
    return place.ticksItself && sinceNs < Infinity && this.deeds.waitsNs !== undefined;
  }

  /** Whether the plan that is shown is not the one for the site as it is. A plan that is being followed is kept. */
  get needsNewPlan(): boolean {
    const { place, isOutdated, partsDone } = this.ledger.standing;
    if (!(place instanceof PlanPlace) || this.tracker.isTakingStep || this.session.site.history?.next)
      return false;
    const isUnderWay = place.step !== undefined && (place.index > 0 || partsDone.length > 0);
    if (isOutdated || isUnderWay) return isOutdated ?? false;
    const troubles = this.keyOfTroubles();
    return troubles !== this.planned.troubles && (troubles !== '' || place.step !== undefined);
  }

  /** The plan is kept from the guests while the host keeps a fault from them. */
  isVisibleTo(seat: Seat): boolean {
    return !this.isPlan || seat.mayAskForPlan;
  }

  /** Whether this command did a step, or a part of one. */
  hasCalledFor(command: Entered): boolean {
    return this.tracker.calledFor.has(command);
  }

  /** Puts it before the crew, in place of any other. */
  open(): void {
    if (checklistOf(this.session) !== this) checklistOf(this.session)?.close();
    shown.set(this.session, this);
    this.tracker.tickChecks();
  }

  handOut(): void {
    handedOut.set(this.session, this);
    this.open();
  }

  close(): void {
    if (checklistOf(this.session) === this) shown.delete(this.session);
    if (handedOutChecklist(this.session) !== this) for (const remove of this.listeners.splice(0)) remove();
  }

  /** Closes it for good, even if it was handed out. */
  withdraw(): void {
    if (handedOutChecklist(this.session) === this) handedOut.delete(this.session);
    this.close();
  }

  /** Makes the plan again, if it needs that. */
  *refresh(needed = this.needsNewPlan): Job {
    const { session, ledger } = this;
    const { standing } = ledger;
    if (!needed || !(standing.place instanceof PlanPlace)) return;
    const { interventions } = session.site;
    const plan = yield* planFor(session);
    if (ledger.standing.place !== standing.place) return;
    ledger.add({ place: standing.place.replacedBy(plan), sinceNs: session.site.nowNs, partsDone: [] });
    this.notePlanned(session.site.interventions !== interventions);
  }

  /** Issues the current step as this seat's command. A step that is refused, or a check that fails, stays current. */
  *next(seat: Seat): Job {
    this.refuseIfBusy();
    const { place: before, isOutdated, partsDone } = this.ledger.standing;
    // A plan is timed from when it was made, so one that has not been begun is made for this very moment.
    const isUnbegun = before instanceof PlanPlace && before.index === 0 && partsDone.length === 0;
    const isLate = isUnbegun && this.session.site.nowNs !== this.planned.nowNs;
    yield* this.refresh(isLate || isOutdated || this.needsNewPlan);
    for (let { place } = this; place.step; { place } = this) {
      yield* this.issue(seat, place, place.step);
      // A console's clock would run on between two keys, so there a step that cannot wait is issued at once too.
      if (!(place instanceof PlanPlace && place.isHurried && seat.screen) || this.place === place) return;
    }
  }

  skip(seat: Seat): void {
    this.refuseIfBusy();
    const { step } = this.place;
    if (!step) return;
    const others = this.owners.find((group) => !group.some((name) => seat.mayActOn({ name })));
    if (others)
      throw new InputError(`you may skip only your own steps; ask whoever has ${listOf(others, 'or')}`);
    if (seat.guest?.cpu && this.deeds.traits && !seat.mayUse(this.deeds.traits))
      throw new InputError('you may skip only your own steps; ask the host');
    this.planned.hasSkip = true;
    this.session.site.markPlace();
    this.tracker.passStep('skipped', seat, newAllowance());
    this.tracker.tickChecks();
  }

  private refuseIfBusy(): void {
    if (this.tracker.isTakingStep) throw new InputError(`"${this.place.step?.text}" is still under way`);
  }

  /** A guest who holds one of a step's CPUs is told how to do their part of it. */
  private refuseIfShared({ guest }: Seat): void {
    const own = this.deeds.needed.find((deed) => this.deeds.switches?.get(deed)?.cpu === guest?.cpu);
    if (guest?.cpu && own && this.owners.length > 1 && !this.ledger.standing.partsDone.includes(own))
      throw new InputError(`you may act only on ${guest.cpu}; "${own}" does your part of this step`);
  }

  private *issue(seat: Seat, place: Place, step: ChecklistStep): Job {
    this.refuseIfBusy();
    this.refuseIfShared(seat);
    try {
      if (step.obstacle) return this.retry(place);
      const { remainder } = this;
      const whole = step.read(seat);
      this.tracker.issued = remainder ? readLine(seat, remainder, whole.origin) : whole;
      seat.say(`next> ${remainder ?? step.text}`, 'echo');
      const job = runArgs(this.tracker.issued);
      if (job) yield* job;
    } catch (error) {
      // The script's path is the host's own business.
      throw seat.guest ? error : step.blame(error);
    }
  }

  private retry(place: Place): void {
    const after = place.retry?.(newAllowance()) ?? place;
    this.ledger.add({ place: after, sinceNs: this.session.site.nowNs, partsDone: [] });
    if (after.step?.obstacle && !after.step.steers)
      throw after.step.blame(new InputError(after.step.obstacle));
    this.tracker.tickChecks();
  }

  private keyOfTroubles(): string {
    return keyOfAll(troublesAt(this.session.site));
  }

  private notePlanned(isOutdated: boolean): void {
    this.planned = { troubles: this.keyOfTroubles(), nowNs: this.session.site.nowNs, hasSkip: false };
    if (isOutdated) this.ledger.add({ ...this.ledger.standing, isOutdated });
  }

  private announce(text: string, tone: Tone = 'plain'): void {
    if (checklistOf(this.session) === this) this.session.announce(text, tone);
  }

  private noteLastStep(): void {
    // The trouble that a skipped step leaves is no reason to offer that step again.
    if (this.isPlan && this.planned.hasSkip) this.planned.troubles = this.keyOfTroubles();
    if (!this.isPlan) this.announce('That was the last step of the checklist.');
  }
}
