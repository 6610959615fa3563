// Tries a recovery procedure against a fault at every moment of a workload. The workload is played once to count
// its moments and once to try them; each trial starts from a checkpoint of it.
import { finish } from '../base/job.js';
import { headline, InputError } from '../base/problem.js';
import type { SiteSpec } from '../link/spec.js';
import { Failure } from '../operator/command.js';
import { runScript, type Script } from '../operator/interpreter.js';
import type { Session } from '../operator/session.js';
import { openSeat } from '../operator/table.js';
import { Transcript } from '../operator/transcript.js';
import { awaitAll, settle, SETTLING_SCRIPT } from '../recovery/awaiting.js';
import { findingsOf } from '../recovery/report.js';
import { type Checkpoint, resume, takeCheckpoint } from '../site/checkpoint.js';
import { settledCopy, trialSeat } from './fork.js';

export interface SweepInput {
  spec: SiteSpec;
  workload: Script;
  fault: Script;
  procedure: Script;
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
  /** By kind of finding, or PROCEDURE_FAILED. A moment may be in several. */
  groups: Map<string, FailureGroup>;
  /** Programs were still at work when the workload ended, and would not have stopped. */
  cutShort: boolean;
  /** The first failure, as a script. */
  repro?: string[];
}

const PROCEDURE_FAILED = 'procedure-failed';

/** Carries a trial's error out through the workload's script, which would otherwise take the blame. */
class TrialError extends Error {}

/** Calls `atMoment` after each moment. What the script leaves open is part of the workload, if it comes to an end. */
function play({ spec, workload }: SweepInput, atMoment: (session: Session) => void): Session {
  const seat = openSeat(spec);
  const { session } = seat;
  const { site } = session;
  session.media.inMemory = true;
  session.transcript = new Transcript(site);
  let { steps, moments } = site.quickState;
  site.onChange.add(() => {
    const isMoment = site.quickState.steps === steps + 1 && site.quickState.moments === moments + 1;
    ({ steps, moments } = site.quickState);
    if (isMoment) atMoment(session);
  });
  site.watch((event) => event.type === 'jump' && ({ steps, moments } = site.quickState));
  finish(runScript(seat, workload));
  finish(awaitAll(site));
  if (settledCopy(site).atRest) finish(settle(site));
  return session;
}

/** Returns what is wrong, by kind, and the commands that led to it. */
function trial(
  input: SweepInput,
  from: Session,
  checkpoint: Checkpoint,
): { wrong: Map<string, string>; commands: () => string[] } {
  const seat = trialSeat(resume(checkpoint), from.commands);
  const { session } = seat;
  const wrong = new Map<string, string>();
  const commands: (() => string[])[] = [];
  session.onCommand.add((args) =>
    commands.push(() =>
      ['do', 'cpu', 'quit', 'exit', 'q'].includes(args.verb) ? [] : [args.asScript(true)],
    ),
  );
  try {
    for (const [heading, script] of [
      ['The fault', input.fault],
      ['The procedure', input.procedure],
    ] as const) {
      commands.push(() => ['', `* ${heading}`]);
      seat.selected = 0;
      finish(runScript(seat, script));
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw new TrialError('in a trial', { cause: error });
    wrong.set(PROCEDURE_FAILED, headline(error.problems[0]));
  }
  finish(settle(session.site));
  for (const { kind, symptom, cause } of findingsOf(session.site))
    if (!wrong.has(kind)) wrong.set(kind, `${symptom}: ${cause}`);
  return { wrong, commands: () => commands.flatMap((lines) => lines()) };
}

export function sweep(
  input: SweepInput,
  progress: (result: SweepResult, total: number) => void = () => {},
): SweepResult {
  let total = 0;
  const counted = play(input, () => total++);
  const result: SweepResult = { tried: 0, failed: 0, groups: new Map(), cutShort: !counted.site.atRest };
  let checkpoint: Checkpoint | undefined;
  const attempt = (session: Session): void => {
    const { site, transcript } = session;
    const sameSite = checkpoint?.state.spec === site.quickState.spec;
    checkpoint = takeCheckpoint(site.state, sameSite ? checkpoint : undefined);
    const { wrong, commands } = trial(input, session, checkpoint);
    result.tried++;
    for (const [kind, example] of wrong) {
      if (!result.groups.has(kind)) result.groups.set(kind, { moments: [], firstNs: site.nowNs, example });
      result.groups.get(kind)?.moments.push(result.tried);
    }
    if (wrong.size > 0 && result.failed++ === 0) {
      const workload = [`* The workload, up to its moment ${result.tried}`, ...(transcript?.script() ?? [])];
      result.repro = [
        ...workload,
        ...commands(),
        '',
        '* Let the site settle',
        ...SETTLING_SCRIPT,
        'expect healthy',
      ];
    }
    progress(result, Math.max(total, 1));
  };
  try {
    if (total > 0) play(input, attempt);
    else attempt(counted);
  } catch (error) {
    const cause = error instanceof TrialError ? error.cause : error;
    if (!(cause instanceof InputError) || cause === error) throw cause;
    const [first, ...rest] = cause.problems;
    throw new InputError([{ ...first, message: `at moment ${result.tried + 1}, ${first.message}` }, ...rest]);
  }
  return result;
}
