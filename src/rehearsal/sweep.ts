// Tries a recovery procedure against a fault at every moment of a workload. The workload is played once to count
// its moments and once to try them; each trial starts from a copy of it.
import { finish } from '../base/job.js';
import { plural } from '../base/plural.js';
import { headline, InputError, type Problem } from '../base/problem.js';
import { SECOND } from '../base/time.js';
import type { SiteSpec } from '../link/spec.js';
import { openSeat } from '../operator/commands/table.js';
import { Failure } from '../operator/language/command.js';
import { runScript, type Script } from '../operator/language/interpreter.js';
import { planFor, trialSeat } from '../operator/planning/fork.js';
import type { Seat } from '../operator/seat/seat.js';
import { Transcript } from '../operator/session/transcript.js';
import { isOutage } from '../operator/views/trouble.js';
import { inOneLine } from '../recovery/advice.js';
import { awaitAll, settle, SETTLING_SCRIPT, SETTLING_SECONDS } from '../recovery/awaiting.js';
import { troublesAt } from '../recovery/report.js';
import { copyState } from '../site/checkpoint.js';
import { settledCopy } from './fork.js';

export interface SweepInput {
  spec: SiteSpec;
  workload: Script;
  fault: Script;
  procedure: Script;
  /** Also fail a moment that ends with an outage, or loses more than the plan would. */
  strict?: boolean;
}

/** The moments that one thread tries: every so many, from `index` on. */
export interface Share {
  index: number;
  of: number;
}

/** Requests lost after the fault, and outages left at the end, summed over the moments tried. */
export interface Cost {
  lost: number;
  outages: number;
}

export interface FailureGroup {
  moments: number[];
  firstNs: number;
  /** What went wrong the first time. */
  example: string;
}

export interface SweepResult {
  tried: number;
  failed: number;
  /** Moments that did not fail, but ended with an outage. */
  idle: number;
  procedure: Cost;
  plan: Cost;
  /** By kind of finding or outage, PROCEDURE_FAILED or LOST_MORE. A moment may be in several. */
  groups: Map<string, FailureGroup>;
  /** Programs were still at work when the workload ended, and would not have stopped. */
  cutShort: boolean;
  /** The first failure, as a script. */
  repro?: { moment: number; script: string[] };
  /** Bad input that a trial met. No later moment is tried. */
  refusal?: { moment: number; problems: Problem[] };
}

const PROCEDURE_FAILED = 'procedure-failed';
const LOST_MORE = 'lost-more-than-the-plan';

/** Carries a trial's error out through the workload's script, which would otherwise take the blame. */
class TrialError extends Error {}

/** Calls `atMoment` after each moment. What the script leaves open is part of the workload, if it comes to an end. */
function play({ spec, workload }: SweepInput, atMoment: (seat: Seat) => void): Seat {
  const seat = openSeat(spec);
  const { session } = seat;
  const { site } = session;
  session.media.inMemory = true;
  session.transcript = new Transcript(site);
  let { steps, moments } = site.quickState;
  site.onChange.add(() => {
    const isMoment = site.quickState.steps === steps + 1 && site.quickState.moments === moments + 1;
    ({ steps, moments } = site.quickState);
    if (isMoment) atMoment(seat);
  });
  site.watch((event) => event.type === 'jump' && ({ steps, moments } = site.quickState));
  finish(runScript(seat, workload));
  finish(awaitAll(site));
  if (settledCopy(site).atRest) finish(settle(site));
  return seat;
}

interface Tried {
  /** By kind. */
  wrong: Map<string, string>;
  procedure: Cost;
  plan: Cost;
  commands(): string[];
}

function trial(input: SweepInput, { session: from, names }: Seat): Tried {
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
  const plan = finish(planFor(session, SETTLING_SECONDS * SECOND));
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

function sum(a: Cost, b: Cost): Cost {
  return { lost: a.lost + b.lost, outages: a.outages + b.outages };
}

/** The results of two shares of one sweep, as one. */
export function merged(a: SweepResult, b: SweepResult): SweepResult {
  const first = <T extends { moment: number }>(x?: T, y?: T): T | undefined =>
    x && (!y || x.moment < y.moment) ? x : y;
  const groups = new Map<string, FailureGroup>();
  for (const [kind, group] of [...a.groups, ...b.groups].sort(
    ([, x], [, y]) => x.moments[0] - y.moments[0],
  )) {
    const earlier = groups.get(kind);
    groups.set(
      kind,
      earlier ? { ...earlier, moments: [...earlier.moments, ...group.moments].sort((x, y) => x - y) } : group,
    );
  }
  return {
    tried: a.tried + b.tried,
    failed: a.failed + b.failed,
    idle: a.idle + b.idle,
    procedure: sum(a.procedure, b.procedure),
    plan: sum(a.plan, b.plan),
    groups,
    cutShort: a.cutShort,
    repro: first(a.repro, b.repro),
    refusal: first(a.refusal, b.refusal),
  };
}

export function sweep(
  input: SweepInput,
  share: Share = { index: 0, of: 1 },
  progress: (moment: number, total: number) => void = () => {},
): SweepResult {
  let total = 0;
  const counted = play(input, () => total++);
  const none = { lost: 0, outages: 0 };
  const result: SweepResult = {
    tried: 0,
    failed: 0,
    idle: 0,
    procedure: none,
    plan: none,
    groups: new Map(),
    cutShort: !counted.session.site.atRest,
  };

  let moment = 0;

  const attempt = (seat: Seat): void => {
    if (moment++ % share.of !== share.index) return;
    const { site, transcript } = seat.session;

    const { wrong, procedure, plan, commands } = trial(input, seat);
    result.tried++;
    result.procedure = sum(result.procedure, procedure);
    result.plan = sum(result.plan, plan);
    if (wrong.size === 0 && procedure.outages > 0) result.idle++;
    for (const [kind, example] of wrong) {
      if (!result.groups.has(kind)) result.groups.set(kind, { moments: [], firstNs: site.nowNs, example });
      result.groups.get(kind)?.moments.push(moment);
    }
    if (wrong.size > 0 && result.failed++ === 0)
      result.repro = {
        moment,
        script: [
          `* The workload, up to its moment ${moment}`,
          ...(transcript?.script() ?? []),
          ...commands(),
        ],
      };
    progress(moment, Math.max(total, 1));
  };

  try {
    if (total > 0) play(input, attempt);
    else attempt(counted);
  } catch (error) {
    const cause = error instanceof TrialError ? error.cause : error;
    if (!(cause instanceof InputError) || cause === error) throw cause;
    result.refusal = { moment, problems: cause.problems };
  }
  return result;
}
