// A procedure that is being followed. It watches every command at the site, whoever gives it and however, and keeps
// the place.
import { finish, type Job } from '../../base/job.js';
import { InputError, listOf } from '../../base/problem.js';
import { troublesAt } from '../../recovery/report.js';
import type { Args } from '../language/args.js';
import type { Effect } from '../language/command.js';
import { readLine, runArgs, type Script } from '../language/interpreter.js';
import type { Tone } from '../narration/output.js';
import { planFor } from '../planning/fork.js';
import type { Origin, Seat } from '../seat/seat.js';
import type { Session } from '../session/session.js';
import type { Entered } from '../session/table-entry.js';
import { type Deeds, deedsOf } from './deeds.js';
import { Ledger, type MarkedItem, type Standing, type When } from './ledger.js';
import { type Allowance, type ChecklistStep, newAllowance, type Place } from './place.js';
import { PlanPlace } from './plan-place.js';
import { startOfScript } from './script-place.js';

/** How what was done differs from the procedure. */
export interface Departures {
  skipped: string[];
  added: string[];
  /** The current step, and those after it that do not hang on a condition. */
  notReached: string[];
}

const shown = new WeakMap<Session, Checklist>();
const handedOut = new WeakMap<Session, Checklist>();

/** The checklist that the crew has open. */
export function checklistOf(session: Session): Checklist | undefined {
  return shown.get(session);
}

/** The one that a drill has handed out. It keeps the place even while it is closed. */
export function handedOutChecklist(session: Session): Checklist | undefined {
  return handedOut.get(session);
}

export class Checklist {
  private readonly session: Session;
  private readonly ledger: Ledger;
  private readonly listeners: (() => void)[];
  /** The commands that did a step, or a part of one. */
  private readonly calledFor = new WeakSet<Entered>();
  /** A command that does the current step is under way. */
  private isTakingStep = false;
  /** That command is running just now, so any other command is one that it has given. */
  private isInsideStep = false;
  /** How many commands are in the middle of taking effect. Checks wait until the site is whole again. */
  private effectsUnderWay = 0;
  /** How many times the site has been replaced. */
  private replacements = 0;
  /** The command that `next` is issuing. */
  private issued: Args | undefined;
  /** The deeds of the current step as it was reached, since the screen and the clock ask for them often. */
  private known: { standing: Standing; deeds: Deeds } | undefined;
  /** For the plan: the site when it was made, and whether a step of it has been skipped. */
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
    const watcher = (command: Entered, effect: Effect): Job | void => this.watch(command as Args, effect);
    session.watchers.add(watcher);
    this.listeners = [
      () => session.watchers.delete(watcher),
      session.onReplaced.add(() => this.noteReplacement()),
      site.onChange.add(() => site.betweenInstants && this.tickChecks()),
      ...(site.history ? [site.history.onFork.add(() => this.ledger.dropFuture())] : []),
    ];
  }

  /** `cpu` is the one that its lines address unless they name another. */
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
    const { standing } = this.ledger;
    if (this.known?.standing !== standing) this.known = { standing, deeds: this.deedsNow() };
    return this.known.deeds;
  }

  /** What is left of a step that works several CPUs' switches, once some of them have been worked. */
  get remainder(): string | undefined {
    const { partsDone } = this.ledger.standing;
    const left = this.deeds.needed.filter((deed) => !partsDone.includes(deed));
    const parts = left.map((deed) => this.deeds.switches?.get(deed));
    if (partsDone.length === 0 || !parts[0]) return undefined;
    return [parts[0].verb, ...parts.map((part) => part?.cpu)].join(' ');
  }

  /** Whose the rest of the current step is, as `Deeds` gives it. */
  get owners(): string[][] {
    const left = this.remainder?.split(' ');
    return this.deeds.owners.filter((group) => !left || group.some((cpu) => left.includes(cpu)));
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

  /** Whether the plan that is shown is not the one for the site as it is. A plan that is being followed is kept. */
  get needsNewPlan(): boolean {
    const { place, isOutdated, partsDone } = this.ledger.standing;
    if (!(place instanceof PlanPlace) || this.isTakingStep || this.session.site.history?.next) return false;
    const isUnderWay = place.step !== undefined && (place.index > 0 || partsDone.length > 0);
    if (isOutdated || isUnderWay) return isOutdated ?? false;
    const troubles = this.troubles();
    return troubles !== this.planned.troubles && (troubles !== '' || place.step !== undefined);
  }

  /** The plan is kept from the guests while the host keeps a fault from them. */
  isVisibleTo({ sight }: Seat): boolean {
    return !this.isPlan || sight.seesCauses || this.session.inDrill;
  }

  /** Whether this command did a step, or a part of one. */
  hasCalledFor(command: Entered): boolean {
    return this.calledFor.has(command);
  }

  /** Puts it before the crew, in place of any other. */
  open(): void {
    if (checklistOf(this.session) !== this) checklistOf(this.session)?.close();
    shown.set(this.session, this);
    this.tickChecks();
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
      // A console's clock would run on between two keys.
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
    this.pass('skipped', seat, newAllowance());
    this.tickChecks();
  }

  private refuseIfBusy(): void {
    if (this.isTakingStep) throw new InputError(`"${this.place.step?.text}" is still under way`);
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
      this.issued = remainder ? readLine(seat, remainder, whole.origin) : whole;
      seat.say(`next> ${remainder ?? step.text}`, 'echo');
      const job = runArgs(this.issued);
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
    this.tickChecks();
  }

  /** The new site has a clock of its own, so a wait that is current can only be issued. */
  private noteReplacement(): void {
    this.ledger.add({ ...this.ledger.standing, partsDone: [], sinceNs: Infinity, isOutdated: this.isPlan });
    this.ledger.settle();
    this.replacements++;
  }

  private troubles(): string {
    return troublesAt(this.session.site)
      .map(({ key }) => key)
      .join();
  }

  private notePlanned(isOutdated: boolean): void {
    this.planned = { troubles: this.troubles(), nowNs: this.session.site.nowNs, hasSkip: false };
    if (isOutdated) this.ledger.add({ ...this.ledger.standing, isOutdated });
  }

  private announce(text: string, tone: Tone = 'plain'): void {
    if (checklistOf(this.session) === this) this.session.announce(text, tone);
  }

  private deedsNow(): Deeds {
    const { step } = this.place;
    return step && !step.obstacle ? deedsOf(this.session, step.read) : { all: [], needed: [], owners: [] };
  }

  /** Marks the current step, and moves on to the next. */
  private pass(mark: 'done' | 'skipped', seat: Seat | undefined, allowance: Allowance, when?: When): void {
    const { place, isOutdated } = this.ledger.standing;
    if (!place.step) return;
    const { text, instructions } = place.step;
    const after = place.onward(allowance);
    this.ledger.add(
      { place: after, sinceNs: this.session.site.nowNs, partsDone: [], isOutdated },
      { text, instructions, mark, by: seat && this.nameOf(seat) },
      when,
    );
    if (after.step) return;
    // The trouble that a skipped step leaves is no reason to offer that step again.
    if (this.isPlan && this.planned.hasSkip) this.planned.troubles = this.troubles();
    if (!this.isPlan) this.announce('That was the last step of the checklist.');
  }

  private nameOf({ name }: Seat): string | undefined {
    return this.session.guests.size > 0 || name ? name || 'host' : undefined;
  }

  /** While the past is being replayed, the ledger moves the place instead. */
  private tickChecks(): void {
    const { site, secrets } = this.session;
    if (this.isTakingStep || this.effectsUnderWay > 0 || secrets.isConcealing || site.history?.next) return;
    const allowance = newAllowance();
    while (this.place.step && this.place.ticksItself) {
      const { holds, waitsNs = Infinity } = this.deeds;
      if (!holds?.() && site.nowNs - this.ledger.standing.sinceNs < waitsNs) return;
      this.pass('done', undefined, allowance);
    }
  }

  /** Lets a command take effect, and weighs it against the current step. */
  private watch(command: Args, effect: Effect): Job | void {
    const { site, secrets } = this.session;
    const { traits, seat } = command;
    if (command === this.issued && traits.worksChecklist)
      throw new InputError(`"${command.verb}" cannot be a step of a checklist`);
    if (this.isInsideStep || traits.worksChecklist || traits.steers) return effect();
    if (secrets.isConcealing) {
      const { interventions } = site;
      const job = effect();
      if (this.isPlan && site.interventions !== interventions)
        this.ledger.add({ ...this.ledger.standing, isOutdated: true });
      return job;
    }
    const isIssued = command === this.issued;
    // A console makes the plan again between keys. A script leaves no such time.
    if (!isIssued && !seat.screen && traits.delayable) finish(this.refresh());
    const given = deedsOf(this.session, (own) => command.again(own));
    if (!isIssued && given.selects === undefined && this.deeds.selects === command.cpu.index) {
      this.pass('done', seat, newAllowance());
      this.tickChecks();
    }
    const wanted = this.isTakingStep ? undefined : this.deedsNow();
    // What a step needs may have changed since it was reached.
    if (wanted) this.known = { standing: this.ledger.standing, deeds: wanted };
    const isStep = isIssued || given.all.some((deed) => wanted?.all.includes(deed));
    if (isStep && wanted) return this.takeStep(command, effect, given, wanted, isIssued);
    const job = this.whole(effect);
    this.note(command, given);
    this.tickChecks();
    return job ? this.thenChecking(job) : undefined;
  }

  private whole(effect: Effect): Job | void {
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

  /** Looking leaves no note in the past, where that would end the replay of the checklist. */
  private note(command: Args, given: Deeds): void {
    const { acted, traits, seat } = command;
    const isSteering = traits.notReplayed || given.holds || given.selects !== undefined;
    if (!acted && (isSteering || traits.notEchoed || this.session.site.history?.next)) return;
    const { standing } = this.ledger;
    const text = command.asTyped();
    // On a shared site, or after a Tab, the reader cannot know which panel a command was typed on.
    const [[owner] = []] = given.owners;
    const needsPrefix =
      owner === command.cpu.name && command.cpu.index > 0 && !text.toUpperCase().includes(owner);
    this.ledger.add(acted && this.isPlan ? { ...standing, isOutdated: true } : standing, {
      text: needsPrefix ? `${owner}: ${text}` : text,
      instructions: [],
      mark: acted ? 'added' : 'noted',
      by: this.nameOf(seat),
    });
  }

  /** A step counts once its command has ended well. One that has acted counts in any case, or it would be done twice. */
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
    /** A request is awaited after it has been made. Only going back to before it was made undoes the step. */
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
    let spare = given.needed;
    let offered = given.all;
    for (let left = needed; ; left = this.deeds.needed) {
      const { all } = this.deeds;
      const partsDone = [...ledger.standing.partsDone, ...offered.filter((deed) => all.includes(deed))];
      offered = offered.filter((deed) => !all.includes(deed));
      spare = spare.filter((deed) => !all.includes(deed));
      if (!left.every((deed) => partsDone.includes(deed))) {
        ledger.add({ ...ledger.standing, partsDone });
        break;
      }
      this.pass('done', command.seat, newAllowance(), when);
      if (!spare.some((deed) => this.deeds.all.includes(deed))) break;
    }
    if (spare.length > 0 && command.acted && command !== this.issued) this.note(command, given);
  }
}
