// Running a job with no screen: buffered output, and signals heard between slices of work.
import { buffer } from 'node:stream/consumers';
import { setImmediate as breathe } from 'node:timers/promises';
import type { Job } from '../base/job.js';
import { LIMITS, megabytes } from '../base/limits.js';
import { InputError, printable } from '../base/problem.js';
import { readText, type TextFile } from '../formats/text.js';
import { readTextFile } from '../host/files.js';
import { Meter } from './meter.js';
import { onEndingSignal } from './signals.js';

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
  return path === '-' ? readText(await buffer(limited(process.stdin)), '-') : readTextFile(path);
}

export class Batch {
  private text = '';
  readonly meter = new Meter();
  /** Set once a signal has ended the job: 128 and the signal's number. */
  signalStatus: number | undefined;

  constructor() {
    // A reader that has gone away, as `head` does, is no reason to leave files unfinished.
    process.stdout.on('error', () => {});
    onEndingSignal((status) => (this.signalStatus = status));
  }

  readonly say = (line: string): void => {
    this.text += `${printable(line)}\n`;
    if (this.text.length >= BUFFERED_CHARACTERS) this.flush();
  };

  flush(): void {
    if (this.text) this.meter.clear();
    if (this.text && process.stdout.writable) process.stdout.write(this.text);
    this.text = '';
  }

  /** Returns undefined if a signal cut the job short. `between` is called after each slice. */
  async drive<Result>(job: Job<Result>, between?: () => void): Promise<Result | undefined> {
    try {
      for (let sliceStart = performance.now(); this.signalStatus === undefined;) {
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
