// Judges each abort and clear, and every other command that is marked `judged`, against the recovery plan as it stood
// at that moment. A command is a mistake if its own cost and that of the plan after it add up to more than the plan
// before it. So any order that is as good as the plan's passes. To give up a program that could have been brought back
// is a mistake too, and by some rules so is to alter one that had nothing wrong with it.
import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import { MS } from '../../base/time.js';
import { readWords } from '../../hardware/core.js';
import { runScript } from '../../operator/language/interpreter.js';
import { planFor, trialSeat } from '../../operator/planning/fork.js';
import type { Seat } from '../../operator/seat/seat.js';
import type { Session } from '../../operator/session/session.js';
import { inOneLine } from '../../recovery/advice.js';
import { awaitAll } from '../../recovery/awaiting.js';
import { allRequestsStuck } from '../../recovery/obstacles.js';
import { troublesOf, withExplained } from '../../recovery/outages.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { commandOf } from '../../recovery/plan/step.js';
import { includesProgram } from '../../recovery/program-name.js';
import { copyState } from '../../site/checkpoint.js';
import { runUntil } from '../../site/running.js';
import type { SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import { knownProgram } from '../../site/work.js';
import { endsToClear } from './memo-cure.js';
import type { Rules } from './rules.js';
import type { Timeline, TimelineEntry } from './timeline.js';
import type { WatchedProgram, WatchList } from './watch-list.js';

/** Only the cost of a plan is read here, so it is not proved for as long as one that an operator is given. */
const PROOF_NS = 10 * MS;
/**
 * A clear that would have been right up to this much later counts as right, since no person can time one more
 * finely.
 */
const TIMING_ALLOWANCE_NS = 2 * MS;

/** A command that is waiting to be judged, with copies of the site from either side of it. */
interface Case {
  entry: TimelineEntry;
  before: SiteState;
  after?: SiteState;
  /** The timeline's `operatorsActs` as the command was given. They include its own entry. */
  earlier: readonly TimelineEntry[];
}

/**
 * Whether the plan would have cleared the same CPUs, after only a tiny wait for a gap between the programs'
 * transactions. No request of the operator's may be moving, since waiting for one is not a matter of timing.
 */
function onlyMistimesThePlansClear(before: SiteState, { steps }: Plan, cleared: readonly string[]): boolean {
  const at = steps.findIndex(({ verb }) => verb === 'clear');
  const clear = steps[at];
  const waitsNs = steps
    .slice(0, Math.max(0, at))
    .map((step) => (step.verb === 'wait' ? step.ns : step.verb === 'halt' ? 0 : Infinity));
  return (
    cleared.length > 0 &&
    clear?.verb === 'clear' &&
    cleared.every((cpu) => clear.cpus.includes(cpu)) &&
    waitsNs.reduce((sum, ns) => sum + ns, 0) <= TIMING_ALLOWANCE_NS &&
    before.cpus.every((cpu) => allRequestsStuck(before, cpu))
  );
}

/** The programs that the command dismissed, although the plan could have brought them back. */
function programsGivenUp(before: SiteState, after: SiteState, { unsolved }: Plan): string[] {
  return before.cpus.flatMap((cpu) =>
    cpu.work.programs.flatMap(({ task, status }) => {
      const hopeless = unsolved.some(
        (each) => each.kind === 'starved' || (each.cpu === cpu.name && each.task === task),
      );
      return status !== 'retired' &&
        knownProgram(after.cpus[cpu.index], task)?.status === 'retired' &&
        !hopeless
        ? task
        : [];
    }),
  );
}

/** The watched programs that had nothing wrong with them, and whose words the command changed. */
function programsPatched(before: SiteState, after: SiteState, wanted: readonly WatchedProgram[]): string[] {
  const troubles = withExplained(troublesOf(before));
  return before.cpus.flatMap((cpu) =>
    cpu.tasks.flatMap(({ name, body }) => {
      const program = { cpu: cpu.name, task: name };
      if (!body || !includesProgram(wanted, program) || includesProgram(troubles, program)) return [];
      const wordsIn = ({ cpus }: SiteState): string =>
        readWords(cpus[cpu.index].core, body.address, body.words).join();
      return wordsIn(before) === wordsIn(after) ? [] : taskInWords(cpu.name, name);
    }),
  );
}

export class Referee {
  /** CPUs that were cleared when the plan did without it. */
  private readonly needless = new Map<TimelineEntry, string[]>();
  private readonly cases: Case[] = [];

  /** For each clear: the other ends of the links on which it began the memo's cure. */
  private readonly otherEnds = new Map<TimelineEntry, string[]>();

  constructor(
    private readonly session: Session,
    private readonly timeline: Timeline,
    private readonly rules: Rules,
    private readonly watchList: WatchList,
  ) {}

  get hasCases(): boolean {
    return this.cases.length > 0;
  }

  /** To be called just before a command takes effect. */
  beforeCommand(entry: TimelineEntry): void {
    if (entry.command?.traits.judged)
      this.cases.push({
        entry,
        before: copyState(this.session.site.state),
        earlier: this.timeline.operatorsActs,
      });
  }

  /** To be called just after a command has taken effect. One that changed nothing is not judged. */
  afterCommand(): void {
    const last = this.cases.at(-1);
    if (!last || last.after) return;
    if (last.entry.command?.acted) last.after = copyState(this.session.site.state);
    else this.cases.pop();
  }

  needlesslyCleared(entries: readonly TimelineEntry[]): string[] {
    return [...new Set(entries.flatMap((each) => this.needless.get(each) ?? []))];
  }

  *judge(): Job {
    while (this.cases[0]?.after) {
      const [first] = this.cases;
      yield* this.judgeOne(first, this.cases[0].after);
      // Another job may have judged it meanwhile.
      if (this.cases[0] === first) this.cases.shift();
    }
  }

  /** The CPUs that the memo's cure takes in. The two ends of a link may be cleared by two commands in a row. */
  private cpusInMemosCure({ entry, before, earlier }: Case, cleared: readonly string[]): string[] {
    if (!this.rules.allowsMemosCure || cleared.length === 0) return [];
    const lastClear = earlier.findLast((each) => each !== entry && this.otherEnds.has(each));
    const owed = (lastClear && this.otherEnds.get(lastClear)) ?? [];
    const ends = endsToClear(before, cleared);
    this.otherEnds.set(
      entry,
      ends.filter((cpu) => !cleared.includes(cpu)),
    );
    return [...new Set([...ends, ...owed.filter((cpu) => cleared.includes(cpu))])];
  }

  /** The requests that are lost in the end if these CPUs are cleared after `first` has been done on a copy. */
  private *lostByClearing(
    state: SiteState,
    cpus: readonly string[],
    first: (seat: Seat) => Job,
  ): Job<number> {
    const seat = trialSeat(copyState(state), this.session.commands);
    yield* first(seat);
    yield* runScript(seat, { file: 'the plan', lines: [`clear ${cpus.join(' ')}`] });
    const { state: cleared } = seat.session.site;
    return cleared.lost - state.lost + (yield* planFor(this.session, PROOF_NS, cleared)).lost;
  }

  /**
   * Whether the memo's cure lost no more than it has to. It has to lose a request that nothing would have let finish
   * first, and one that was caught in a transaction too brief for a person to avoid.
   */
  private *isMemosOwnLoss(
    before: SiteState,
    plan: Plan,
    cleared: readonly string[],
    lost: number,
  ): Job<boolean> {
    const atBest = yield* this.lostByClearing(before, cleared, function* (seat) {
      const stepsBeforeClear = plan.steps.findIndex(({ verb }) => verb === 'clear');
      const steps = stepsBeforeClear < 0 ? plan.steps : plan.steps.slice(0, stepsBeforeClear);
      yield* runScript(seat, { file: 'the plan', lines: steps.map(commandOf) });
      yield* awaitAll(seat.session.site);
    });
    if (lost <= atBest) return true;
    if (!before.cpus.every((cpu) => allRequestsStuck(before, cpu))) return false;
    const justAfter = yield* this.lostByClearing(before, cleared, ({ session: { site } }) =>
      runUntil(site, site.nowNs + TIMING_ALLOWANCE_NS),
    );
    return justAfter <= Math.max(atBest, plan.lost);
  }

  private *judgeOne(theCase: Case, after: SiteState): Job {
    const { entry, before } = theCase;
    const plan = yield* planFor(this.session, PROOF_NS, before);
    const cleared = after.cpus
      .filter(({ index, records }) => records.cleared && !before.cpus[index].records.cleared)
      .map(({ name }) => name);
    const memosCpus = this.cpusInMemosCure(theCase, cleared);
    if (onlyMistimesThePlansClear(before, plan, cleared)) return;
    const planAfter = yield* planFor(this.session, PROOF_NS, after);
    const planInWords = inOneLine(plan) || 'to abort and clear nothing';

    const lostInAll = after.lost - before.lost + planAfter.lost;
    const isMemosCure = memosCpus.length > 0 && cleared.every((cpu) => memosCpus.includes(cpu));
    const isExcused =
      isMemosCure && lostInAll > plan.lost && (yield* this.isMemosOwnLoss(before, plan, cleared, lostInAll));
    const lost = isExcused ? 0 : lostInAll - plan.lost;
    const beyondMemo = (cpus: readonly string[]): string[] => cpus.filter((cpu) => !memosCpus.includes(cpu));
    const spared = beyondMemo(cleared).filter((cpu) => !plan.clears.includes(cpu));
    const clears = [...cleared, ...planAfter.clears];
    const tooMany =
      !isMemosCure &&
      clears.length > plan.clears.length &&
      beyondMemo(clears).length > beyondMemo(plan.clears).length;
    const givenUp = programsGivenUp(before, after, plan);

    const patched =
      entry.command?.traits.mayPatch && this.rules.forbidsPatchingPrograms
        ? programsPatched(before, after, this.watchList.programs)
        : [];
    const costs = [
      lost > 0 && `loses ${plural(lost, 'request')} that could have been saved`,
      tooMany &&
        (spared.length > 0 ? `clears ${listOf(spared, 'and')} needlessly` : 'makes one more clear necessary'),
      givenUp.length > 0 && `gives up ${listOf(givenUp, 'and')}`,
      patched.length > 0 && `alters ${listOf(patched, 'and')}, which had nothing wrong with it`,
    ].filter((each) => each !== false);
    if (tooMany) this.needless.set(entry, spared);
    if (lost > 0) this.timeline.amend(entry, { needlessLoss: lost });
    if (costs.length > 0)
      this.timeline.amend(entry, {
        mistake: `it ${listOf(costs, 'and')}. The plan then was: ${planInWords}`,
      });
    else if (isMemosCure && cleared.some((cpu) => !plan.clears.includes(cpu)))
      this.timeline.amend(entry, {
        cheaperWay: `that is the memo's cure, and is sound. The plan had a cheaper one: ${planInWords}`,
      });
  }
}
