// Running a job with no screen: buffered output, and signals heard between slices of work.
import { buffer } from 'node:stream/consumers';
import { setImmediate as breathe } from 'node:timers/promises';
import type { Job } from '../base/job.js';
import { LIMITS, megabytes } from '../base/limits.js';
import { InputError, printable } from '../base/problem.js';
import { readText, type TextFile } from '../formats/text.js';
import { readTextFile } from '../files/read.js';
import { orScenario } from '../files/scenarios.js';
import { signalStatus } from './exit.js';
import { Meter } from './meter.js';

const SLICE_MS = 20;
const BUFFERED_CHARACTERS = 1 << 16;

async function* limited(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of input) {
    if ((size += chunk.length) > LIMITS.textFileBytes) {
      throw new InputError(`standard input is over the limit of ${megabytes(LIMITS.textFileBytes)}`);
    }
    yield chunk;
  }
}

export async function readScript(path: string): Promise<TextFile> {
  return path === '-' ? readText(await buffer(limited(process.stdin)), '-') : readTextFile(orScenario(path));
}

export class Batch {
  /** Not yet written. To join them at the end is cheaper than to add each to one text. */
  private lines: string[] = [];
  private characters = 0;
  private readonly stream: NodeJS.WriteStream;
  readonly meter = new Meter();

  /** What it says goes to standard error if any of `outputs` is on standard output. */
  constructor(outputs: readonly (string | undefined)[] = []) {
    this.stream = outputs.includes('-') ? process.stderr : process.stdout;
  }

  readonly say = (line: string): void => this.write(printable(line));

  readonly write = (line: string): void => {
    this.lines.push(line);
    this.characters += line.length + 1;
    if (this.characters >= BUFFERED_CHARACTERS) this.flush();
  };

  flush(): void {
    if (this.lines.length === 0) return;
    this.meter.clear();
    if (this.stream.writable) this.stream.write(`${this.lines.join('\n')}\n`);
    this.lines = [];
    this.characters = 0;
  }

  /** Returns undefined if a signal cut the job short. `between` is called after each slice. */
  async drive<Result>(job: Job<Result>, between?: () => void): Promise<Result | undefined> {
    try {
      for (let sliceStart = performance.now(); signalStatus() === undefined;) {
        const { done, value } = job.next();
        if (done) return value;
        if (performance.now() - sliceStart < SLICE_MS) continue;
        this.flush();
        between?.();
        await breathe();
        sliceStart = performance.now();
      }
      return undefined;
    } finally {
      this.meter.clear();
      this.flush();
    }
  }
}
