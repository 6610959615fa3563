import { availableParallelism } from 'node:os';
import { plural } from '../base/plural.js';
import { Failure } from '../operator/language/command.js';
import type { SoakFailure, SoakResult } from '../rehearsal/soak/soak.js';
import { Meter } from './meter.js';
import { Outputs, writeAll } from './outputs.js';
import { Thread } from './threads.js';
import { optimiseLessEagerly } from './v8-tuning.js';

export interface SoakOptions {
  seed: number;
  runs: number;
  jobs?: number;
  repro?: string;
}

/** About a second's work for a thread, so that the threads end close together and seldom need a message. */
const SEEDS_PER_BATCH = 50;

/** Threads take batches of seeds in order, so the lowest seed that fails is reported, however many threads run. */
export async function soakForm({
  seed,
  runs,
  jobs = availableParallelism(),
  repro,
}: SoakOptions): Promise<void> {
  optimiseLessEagerly();
  const reproFile = new Outputs().claim(repro ?? '-', []);
  const meter = new Meter();
  const total = { runs: 0, events: 0 };
  const failures: SoakFailure[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    const thread = new Thread();
    while (next < runs && failures.length === 0) {
      const first = next;
      next += SEEDS_PER_BATCH;
      const result = await thread.do<SoakResult>({
        soak: [seed + first, Math.min(SEEDS_PER_BATCH, runs - first)],
      });
      total.runs += result.runs;
      total.events += result.events;
      if (result.failure) failures.push(result.failure);
      meter.show(`${total.runs} of ${runs} runs`);
    }
    await thread.end();
  };
  await Promise.all(Array.from({ length: Math.min(jobs, Math.ceil(runs / SEEDS_PER_BATCH)) }, work));
  meter.clear();

  const [failure] = failures.sort((a, b) => a.seed - b.seed);
  if (!failure)
    return console.log(
      `${plural(total.runs, 'run')} passed, seeds ${seed} to ${seed + runs - 1}; ${total.events} events checked.`,
    );
  writeAll(reproFile, failure.script);
  throw new Failure(
    `seed ${failure.seed} failed: ${failure.message}. Its script is ${repro ? `in ${repro}` : 'on standard output'}`,
  );
}
