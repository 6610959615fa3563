// Writing the host's files so that a kill at any moment leaves the old one or the new one.
import {
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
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

/** Opening a pipe that nothing reads would block, with every signal unheard, so that is tried without blocking first. */
export function openForWriting(path: string): number {
  const isPipe = statSync(path, { throwIfNoEntry: false })?.isFIFO();
  return isPipe
    ? withFile(path, constants.O_WRONLY | constants.O_NONBLOCK, () => openSync(path, 'w'))
    : openSync(path, 'w');
}

/** A name beside a file, to write under and then rename to `target`, which is past any symbolic link. */
export function standIn(path: string): { target: string; temporary: string } {
  const exists = existsSync(path);
  // Renaming would succeed over a file that may not be written.
  if (exists) withFile(path, 'r+', () => {});
  const target = exists ? realpathSync(path) : path;
  return { target, temporary: join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.tmp`) };
}

/** Keeps the file's permissions. `durable` waits for the disk. */
export function replaceFile(path: string, pieces: Iterable<Buffer | string>, durable = true): void {
  attempt('write', path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    const replacing = !old || old.isFile() ? standIn(path) : undefined;
    const descriptor = openForWriting(replacing?.temporary ?? path);
    try {
      if (old && replacing) fchmodSync(descriptor, old.mode);
      for (const piece of pieces) writeFileSync(descriptor, piece);
      if (replacing && durable) fsyncSync(descriptor);
      if (replacing) renameSync(replacing.temporary, replacing.target);
    } finally {
      closeSync(descriptor);
      if (replacing) rmSync(replacing.temporary, { force: true });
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
