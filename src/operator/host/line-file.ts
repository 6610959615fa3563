import { closeSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { attempt } from './files.js';
import { isExpendable, openForWriting, standIn } from './write.js';

const BUFFERED_CHARACTERS = 1 << 16;

/**
 * A file that is written as a run goes on. One that already holds something is replaced only at the end, so that it
 * can still be spared. A failure to write is kept for `close` to throw.
 */
export class LineFile {
  private readonly descriptor: number;
  private readonly standIn: ReturnType<typeof standIn> | undefined;
  private buffer = '';
  private failure: unknown;

  constructor(private readonly path: string) {
    this.standIn = isExpendable(path) ? undefined : attempt('write', path, () => standIn(path));
    this.descriptor = attempt('write', path, () => openForWriting(this.standIn?.temporary ?? path));
  }

  write(line: string): void {
    this.buffer += `${line}\n`;
    if (this.buffer.length >= BUFFERED_CHARACTERS) this.flush();
  }

  close(keep = true): void {
    const { standIn: replacing } = this;
    if (keep) this.flush();
    closeSync(this.descriptor);
    if (replacing && keep && !this.failure)
      attempt('write', this.path, () => renameSync(replacing.temporary, replacing.target));
    else if (replacing) rmSync(replacing.temporary);
    if (this.failure) throw this.failure;
  }

  private flush(): void {
    try {
      if (!this.failure) attempt('write', this.path, () => writeFileSync(this.descriptor, this.buffer));
    } catch (error) {
      this.failure = error;
    }
    this.buffer = '';
  }
}
