// The recovery plan as a procedure. `follow plan`, `recover` and `recover step` all take its steps from here.
import { allClear, forewarnings, whyNoPlan } from '../../recovery/advice.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { commandOf, type Step } from '../../recovery/plan/step.js';
import { readLine } from '../language/interpreter.js';
import type { Origin } from '../seat/seat.js';
import type { ChecklistStep, Item, Place } from './place.js';

export class PlanPlace implements Place {
  readonly step: ChecklistStep | undefined;
  /** The plan's waits are timed exactly, so only the command itself will do. */
  readonly ticksItself = false;

  constructor(
    readonly plan: Plan,
    private readonly origin: Origin,
    readonly index = 0,
  ) {
    const step = plan.steps.at(index);
    this.step = step && {
      text: commandOf(step),
      instructions: [step.reason],
      read: (seat) => readLine(seat, commandOf(step), { ...origin, scripted: true }),
      blame: (error) => error,
    };
  }

  get closing(): string[] {
    const { plan } = this;
    const isNeedless = plan.steps.length + plan.unsolved.length === 0;
    return [
      ...(isNeedless ? [`${allClear(plan)}, and there is nothing to recover`] : []),
      ...whyNoPlan(plan),
      ...forewarnings(plan),
    ].map((line) => `${line}.`);
  }

  /** Whether the following step works only if no time passes after this one. */
  get isHurried(): boolean {
    const { plan, index } = this;
    return index + 1 < plan.steps.length && (plan.needsHaste || plan.steps[index].verb === 'wait');
  }

  /**
   * How many steps from here must be taken before the plan may be made again. Those that prepare for a clear go with
   * it, and a halt with the `run` that ends it, since the next plan would only undo them. A wait goes with the step
   * that it times.
   */
  get stepsTakenTogether(): number {
    const steps = this.plan.steps.slice(this.index);
    if (this.plan.needsHaste) return steps.length;
    const first = steps[0].verb;
    const through = (last: Step['verb']): number => steps.findIndex(({ verb }) => verb === last) + 1;
    const prepares = ['wait', 'halt', 'gently halt', 'abort', 'gently abort'].includes(first);
    return (
      (prepares && through('clear')) || (first === 'halt' && through('run')) || (first === 'wait' ? 2 : 1)
    );
  }

  onward(): PlanPlace {
    return new PlanPlace(this.plan, this.origin, this.index + 1);
  }

  /** The start of a plan that takes this one's place. */
  replacedBy(plan: Plan): PlanPlace {
    return new PlanPlace(plan, this.origin);
  }

  toCome(): Item[] {
    const { steps } = this.plan;
    return steps
      .map((step, at) => ({
        text: commandOf(step),
        instructions: step.reason === steps[at - 1]?.reason ? [] : [step.reason],
      }))
      .slice(this.index + 1);
  }
}
