// Writing the host's files so that a kill at any moment leaves the old one or the new one.
import {
  closeSync,
  constants,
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
function openForWriting(path: string): number {
  const isPipe = statSync(path, { throwIfNoEntry: false })?.isFIFO();
  return isPipe
    ? withFile(path, constants.O_WRONLY | constants.O_NONBLOCK, () => openSync(path, 'w'))
    : openSync(path, 'w');
}

export interface OpenFile {
  descriptor: number;
  /** Without `keep`, a file that was being replaced stays as it was. */
  close(keep: boolean): void;
}

export function openInPlace(path: string): OpenFile {
  const descriptor = openForWriting(path);
  return { descriptor, close: () => closeSync(descriptor) };
}

/** Writes beside the file, with its permissions, and on closing renames over it, past any symbolic link. */
export function openReplacement(path: string): OpenFile {
  const old = statSync(path, { throwIfNoEntry: false });
  // Renaming would succeed over a file that may not be written.
  if (old) withFile(path, 'r+', () => {});
  const target = old ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.tmp`);
  const descriptor = openSync(temporary, 'w');
  const close = (keep: boolean): void => {
    try {
      closeSync(descriptor);
      if (keep) renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  };
  try {
    if (old) fchmodSync(descriptor, old.mode);
  } catch (error) {
    close(false);
    throw error;
  }
  return { descriptor, close };
}

/** `durable` waits for the disk. */
export function replaceFile(path: string, pieces: Iterable<Buffer | string>, durable = true): void {
  attempt('write', path, () => {
    const regular = statSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
    const { descriptor, close } = regular ? openReplacement(path) : openInPlace(path);
    let written = false;
    try {
      for (const piece of pieces) writeFileSync(descriptor, piece);
      if (regular && durable) fsyncSync(descriptor);
      written = true;
    } finally {
      close(written);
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
