// Judges each abort and clear against the recovery plan as it stood at that moment. A command is a mistake only if its
// own cost and that of the plan after it add up to more than the plan before it. So any order that is as good as the
// plan's passes.
import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import { MS } from '../../base/time.js';
import { planFor } from '../../operator/planning/fork.js';
import type { Session } from '../../operator/session/session.js';
import { inOneLine } from '../../recovery/advice.js';
import { allRequestsStuck } from '../../recovery/obstacles.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { copyState } from '../../site/checkpoint.js';
import type { SiteState } from '../../site/state.js';
import { knownProgram } from '../../site/work.js';
import type { TimelineEntry } from './timeline.js';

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

export class Referee {
  /** CPUs that were cleared when the plan did without it. */
  private readonly needless = new Map<TimelineEntry, string[]>();
  private readonly cases: Case[] = [];

  constructor(private readonly session: Session) {}

  get hasCases(): boolean {
    return this.cases.length > 0;
  }

  /** To be called just before a command takes effect. */
  beforeCommand(entry: TimelineEntry): void {
    if (entry.command?.traits.judged) this.cases.push({ entry, before: copyState(this.session.site.state) });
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
      const { entry, before, after } = this.cases[0];
      yield* this.judgeOne(entry, before, after);
      this.cases.shift();
    }
  }

  private *judgeOne(entry: TimelineEntry, before: SiteState, after: SiteState): Job {
    const plan = yield* planFor(this.session, PROOF_NS, before);
    const cleared = after.cpus
      .filter(({ index, records }) => records.cleared && !before.cpus[index].records.cleared)
      .map(({ name }) => name);
    if (onlyMistimesThePlansClear(before, plan, cleared)) return;
    const planAfter = yield* planFor(this.session, PROOF_NS, after);
    const lost = after.lost - before.lost + planAfter.lost - plan.lost;
    const spared = cleared.filter((cpu) => !plan.clears.includes(cpu));
    const tooMany = cleared.length + planAfter.clears.length > plan.clears.length;
    const givenUp = programsGivenUp(before, after, plan);
    const costs = [
      lost > 0 && `loses ${plural(lost, 'request')} that could have been saved`,
      tooMany &&
        (spared.length > 0 ? `clears ${listOf(spared, 'and')} needlessly` : 'makes one more clear necessary'),
      givenUp.length > 0 && `gives up ${listOf(givenUp, 'and')}`,
    ].filter((each) => each !== false);
    if (tooMany) this.needless.set(entry, spared);
    if (costs.length > 0)
      entry.mistake = `it ${listOf(costs, 'and')}. The plan then was: ${inOneLine(plan) || 'do nothing'}`;
  }
}
