import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { forewarnings, planScript, whyNoPlan } from '../../recovery/advice.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { commandOf } from '../../recovery/plan/step.js';
import { troublesAt } from '../../recovery/report.js';
import type { Args } from '../language/args.js';
import { type Command, Failure } from '../language/command.js';
import { runLine } from '../language/interpreter.js';
import { planFor } from '../planning/fork.js';

/** The plan is made again whenever another seat acts meanwhile. The limit stops a busy neighbour from making that endless. */
const MOST_PLANS = 20;

/** Returns false if it stopped short, because the site is no longer the one that the plan was made for. */
function* carryOut(args: Args, plan: Plan, interventions: number): Job<boolean> {
  const { seat, site, origin } = args;
  for (const command of plan.steps.map(commandOf)) {
    if (site.interventions !== interventions) return false;
    seat.say(`recover> ${command}`, 'echo');
    const job = runLine(seat, command, { ...origin, scripted: true });
    ({ interventions } = site);
    if (job) yield* job;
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
      `The site is working${plan.steps.length > 0 ? cost : ', and there is nothing to recover'}.`,
      'good',
    );
    return forewarnings(plan).forEach((line) => seat.say(`${line}.`, 'warn'));
  }
  throw new Failure(`the site changed under each of ${MOST_PLANS} plans`);
}

/** Carries out the plan's next step. Steps that find a quiet instant for a clear are taken together with that clear. */
function* recoverStep(args: Args): Job {
  const { seat, session, site } = args;
  seat.askForPlan('recover');
  const { interventions } = site;
  const plan = yield* planFor(session);
  const leadsToClear = ['wait', 'halt', 'abort'].includes(plan.steps[0]?.verb);
  const clear = leadsToClear ? plan.steps.findIndex(({ verb }) => verb === 'clear') : 0;
  if (plan.steps.length === 0) seat.sayAll(planScript(plan));
  else if (
    !(yield* carryOut(args, { ...plan, steps: plan.steps.slice(0, Math.max(0, clear) + 1) }, interventions))
  )
    seat.say('The site has changed meanwhile, so look at the plan again.', 'warn');
  else if (!args.origin.scripted && troublesAt(site).length === 0)
    seat.say('That was the last step. No alarm is left.', 'good');
}

export const recover: Command = {
  names: ['recover'],
  guests: 'unheld',
  group: 'Switches',
  notReplayed: true,
  usage: ['recover [step]'],
  summary: 'Carry out the recovery plan, until the site is working',
  details:
    'It echoes each command. If no plan cures everything, it does what can be done, and fails with the reason. "show plan" shows the plan first. With step, only its next step.',
  examples: ['recover'],
  parse: (args) => (args.keyword('step') ? () => recoverStep(args) : () => recoverSite(args)),
};
