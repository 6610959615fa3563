import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { allClear, forewarnings, planScript, whyNoPlan } from '../../recovery/advice.js';
import { troublesAt } from '../../recovery/outages.js';
import { PlanPlace } from '../checklist/plan-place.js';
import type { Args } from '../language/args.js';
import { type Command, Failure } from '../language/command.js';
import { runArgs } from '../language/interpreter.js';
import { planFor } from '../planning/fork.js';
import { allClearLines } from '../views/trouble.js';

/**
 * The plan is made again whenever another seat acts meanwhile. The limit stops a busy neighbour from making that
 * endless. It was chosen by judgement, as more commands than a person would give while a few plans are made.
 */
const MOST_PLANS = 20;

/**
 * Takes so many steps, and returns the place after them. It returns nothing if it stopped short, because the site is
 * no longer the one that the plan was made for.
 */
function* carryOut(
  { seat, site }: Args,
  from: PlanPlace,
  count: number,
  interventions: number,
): Job<PlanPlace | undefined> {
  let place = from;
  for (; place.step && place.index < from.index + count; place = place.onward()) {
    if (site.interventions !== interventions) return undefined;
    seat.say(`recover> ${place.step.text}`, 'echo');
    const command = place.step.read(seat);
    const job = runArgs(command);
    ({ interventions } = site);
    if (job) yield* job;
    // A gentle step acts at the end of its wait, so that is not taken for another seat's doing. A `wait` never acts.
    if (command.verb !== 'wait') ({ interventions } = site);
    if (job && site.stoppedBy)
      throw new Failure('a breakpoint has stopped the recovery; "recover" goes on with it');
  }
  return site.interventions === interventions ? place : undefined;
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
    if (!(yield* carryOut(args, new PlanPlace(plan, args.origin), Infinity, interventions)) || spoiled()) {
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
    seat.sayAll(allClearLines(seat));
    return forewarnings(plan).forEach((line) => seat.say(`${line}.`, 'warn'));
  }
  throw new Failure(`the site changed under each of ${MOST_PLANS} plans`);
}

function* recoverStep(args: Args): Job {
  const { seat, session, site } = args;
  seat.askForPlan('recover');
  let { interventions } = site;
  const plan = yield* planFor(session);
  if (plan.steps.length === 0) return seat.sayAll(planScript(plan));
  let place: PlanPlace | undefined = new PlanPlace(plan, args.origin);
  // A step may put an alarm off without curing it. With no alarm nobody would ask for the next, so it is taken too.
  do {
    place = yield* carryOut(args, place, place.stepsTakenTogether, interventions);
    if (!place) return seat.say('The site has changed meanwhile, so look at the plan again.', 'warn');
    ({ interventions } = site);
  } while (place.step && troublesAt(site).length === 0);
  if (place.step) return;
  for (const line of place.closing) seat.say(line, 'warn');
  if (!args.origin.scripted && plan.unsolved.length === 0 && troublesAt(site).length === 0)
    seat.say('That was the last step. No alarm is left.', 'good');
}

export const recover: Command = {
  names: ['recover'],
  guests: 'unrestricted',
  waits: true,
  givesVerdict: true,
  group: 'Switches',
  notReplayed: true,
  usage: ['recover [step]'],
  summary: 'Carry out the recovery plan, until the site is working',
  details:
    'Each command is shown as it is issued. "recover step" issues only the next one, or a clear together with the steps that prepare for it, and "show plan" lets you read them first. ' +
    'If no plan cures everything, it does what can be done, and then fails with the reason.',
  examples: ['recover'],
  parse: (args) => (args.keyword('step') ? () => recoverStep(args) : () => recoverSite(args)),
};
