// Judges each abort and clear against the recovery plan as it stood at that moment. An act is sound if the plan
// afterwards, with what the act has cost, is no dearer than the plan before it. So any order as good as the plan's passes.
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
import type { Happening } from './timeline.js';

/** The judgement needs the cure's cost, and no long proof. */
const PROOF_NS = 10 * MS;
/** No one can aim a clear so finely. */
const HAIR_NS = 2 * MS;

interface Case {
  happening: Happening;
  before: SiteState;
  after?: SiteState;
}

/** Whether the plan does just what was done, but for its choice of instant among the programs' transactions. */
function differsByAHair(before: SiteState, { steps }: Plan, cleared: readonly string[]): boolean {
  const at = steps.findIndex(({ verb }) => verb === 'clear');
  const clear = steps[at];
  const waitsNs = steps
    .slice(0, Math.max(0, at))
    .map((step) => (step.verb === 'wait' ? step.ns : step.verb === 'halt' ? 0 : Infinity));
  return (
    cleared.length > 0 &&
    clear?.verb === 'clear' &&
    cleared.every((cpu) => clear.cpus.includes(cpu)) &&
    waitsNs.reduce((sum, ns) => sum + ns, 0) <= HAIR_NS &&
    before.cpus.every((cpu) => allRequestsStuck(before, cpu))
  );
}

function dismissed(before: SiteState, after: SiteState, { unsolved }: Plan): string[] {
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
  private readonly needless = new Map<Happening, string[]>();
  private readonly cases: Case[] = [];

  constructor(private readonly session: Session) {}

  get hasCases(): boolean {
    return this.cases.length > 0;
  }

  /** Just before a command takes effect. */
  open(happening: Happening): void {
    if (happening.command?.traits.judged)
      this.cases.push({ happening, before: copyState(this.session.site.state) });
  }

  /** Just after a command has. */
  close(): void {
    const last = this.cases.at(-1);
    if (last && !last.after && last.happening.command?.acted) last.after = copyState(this.session.site.state);
    else if (last && !last.after) this.cases.pop();
  }

  needlesslyCleared(happenings: readonly Happening[]): string[] {
    return [...new Set(happenings.flatMap((each) => this.needless.get(each) ?? []))];
  }

  *judge(): Job {
    for (let next; (next = this.cases[0])?.after; this.cases.shift())
      yield* this.judgeOne(next.happening, next.before, next.after);
  }

  private *judgeOne(happening: Happening, before: SiteState, after: SiteState): Job {
    const plan = yield* planFor(this.session, PROOF_NS, before);
    const rest = yield* planFor(this.session, PROOF_NS, after);
    const cleared = after.cpus
      .filter(({ index, records }) => records.cleared && !before.cpus[index].records.cleared)
      .map(({ name }) => name);
    if (differsByAHair(before, plan, cleared)) return;
    const lost = after.lost - before.lost + rest.lost - plan.lost;
    const spared = cleared.filter((cpu) => !plan.clears.includes(cpu));
    const tooMany = cleared.length + rest.clears.length > plan.clears.length;
    const given = dismissed(before, after, plan);
    const faults = [
      lost > 0 && `loses ${plural(lost, 'request')} that could have been saved`,
      tooMany &&
        (spared.length > 0 ? `clears ${listOf(spared, 'and')} needlessly` : 'makes one more clear necessary'),
      given.length > 0 && `gives up ${listOf(given, 'and')}`,
    ].filter((each) => each !== false);
    if (tooMany) this.needless.set(happening, spared);
    if (faults.length > 0)
      happening.mistake = `it ${listOf(faults, 'and')}. The plan then was: ${inOneLine(plan) || 'do nothing'}`;
  }
}
