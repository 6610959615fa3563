// Reading the user's files, with errors that a person can act on.
import { constants, fstatSync, readFileSync, readSync } from 'node:fs';
import { Hook } from '../base/hook.js';
import { LIMITS, megabytes } from '../base/limits.js';
import { InputError } from '../base/problem.js';
import { readText, type TextFile } from '../formats/text.js';
import { attempt, nap, withFile } from './system.js';

/** Told of each file that is about to be read, attached or written by a command. A listener may refuse it. */
export const onUse = new Hook<string>();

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
