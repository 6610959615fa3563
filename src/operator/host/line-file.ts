import { closeSync, openSync, writeFileSync } from 'node:fs';
import { attempt } from './files.js';

const BUFFERED_CHARACTERS = 1 << 16;

/** A file that is written as a run goes on. A failure to write is kept for `close` to throw. */
export class LineFile {
  private readonly descriptor: number;
  private buffer = '';
  private failure: unknown;

  constructor(private readonly path: string) {
    this.descriptor = attempt('write', path, () => openSync(path, 'w'));
  }

  write(line: string): void {
    this.buffer += `${line}\n`;
    if (this.buffer.length >= BUFFERED_CHARACTERS) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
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
