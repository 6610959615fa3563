// A plan in words. Every remedy is taken from the plan, so none can disagree with it.
import { plural } from '../base/plural.js';
import { listOf, printable } from '../base/problem.js';
import { taskInWords } from '../site/wording.js';
import type { Trouble } from './finding.js';
import { withExplained } from './outages.js';
import type { Need } from './plan/by-hand.js';
import type { Plan, Uncured } from './plan/plan.js';
import { commandOf, includesStep } from './plan/step.js';

const MEDIUM_WORDS = { paper: 'paper', cards: 'deck of cards', tape: 'tape', disk: 'disk' };

function needInWords(need: Need): string {
  if (need.is === 'processor')
    return `Load ${need.rival} with a less urgent priority, or give it up with "${need.cpu}: dismiss ${need.rival}"`;
  const { cpu, device } = need;
  if (need.is === 'typing')
    return `Type ${plural(need.lines, 'line')} at ${cpu}'s ${device}, with ${cpu}: type ${device} "TEXT"`;
  const medium = MEDIUM_WORDS[need.format];
  // A program writes a tape from its start, so to attach the same file again would erase what it holds.
  const [lack, wanted, file] = {
    locked: [`has a write-locked ${medium}`, 'a new file', 'NEW-FILE'],
    full: [`has no room left on its ${medium}`, 'a new file', 'NEW-FILE'],
    exhausted: ['has nothing left to read', `the next ${medium}`, 'FILE'],
  }[need.is];
  return `${cpu}'s ${device} ${lack}, so give it ${wanted} with "${cpu}: attach ${device} ${file}"`;
}

/** What the operator can do about a trouble that no plan cures. */
function whatNext({ kind, cpu, task, need }: Uncured): string {
  // A program that stops at the end of its input would stop again in the proof, so no plan starts it.
  if (need)
    return `${needInWords(need)}, and then give "${kind === 'program-stopped' ? `${cpu}: start ${task}` : 'recover'}"`;
  if (task) return `Mend that, or give it up with "${cpu}: dismiss ${task}"`;
  return kind === 'starved'
    ? 'Slow that program down, or dismiss it'
    : 'The programs or the routes that lead to it must be changed';
}

/** One sentence or two for each thing that no plan can put right. */
export function whyNoPlan({ unsolved }: Plan): string[] {
  return unsolved.map((each) => `No plan cures this: ${each.symptom}: ${each.cause}. ${whatNext(each)}`);
}

/** One sentence for each outage that the proof saw coming, and for each watched program that it could not vouch for. */
export function forewarnings({ foreseen, unproved }: Plan): string[] {
  return [
    ...foreseen.map(
      ({ symptom, cause, need }) =>
        `But this is to come: ${symptom}: ${cause}${need ? `. ${needInWords(need)}` : ''}`,
    ),
    ...unproved.map(
      ({ cpu, task }) =>
        `But the output of ${taskInWords(cpu, task)} is unproved, since its watchdog allows longer than the proof could watch`,
    ),
  ];
}

/**
 * What may be said of a site once a plan has left nothing unsolved. It is not called working if its output is about to
 * stop, or is unproved.
 */
export function allClear({ foreseen, unproved }: Plan): string {
  const isInDoubt = unproved.length > 0 || foreseen.some(({ kind }) => kind === 'output-stopped');
  return isInDoubt ? 'The site has no alarm' : 'The site is working';
}

/** A sentence for a plan that a person is too slow to type, and otherwise none. */
export function hasteWarnings({ needsHaste }: Plan): string[] {
  return needsHaste ? ['These steps work only with no time between them, so let "recover" take them'] : [];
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
      ? [`* ${allClear(plan)}, and there is nothing to recover.`]
      : []),
    ...(steps.length > 0 ? [`* The recovery plan ${costInWords(plan)}.`] : []),
    ...stepsAsScript(plan),
    ...[...hasteWarnings(plan), ...whyNoPlan(plan), ...forewarnings(plan)].map((line) => `* ${line}.`),
  ].map(printable);
}

/** Steps in a row that have one reason share one comment. */
export function stepsAsScript({ steps }: Plan): string[] {
  return steps.flatMap((step, at) =>
    step.reason === steps[at - 1]?.reason ? [commandOf(step)] : [`* ${step.reason}`, commandOf(step)],
  );
}
