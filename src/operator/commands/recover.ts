import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { allClear, forewarnings, planScript, whyNoPlan } from '../../recovery/advice.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { commandOf, type Step } from '../../recovery/plan/step.js';
import { troublesAt } from '../../recovery/report.js';
import { uncheckedLines } from '../../recovery/unchecked.js';
import type { Args } from '../language/args.js';
import { type Command, Failure } from '../language/command.js';
import { runLine } from '../language/interpreter.js';
import { planFor } from '../planning/fork.js';

/** The plan is made again whenever another seat acts meanwhile. The limit stops a busy neighbour from making that endless. */
const MOST_PLANS = 20;

/** Returns false if it stopped short, because the site is no longer the one that the plan was made for. */
function* carryOut(args: Args, plan: Plan, interventions: number): Job<boolean> {
  const { seat, site, origin } = args;
  for (const step of plan.steps) {
    const command = commandOf(step);
    if (site.interventions !== interventions) return false;
    seat.say(`recover> ${command}`, 'echo');
    const job = runLine(seat, command, { ...origin, scripted: true });
    ({ interventions } = site);
    if (job) yield* job;
    // A gentle step acts at the end of its wait.
    if (step.verb !== 'wait') ({ interventions } = site);
    if (job && site.stoppedBy)
      throw new Failure('a breakpoint has stopped the recovery; "recover" goes on with it');
  }
  return site.interventions === interventions;
}

function* recoverSite(args: Args): Job {
  const { seat, session, site } = args;
  seat.askForPlan('recover');
  const lostBefore = site.state.lost;
  for (let plans = 0; plans < MOST_PLANS; plans++) {
    const { interventions } = site;
    const plan = yield* planFor(session);
    // Another seat's wait changes nothing, but can spoil the plan's timing.
    const spoiled = (): boolean =>
      session.guests.size > 0 && plan.unsolved.length === 0 && troublesAt(site).length > 0;
    if (!(yield* carryOut(args, plan, interventions)) || spoiled()) {
      seat.say('The site has changed meanwhile, so the plan is made again.', 'warn');
      continue;
    }
    if (plan.unsolved.length > 0) throw new Failure(whyNoPlan(plan).map((message) => ({ message })));
    const lost = site.state.lost - lostBefore;
    const cost = lost > 0 ? `, at the cost of ${plural(lost, 'request')}` : '';
    seat.say(
      `${allClear(plan)}${plan.steps.length > 0 ? cost : ', and there is nothing to recover'}.`,
      'good',
    );
    seat.sayAll(uncheckedLines(site));
    return forewarnings(plan).forEach((line) => seat.say(`${line}.`, 'warn'));
  }
  throw new Failure(`the site changed under each of ${MOST_PLANS} plans`);
}

/**
 * How many steps count as the next one. Those that prepare for a clear are taken together with it, and a halt together
 * with the `run` that ends it, since the next plan would only undo them. A wait is taken with the step that it times.
 */
function stepsTakenTogether({ steps, needsHaste }: Plan): number {
  if (needsHaste) return steps.length;
  const first = steps[0].verb;
  const through = (last: Step['verb']): number => steps.findIndex(({ verb }) => verb === last) + 1;
  const prepares = ['wait', 'halt', 'gently halt', 'abort', 'gently abort'].includes(first);
  return (prepares && through('clear')) || (first === 'halt' && through('run')) || (first === 'wait' ? 2 : 1);
}

function* recoverStep(args: Args): Job {
  const { seat, session, site } = args;
  seat.askForPlan('recover');
  let { interventions } = site;
  const plan = yield* planFor(session);
  if (plan.steps.length === 0) return seat.sayAll(planScript(plan));
  let left = plan.steps;
  // A step may put an alarm off without curing it. With no alarm, nobody would ask for the next, so that follows.
  do {
    const steps = left.slice(0, stepsTakenTogether({ ...plan, steps: left }));
    if (!(yield* carryOut(args, { ...plan, steps }, interventions)))
      return seat.say('The site has changed meanwhile, so look at the plan again.', 'warn');
    ({ interventions } = site);
    left = left.slice(steps.length);
  } while (left.length > 0 && troublesAt(site).length === 0);
  if (left.length > 0) return;
  for (const line of [...whyNoPlan(plan), ...forewarnings(plan)]) seat.say(`${line}.`, 'warn');
  if (!args.origin.scripted && plan.unsolved.length === 0 && troublesAt(site).length === 0)
    seat.say('That was the last step. No alarm is left.', 'good');
}

export const recover: Command = {
  names: ['recover'],
  guests: 'unheld',
  waits: true,
  group: 'Switches',
  notReplayed: true,
  usage: ['recover [step]'],
  summary: 'Carry out the recovery plan, until the site is working',
  details:
    'It echoes each command. If no plan cures everything, it does what can be done, and fails with the reason. "show plan" shows the plan first. With step, only its next step.',
  examples: ['recover'],
  parse: (args) => (args.keyword('step') ? () => recoverStep(args) : () => recoverSite(args)),
};
