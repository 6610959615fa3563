// Output to the process's own terminal that never waits. Node's does wait, so a terminal that had stopped reading
// would stop the clock and every guest with it.
import { writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { nap } from '../files/system.js';
import { isNotReady, openWithoutWaiting, RETRY_MS } from './tty.js';

/**
 * A terminal that is reading takes a frame far sooner than this. One that is not must not delay the writing of media.
 */
const LONGEST_FLUSH_MS = 2000;
/** A stalled terminal is tried about once in a frame. */
const STALLED_RETRY_MS = 40;

export class TtyOutput extends Writable {
  readonly isTTY = true;
  private readonly terminal = openWithoutWaiting('stdout');
  private unsent = Buffer.alloc(0);
  private retry: NodeJS.Timeout | undefined;

  constructor() {
    super();
    process.stdout.on('resize', () => this.emit('resize'));
  }

  get columns(): number {
    return process.stdout.columns;
  }

  get rows(): number {
    return process.stdout.rows;
  }

  /** Whether the terminal has yet to take something that was written. */
  get isBehind(): boolean {
    return this.unsent.length > 0;
  }

  override _write(chunk: Buffer, _: string, done: () => void): void {
    this.unsent = Buffer.concat([this.unsent, chunk]);
    this.send();
    done();
  }

  /** Waits a little for the terminal to take everything. What it has not taken by then follows when it can. */
  flush(): void {
    const endMs = performance.now() + LONGEST_FLUSH_MS;
    while (this.isBehind && performance.now() < endMs) {
      nap(RETRY_MS);
      this.send();
    }
  }

  private send(): void {
    clearTimeout(this.retry);
    try {
      while (this.isBehind) this.unsent = this.unsent.subarray(this.writeSome());
    } catch (error) {
      if (isNotReady(error)) this.retry = setTimeout(() => this.send(), STALLED_RETRY_MS);
      // After a hang-up there is nobody to show it to.
      else this.unsent = Buffer.alloc(0);
    }
  }

  private writeSome(): number {
    if (this.terminal !== undefined) return writeSync(this.terminal, this.unsent);
    process.stdout.write(this.unsent);
    return this.unsent.length;
  }
}
