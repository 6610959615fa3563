import { writeFileSync } from 'node:fs';
import { attempt } from './system.js';
import { isExpendable, type OpenFile, openInPlace, openReplacement } from './write.js';

const BUFFERED_CHARACTERS = 1 << 16;

/**
 * A file that is written as a run goes on. One that already holds something is replaced only at the end, so that it
 * can still be spared. A failure to write is kept for `close` to throw.
 */
export class LineFile {
  private readonly file: OpenFile;
  private buffer = '';
  private failure: unknown;

  constructor(private readonly path: string) {
    this.file = attempt('write', path, () =>
      isExpendable(path) ? openInPlace(path) : openReplacement(path),
    );
  }

  write(line: string): void {
    this.buffer += `${line}\n`;
    if (this.buffer.length >= BUFFERED_CHARACTERS) this.flush();
  }

  close(keep = true): void {
    if (keep) this.flush();
    attempt('write', this.path, () => this.file.close(keep && !this.failure));
    if (this.failure) throw this.failure;
  }

  private flush(): void {
    try {
      if (!this.failure) attempt('write', this.path, () => writeFileSync(this.file.descriptor, this.buffer));
    } catch (error) {
      this.failure = error;
    }
    this.buffer = '';
  }
}
