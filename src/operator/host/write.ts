// Writing the host's files so that a kill at any moment leaves the old one or the new one.
import {
  fchmodSync,
  fsyncSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt, withFile } from './files.js';

/** Up to `length` bytes from an offset, one character to a byte. */
export function peekFile(path: string, offset: number, length: number): string {
  const buffer = Buffer.alloc(length);
  return withFile(path, 'r', (descriptor) =>
    buffer.toString('latin1', 0, readSync(descriptor, buffer, 0, length, offset)),
  );
}

/** Keeps the file's permissions, and a symbolic link that leads to it. `durable` waits for the disk. */
export function replaceFile(path: string, pieces: Iterable<Buffer | string>, durable = true): void {
  const writeAll = (descriptor: number): void => {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  };
  attempt('write', path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return withFile(path, 'w', writeAll);
    // Renaming would succeed over a file that may not be written.
    if (old) withFile(path, 'r+', () => {});
    const target = old ? realpathSync(path) : path;
    const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.tmp`);
    try {
      withFile(temporary, 'w', (descriptor) => {
        if (old) fchmodSync(descriptor, old.mode);
        writeAll(descriptor);
        if (durable) fsyncSync(descriptor);
      });
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

export function writeLines(path: string, lines: readonly string[]): void {
  replaceFile(path, [lines.map((line) => `${line}\n`).join('')]);
}

/** Whether two paths lead to one regular file. */
export function sameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) =>
    attempt('reach', path, () => statSync(path, { throwIfNoEntry: false })),
  );
  return first !== undefined && first.isFile() && first.dev === second?.dev && first.ino === second.ino;
}

/** Whether writing here would lose nothing, or only a file that begins with `magic`. */
export function isExpendable(path: string, magic?: string): boolean {
  return attempt('write', path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    return (
      !old?.isFile() || old.size === 0 || (magic !== undefined && peekFile(path, 0, magic.length) === magic)
    );
  });
}
