// Locks that keep two modlinks from writing one file. The system holds them, on the file and not on its name, and
// lets go when a process dies.
import { closeSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onDemand } from '../base/on-demand.js';
import { InputError } from '../base/problem.js';
import { attempt, identityOfFile, nap } from './read.js';

/** Pinned, because 1.6 crashes Node 20. */
const native = onDemand<{ tryLock(descriptor: number, offset: number, length: number): boolean }>(
  'fs-native-extensions',
);

/** Far beyond the end of any file, since on Windows a lock also keeps readers out. */
const LOCKED_BYTE = 2 ** 40;

/** Sites in one process share a lock. */
const held = new Map<string, { descriptor: number; users: number }>();

/** Where the platform or the file system has no locks, the write goes ahead without one. */
function tryLock(descriptor: number): boolean {
  try {
    return native().tryLock(descriptor, LOCKED_BYTE, 1);
  } catch {
    return true;
  }
}

/** Returns the function that lets go. Only a regular file is locked. */
export function lock(path: string): () => void {
  const file = identityOfFile(path);
  if (file === undefined) return () => {};
  const holding = held.get(file) ?? {
    descriptor: attempt('write', path, () => openSync(path, 'r+')),
    users: 0,
  };
  if (holding.users === 0 && !tryLock(holding.descriptor)) {
    closeSync(holding.descriptor);
    throw new InputError(`cannot write ${path}: another modlink has it attached for writing`);
  }
  holding.users++;
  held.set(file, holding);
  return () => {
    if (--holding.users > 0) return;
    held.delete(file);
    closeSync(holding.descriptor);
  };
}

const PATIENCE_MS = 10_000;
const NAP_MS = 10;

/** For a file that is replaced whole, and so cannot itself hold a lock. It waits its turn. */
export function lockFolderOf(path: string): () => void {
  const marker = join(dirname(path), '.lock');
  attempt('write', marker, () => closeSync(openSync(marker, 'a')));
  for (let waitedMs = 0; ; waitedMs += NAP_MS) {
    try {
      return lock(marker);
    } catch (error) {
      if (waitedMs >= PATIENCE_MS) throw error;
      nap(NAP_MS);
    }
  }
}
