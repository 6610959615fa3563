// A plan in words. Every remedy is taken from the plan, so none can disagree with it.
import { plural } from '../base/plural.js';
import { listOf, printable } from '../base/problem.js';
import type { Trouble } from './finding.js';
import { withExplained } from './outages.js';
import type { Plan } from './plan/plan.js';
import { commandOf, includesStep } from './plan/step.js';

/** What the operator can do about a trouble that no plan cures. */
function whatNext({ kind, cpu, task }: Trouble): string {
  if (task) return `Mend that, or give it up with "${cpu}: dismiss ${task}"`;
  return kind === 'starved'
    ? 'Slow that program down, or dismiss it'
    : 'The programs or the routes that lead to it must be changed';
}

/** One sentence or two for each thing that no plan can put right. */
export function whyNoPlan({ unsolved }: Plan): string[] {
  return unsolved.map((each) => `No plan cures this: ${each.symptom}: ${each.cause}. ${whatNext(each)}`);
}

/** One sentence for each outage that the proof saw coming, and that is no failing of the plan. */
export function forewarnings({ foreseen }: Plan): string[] {
  return foreseen.map(({ symptom, cause }) => `But this is to come: ${symptom}: ${cause}`);
}

export function inOneLine({ steps }: Plan): string {
  return steps.map(commandOf).join(', then ');
}

/** The one command that undoes the trouble, if the plan has it and clears nothing. Otherwise it is the whole plan. */
export function remedyFor(trouble: Trouble, plan: Plan): string {
  const unsolved = plan.unsolved.find((each) => withExplained([each]).some(({ key }) => key === trouble.key));
  if (unsolved) return `no plan cures this. ${whatNext(unsolved)}`;
  const { undo } = trouble;
  if (undo && plan.clears.length === 0 && includesStep(plan.steps, undo)) return commandOf(undo);
  return inOneLine(plan) || 'wait';
}

export function costInWords({ lost, clears }: Plan): string {
  return `loses ${lost > 0 ? plural(lost, 'request') : 'no request'} and clears ${listOf(clears, 'and') || 'no CPU'}`;
}

/** The plan as a script, with its cost, its reasons and what it cannot cure in comments. */
export function planScript(plan: Plan): string[] {
  const { steps, unsolved } = plan;
  return [
    ...(steps.length + unsolved.length === 0
      ? ['* The site is working, and there is nothing to recover.']
      : []),
    ...(steps.length > 0 ? [`* The recovery plan ${costInWords(plan)}.`] : []),
    ...stepsAsScript(plan),
    ...[...whyNoPlan(plan), ...forewarnings(plan)].map((line) => `* ${line}.`),
  ].map(printable);
}

/** Steps in a row that have one reason share one comment. */
export function stepsAsScript({ steps }: Plan): string[] {
  return steps.flatMap((step, at) =>
    step.reason === steps[at - 1]?.reason ? [commandOf(step)] : [`* ${step.reason}`, commandOf(step)],
  );
}
