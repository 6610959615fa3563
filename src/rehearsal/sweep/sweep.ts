// Tries a recovery procedure against a fault at every moment of a workload. The workload is played once to count
// its moments and once to try them; each trial starts from a copy of it.
import { finish } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { openSeat } from '../../operator/commands/table.js';
import { runScript } from '../../operator/language/interpreter.js';
import type { Seat } from '../../operator/seat/seat.js';
import { Transcript } from '../../operator/session/transcript.js';
import { awaitAll, settle } from '../../recovery/awaiting.js';
import { settledCopy } from '../settled-copy.js';
import { addCosts, type SweepResult } from './result.js';
import { type SweepInput, trial, TrialError } from './trial.js';

/** The moments that one thread tries. Of every `of` moments in a row, it takes the one at `index`. */
export interface Share {
  index: number;
  of: number;
}

/**
 * Plays the workload, and calls `atMoment` after each moment. The requests and programs that its script leaves
 * running are part of it too, if they come to an end.
 */
function playWorkload({ spec, workload }: SweepInput, atMoment: (seat: Seat) => void): Seat {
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

export function sweep(
  input: SweepInput,
  share: Share = { index: 0, of: 1 },
  progress: (moment: number, total: number) => void = () => {},
): SweepResult {
  let total = 0;
  const counted = playWorkload(input, () => total++);
  const none = { lost: 0, outages: 0 };
  const result: SweepResult = {
    tried: 0,
    failed: 0,
    withOutage: 0,
    procedure: none,
    plan: none,
    groups: new Map(),
    cutShort: !counted.session.site.atRest,
  };

  let moment = 0;

  const tryMoment = (seat: Seat): void => {
    if (moment++ % share.of !== share.index) return;
    const { site, transcript } = seat.session;

    const { wrong, procedure, plan, commands } = trial(input, seat, moment);
    result.tried++;
    result.procedure = addCosts(result.procedure, procedure);
    result.plan = addCosts(result.plan, plan);
    if (wrong.size === 0 && procedure.outages > 0) result.withOutage++;
    for (const [kind, example] of wrong) {
      if (!result.groups.has(kind)) result.groups.set(kind, { moments: [], firstNs: site.nowNs, example });
      result.groups.get(kind)?.moments.push(moment);
    }
    if (wrong.size > 0) result.failed++;
    if (wrong.size > 0 && !result.repro)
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
    if (total > 0) playWorkload(input, tryMoment);
    else tryMoment(counted);
  } catch (error) {
    const cause = error instanceof TrialError ? error.cause : error;
    if (!(cause instanceof InputError) || cause === error) throw cause;
    result.refusal = { moment, problems: cause.problems };
  }
  return result;
}
