import { availableParallelism } from 'node:os';
import { columns } from '../base/layout.js';
import { plural } from '../base/plural.js';
import { InputError } from '../base/problem.js';
import { seconds } from '../base/time.js';
import { loadDeck } from '../files/decks.js';
import { splitText } from '../formats/text.js';
import { Failure } from '../operator/language/command.js';
import { merged, type SweepResult } from '../rehearsal/sweep/result.js';
import { sweep } from '../rehearsal/sweep/sweep.js';
import type { SweepInput } from '../rehearsal/sweep/trial.js';
import { Batch, readScript } from './batch.js';
import { warn } from './exit.js';
import { Meter } from './meter.js';
import { Outputs, writeAll } from './outputs.js';
import { Thread } from './threads.js';
import { optimiseLessEagerly } from './v8-tuning.js';

export interface SweepOptions {
  sysgen?: string;
  fault: string[];
  procedure: string;
  repro?: string;
  strict?: boolean;
  jobs?: number;
}

const RANGES_SHOWN = 12;

function ranges(moments: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const moment of moments) {
    if (runs.at(-1)?.[1] === moment - 1) runs[runs.length - 1][1] = moment;
    else runs.push([moment, moment]);
  }
  const shown = runs
    .slice(0, RANGES_SHOWN)
    .map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return shown.join(', ') + (runs.length > RANGES_SHOWN ? ', ...' : '');
}

/** This thread takes the first share, and others the rest. */
async function sweepInThreads(input: SweepInput, jobs: number): Promise<SweepResult> {
  const meter = new Meter();
  const threads = Array.from({ length: jobs - 1 }, () => new Thread());
  try {
    const others = threads.map((thread, at) =>
      thread.do<SweepResult>({ sweep: input, share: { index: at + 1, of: jobs } }),
    );
    const settled = Promise.allSettled(others);
    const own = sweep(input, { index: 0, of: jobs }, (moment, total) =>
      meter.show(`moment ${moment} of ${total}`),
    );
    await settled;
    return (await Promise.all(others)).reduce(merged, own);
  } finally {
    meter.clear();
    await Promise.all(threads.map((thread) => thread.end()));
  }
}

function summary({ tried, failed, withOutage, procedure, plan }: SweepResult): string[] {
  const stopped =
    withOutage > 0
      ? [
          `At ${plural(withOutage, 'moment')} the site ends with no finding, but its work has not resumed; --strict fails those.`,
        ]
      : [];
  return [
    `${plural(tried, 'moment')} tried: ${tried - failed} recovered, ${failed} did not.`,
    ...columns([
      ['In all', 'requests lost', 'outages left'],
      ['  the procedure', `${procedure.lost}`, `${procedure.outages}`],
      ['  the plan', `${plan.lost}`, `${plan.outages}`],
    ]),
    ...stopped,
  ];
}

export async function sweepForm(
  path: string,
  { sysgen, fault, procedure, repro, strict, jobs = availableParallelism() }: SweepOptions,
): Promise<void> {
  optimiseLessEagerly();
  const outputs = new Outputs();
  const input = {
    spec: loadDeck(sysgen, undefined, warn),
    workload: await readScript(path),
    fault: splitText(fault.join('\n'), '--fault'),
    procedure: await readScript(procedure),
    strict,
  };
  const reproFile =
    repro === undefined ? undefined : outputs.claim(repro, [input.workload, input.fault, input.procedure]);
  const batch = new Batch([repro]);
  const { say } = batch;
  const result = await sweepInThreads(input, jobs);
  if (result.refusal) {
    const [first, ...rest] = result.refusal.problems;
    throw new InputError([
      { ...first, message: `at moment ${result.refusal.moment}, ${first.message}` },
      ...rest,
    ]);
  }
  summary(result).forEach(say);
  if (result.cutShort)
    say(
      'Programs were still running when the workload ended. A longer wait in it would sweep more of their work.',
    );
  for (const [kind, { moments, firstNs, example }] of result.groups) {
    say(`${kind} at ${plural(moments.length, 'moment')}: ${ranges(moments)}`);
    say(`  first at ${seconds(firstNs)} s: ${example}`);
  }
  batch.flush();
  if (!result.repro) return;
  if (reproFile) writeAll(reproFile, result.repro.script);
  const where = repro ? `; the first is in ${repro}` : '; --repro FILE writes the first as a script';
  throw new Failure({
    file: procedure,
    line: 1,
    message: `the procedure fails at ${plural(result.failed, 'moment')}${where}`,
  });
}
