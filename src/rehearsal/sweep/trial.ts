// One trial of a sweep: on a copy of the site, the fault strikes, the procedure is followed, and what is left is
// judged.
import { finish } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { headline } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import type { SiteSpec } from '../../link/spec.js';
import { Failure } from '../../operator/language/command.js';
import { runScript, type Script } from '../../operator/language/interpreter.js';
import { planFor, trialSeat } from '../../operator/planning/fork.js';
import type { Seat } from '../../operator/seat/seat.js';
import { inOneLine } from '../../recovery/advice.js';
import { settle, SETTLING_SCRIPT, SETTLING_SECONDS } from '../../recovery/awaiting.js';
import { isOutage, troublesAt } from '../../recovery/outages.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { copyState, discardState } from '../../site/checkpoint.js';
import type { Cost } from './result.js';

export interface SweepInput {
  spec: SiteSpec;
  workload: Script;
  fault: Script;
  procedure: Script;
  /** Also fail a moment that ends with an outage, or loses more than the plan would. */
  strict?: boolean;
  /** Keeps the plan of each moment, so that the tests can try several procedures and plan only once. */
  plans?: Map<number, Plan>;
}

const PROCEDURE_FAILED = 'procedure-failed';
const LOST_MORE = 'lost-more-than-the-plan';

/** Carries a trial's error out through the workload's script, which would otherwise take the blame. */
export class TrialError extends Error {}

interface Tried {
  /** What went wrong, by its kind: that of a finding or an outage, PROCEDURE_FAILED or LOST_MORE. */
  wrong: Map<string, string>;
  procedure: Cost;
  plan: Cost;
  /** The trial as lines of a script, which end with the expectation that failed. */
  commands(): string[];
}

export function trial(input: SweepInput, { session: from, names }: Seat, moment: number): Tried {
  const seat = trialSeat(copyState(from.site.state), from.commands);
  const { session } = seat;
  const { site } = session;
  for (const [name, value] of names) seat.names.set(name, value);
  const wrong = new Map<string, string>();
  const commands: (() => string[])[] = [];
  session.onCommand.add((args) =>
    commands.push(() => (args.traits.notReplayed ? [] : [args.asScript(true)])),
  );
  const perform = (heading: string, script: Script): void => {
    commands.push(() => ['', `* ${heading}`]);
    seat.selected = 0;
    try {
      if (wrong.size === 0) finish(runScript(seat, script));
    } catch (error) {
      if (!(error instanceof Failure)) throw new TrialError('in a trial', { cause: error });
      wrong.set(PROCEDURE_FAILED, headline(error.problems[0]));
    }
  };
  perform('The fault', input.fault);
  const lostToFault = site.state.lost;
  const plan = input.plans?.get(moment) ?? finish(planFor(session, SETTLING_SECONDS * SECOND));
  input.plans?.set(moment, plan);
  perform('The procedure', input.procedure);
  finish(settle(site));
  const lost = site.state.lost - lostToFault;
  const troubles = troublesAt(site);
  for (const each of troubles)
    if (!wrong.has(each.kind) && (input.strict || !isOutage(each)))
      wrong.set(each.kind, `${each.symptom}: ${each.cause}`);
  if (input.strict && lost > plan.lost)
    wrong.set(
      LOST_MORE,
      `it loses ${plural(lost, 'request')}, and this loses ${plan.lost}: ${inOneLine(plan) || 'doing nothing'}`,
    );
  discardState(site.state);
  return {
    wrong,
    procedure: { lost, outages: troubles.filter(isOutage).length },
    plan: { lost: plan.lost, outages: plan.unsolved.filter(isOutage).length },
    commands: () => [
      ...commands.flatMap((lines) => lines()),
      '',
      '* Let the site settle',
      ...SETTLING_SCRIPT,
      input.strict ? 'expect working' : 'expect healthy',
      ...(wrong.has(LOST_MORE)
        ? [`* The plan: ${inOneLine(plan) || 'do nothing'}`, `expect lost ${lostToFault + plan.lost}`]
        : []),
    ],
  };
}
