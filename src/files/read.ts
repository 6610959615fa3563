// Reading the user's files, with errors that a person can act on.
import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Hook } from '../base/hook.js';
import { LIMITS, megabytes } from '../base/limits.js';
import { InputError } from '../base/problem.js';
import { readText, type TextFile } from '../formats/text.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of that path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk is full',
  EFBIG: 'the file would be larger than the system allows',
  ENXIO: 'nothing is at the other end of it',
  ENAMETOOLONG: 'the name is too long',
};

/** Runs a file operation, and turns its failure into an error such as "cannot read x: it is a folder". */
export function attempt<T>(verb: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(`cannot ${verb} ${path}: ${CAUSES[code] ?? message}`);
  }
}

/** For what is only a precaution, and is not possible everywhere. */
export function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

export function isDead(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

export function withFile<T>(path: string, flags: string | number, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The same for every name of one regular file, and for a descriptor of it. Undefined for anything else. */
export function identityOfFile(file: string | number): string | undefined {
  try {
    const stats =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Told of each file that is about to be read, attached or written by a command. A listener may refuse it. */
export const onUse = new Hook<string>();

/** Waits without the event loop, so nothing else happens meanwhile. Even a process that is crashing can use it. */
export function nap(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

const PIPE_CHUNK = 1 << 16;
const PIPE_SILENCE_MS = 10_000;
const PIPE_NAP_MS = 5;

/** Signals go unheard while this waits, so it does not wait for ever. */
function readPatiently(descriptor: number, name: string, chunk: Buffer): number {
  for (let waitedMs = 0; waitedMs < PIPE_SILENCE_MS; waitedMs += PIPE_NAP_MS) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      nap(PIPE_NAP_MS);
    }
  }
  throw new InputError(`cannot read ${name}: nothing came from it for ${PIPE_SILENCE_MS / 1000} seconds`);
}

/** Stops reading a pipe as soon as it passes the limit. */
function readOpenFile(descriptor: number, name: string, limit: number): Buffer {
  const tooBig = (): InputError =>
    new InputError(`cannot read ${name}: it is over the limit of ${megabytes(limit)}`);
  const stats = fstatSync(descriptor);
  if (stats.size > limit) throw tooBig();
  if (stats.isFile()) return readFileSync(descriptor);
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(PIPE_CHUNK);
  for (let size = 0, got; (got = readPatiently(descriptor, name, chunk)) > 0;) {
    if ((size += got) > limit) throw tooBig();
    chunks.push(Buffer.from(chunk.subarray(0, got)));
  }
  if (chunks.length === 0 && stats.isFIFO())
    throw new InputError(`cannot read ${name}: it is a pipe that nothing is writing to`);
  return Buffer.concat(chunks);
}

export function readBytes(path: string, limit: number): Buffer {
  onUse.call(path);
  return attempt('read', path, () =>
    withFile(path, constants.O_RDONLY | constants.O_NONBLOCK, (descriptor) =>
      readOpenFile(descriptor, path, limit),
    ),
  );
}

export function readTextFile(path: string): TextFile {
  return readText(readBytes(path, LIMITS.textFileBytes), path);
}

/** A path as a script or a card means it. One written on Windows, or with accents composed otherwise, is found. */
export function resolvePath(folder: string, written: string): string {
  const place = (path: string): string => {
    if (path.startsWith('~/')) return join(homedir(), path.slice(2));
    return isAbsolute(path) ? path : join(folder, path);
  };
  const spellings = [
    written,
    written.replaceAll('\\', '/'),
    written.normalize('NFC'),
    written.normalize('NFD'),
    written.replaceAll('\u00a0', ' '),
  ];
  const paths = [...new Set(spellings)].map(place);
  // For a new file it is the folder that must be found.
  const inFolder = (): string | undefined =>
    [place(spellings[1]), ...paths].find((path) => existsSync(dirname(path)));
  return paths.find((path) => existsSync(path)) ?? inFolder() ?? place(written);
}

/** A file that is shipped with modlink, whether it runs from its source or from a build. */
export function packageFile(...path: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...path);
}

/** Follows symbolic links, so that one cannot lead out of the folder. Only the native call takes `link/..` as `open` does. */
function isWithin(folder: string, path: string): boolean {
  const real = (each: string): string =>
    existsSync(each) || dirname(each) === each
      ? realpathSync.native(each)
      : join(real(dirname(each)), basename(each));
  const way = relative(real(folder), real(path));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The same as `resolvePath`, but refuses a path that leads out of `confinedTo`, unless to a shipped scenario. */
export function confinedPath(folder: string, written: string, confinedTo: string | undefined): string {
  const path = resolvePath(folder, written);
  if (
    confinedTo === undefined ||
    attempt('reach', path, () => [confinedTo, packageFile('scenarios')].some((each) => isWithin(each, path)))
  )
    return path;
  throw new InputError(`a drill may read only the files beside it, and ${written} is not one`);
}
