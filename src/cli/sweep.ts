import { plural } from '../base/plural.js';
import { InputError, printable } from '../base/problem.js';
import { seconds } from '../base/time.js';
import { splitText } from '../formats/text.js';
import { loadDeck } from '../host/decks.js';
import { sameFile, writeLines } from '../host/write.js';
import { Failure } from '../operator/command.js';
import { sweep } from '../rehearsal/sweep.js';
import { readScript } from './batch.js';
import { Meter } from './meter.js';

export interface SweepOptions {
  sysgen?: string;
  fault: string[];
  procedure: string;
  repro?: string;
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

export async function sweepForm(
  path: string,
  { sysgen, fault, procedure, repro }: SweepOptions,
): Promise<void> {
  if (repro && [path, procedure, sysgen ?? path].some((input) => sameFile(input, repro)))
    throw new InputError(`cannot write ${repro}: this run already uses it`);
  const input = {
    spec: loadDeck(sysgen),
    workload: await readScript(path),
    fault: splitText(fault.join('\n'), '--fault'),
    procedure: await readScript(procedure),
  };
  const meter = new Meter();
  let result;
  try {
    result = sweep(input, ({ tried, failed }, total) =>
      meter.show(`moment ${tried} of ${total}, ${failed} failed`),
    );
  } finally {
    meter.clear();
  }
  console.log(
    `${plural(result.tried, 'moment')} tried: ${result.tried - result.failed} recovered, ${result.failed} did not.`,
  );
  if (result.cutShort)
    console.log(
      'Programs were still running when the workload ended. A longer wait in it would sweep more of their work.',
    );
  for (const [kind, { moments, firstNs, example }] of result.groups) {
    console.log(`${kind} at ${plural(moments.length, 'moment')}: ${ranges(moments)}`);
    console.log(printable(`  first at ${seconds(firstNs)} s: ${example}`));
  }
  if (!result.repro) return;
  if (repro) writeLines(repro, result.repro);
  const where = repro ? `; the first is in ${repro}` : '; --repro FILE writes the first as a script';
  throw new Failure({
    file: procedure,
    line: 1,
    message: `the procedure fails at ${plural(result.failed, 'moment')}${where}`,
  });
}
