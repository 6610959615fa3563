// Writing the user's files. One that is replaced by a rename is left old or new by a kill at any moment. One that has
// to be copied into, as `openReplacement` explains, has no such protection.
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { lock } from './lock.js';
import { attempt, identityOfFile, isDead, succeeds, withFile } from './system.js';

const COPY_BYTES = 1 << 20;
let temporariesOpened = 0;
const TEMPORARY = /^\..*\.modlink-(\d+)\.tmp$/s;

/** Up to `length` bytes from an offset, one character to a byte. */
export function peekFile(path: string, offset: number, length: number): string {
  const buffer = Buffer.alloc(length);
  return withFile(path, 'r', (descriptor) =>
    buffer.toString('latin1', 0, readSync(descriptor, buffer, 0, length, offset)),
  );
}

/** The first so many bytes of an open file, or as many as it has. */
export function* piecesOf(descriptor: number, bytes: number): Generator<Buffer> {
  for (let at = 0; at < bytes;) {
    const piece = Buffer.allocUnsafe(Math.min(COPY_BYTES, bytes - at));
    const got = readSync(descriptor, piece, 0, piece.length, at);
    if (got === 0) return;
    yield piece.subarray(0, got);
    at += got;
  }
}

/**
 * Opening a pipe that nothing reads would block, with every signal unheard, so that is tried without blocking first.
 */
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

/** Standard output or standard error, if the path leads to the file that it is redirected to. */
function standardStream(path: string): number | undefined {
  const file = identityOfFile(path);
  return [1, 2].find((descriptor) => file !== undefined && identityOfFile(descriptor) === file);
}

export function openInPlace(path: string): OpenFile {
  const stream = standardStream(path);
  const descriptor = stream ?? openForWriting(path);
  return { descriptor, close: () => stream ?? closeSync(descriptor) };
}

/** A modlink that was killed while replacing a file has left its temporary file behind. */
function removeStrays(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid && isDead(Number(pid))) rmSync(join(folder, name), { force: true });
  }
}

function syncFolderOf(path: string): void {
  succeeds(() => withFile(dirname(path), 'r', fsyncSync));
}

/** Past any symbolic links, even to a file that does not exist yet. */
function targetOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
}

function openTemporary(
  folder: string,
  target: string,
  old: Stats | undefined,
): [path: string, descriptor: number] {
  succeeds(() => removeStrays(folder));
  const path = join(
    folder,
    `.${basename(target).slice(0, 50)}.${temporariesOpened++}.modlink-${process.pid}.tmp`,
  );
  rmSync(path, { force: true });
  return [path, openSync(path, 'wx+', old ? 0o600 : 0o666)];
}

/** The part that makes the file longer goes first, so that a full disk leaves it as it was. */
function copyInto(target: string, from: number): void {
  withFile(target, 'r+', (to) => {
    const [was, size] = [fstatSync(to).size, fstatSync(from).size];
    const piece = Buffer.allocUnsafe(COPY_BYTES);
    const copy = (start: number, end: number): void => {
      for (let at = start; at < end;)
        at += writeAt(
          to,
          piece.subarray(0, readSync(from, piece, 0, Math.min(COPY_BYTES, end - at), at)),
          at,
        );
    };
    undoingGrowth(to, was, () => copy(was, size));
    copy(0, Math.min(was, size));
    ftruncateSync(to, size);
    fsyncSync(to);
  });
}

/** Writes all of the bytes, and returns how many there were. */
export function writeAt(descriptor: number, bytes: Uint8Array, offset: number): number {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
  return bytes.length;
}

/** If the work fails, the file is cut back to this size. */
export function undoingGrowth(descriptor: number, size: number, work: () => void): void {
  try {
    work();
  } catch (error) {
    succeeds(() => ftruncateSync(descriptor, size));
    throw error;
  }
}

/**
 * Writes beside the file, and on closing renames over it. Where that would cost the file its other names or its owner,
 * or its folder may not be written, the finished contents are copied into it instead. `durable` waits for the disk,
 * and also refuses a file that another modlink has attached for writing.
 */
export function openReplacement(path: string, durable = true): OpenFile {
  if (standardStream(path) !== undefined) return openInPlace(path);
  const old = statSync(path, { throwIfNoEntry: false });
  // Renaming would succeed over a file that may not be written, or that another modlink is writing.
  if (old && durable) lock(path)();
  else if (old) withFile(path, 'r+', () => {});
  const target = targetOf(path);
  const beside = !old || succeeds(() => accessSync(dirname(target), constants.W_OK));
  const [temporary, descriptor] = openTemporary(beside ? dirname(target) : tmpdir(), target, old);
  const passesForOld = ({ nlink, uid, gid, mode }: Stats): boolean =>
    beside && nlink === 1 && succeeds(() => [fchownSync(descriptor, uid, gid), fchmodSync(descriptor, mode)]);
  const close = (keep: boolean): void => {
    try {
      const renames = keep && (!old || passesForOld(old));
      try {
        if (keep && !renames) copyInto(target, descriptor);
        else if (keep && durable) fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      if (renames) renameSync(temporary, target);
      if (renames && durable) syncFolderOf(target);
    } finally {
      rmSync(temporary, { force: true });
    }
  };
  return { descriptor, close };
}

/** `mode` is given to a new file whatever the umask says. A file that is replaced keeps its own. */
export function replaceFile(
  path: string,
  pieces: Iterable<Buffer | string>,
  { durable = true, mode }: { durable?: boolean; mode?: number } = {},
): void {
  attempt('write', path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    const regular = old?.isFile() ?? true;
    const { descriptor, close } = regular ? openReplacement(path, durable) : openInPlace(path);
    if (!old && mode !== undefined) succeeds(() => fchmodSync(descriptor, mode));
    let written = false;
    try {
      for (const piece of pieces) writeFileSync(descriptor, piece);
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
  const first = identityOfFile(a);
  return first !== undefined && first === identityOfFile(b);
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
