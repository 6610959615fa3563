// Locks that keep two modlinks from writing one file. The system holds them, on the file and not on its name, and
// lets go when a process dies. Where it cannot, claims take their place, and each kind of holder looks for the other.
import { closeSync, fstatSync, openSync, readFileSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { onDemand } from '../base/on-demand.js';
import { InputError } from '../base/problem.js';
import { type ClaimPlace, leaveClaim, liveClaims, removeClaim } from './claims.js';
import { attempt, identityOfFile, nap, succeeds } from './system.js';

/** Pinned, because 1.6 crashes Node 20. It has no build for musl, FreeBSD or 32-bit ARM. */
const native = onDemand<{ tryLock(descriptor: number, offset: number, length: number): boolean }>(
  'fs-native-extensions',
);

/** Far beyond the end of any file, since on Windows a lock also keeps readers out. */
const LOCKED_BYTE = 2 ** 40;

/** Claimants that gave way to each other try again at random times. A refusal takes a fifth of a second at most. */
const CLAIM_TRIES = 5;
const LONGEST_NAP_MS = 40;

/** Sites in one process share a lock. */
const held = new Map<string, { descriptor: number; claims: string[]; users: number }>();

/** Undefined where the platform or the file system has no locks. */
function trySystemLock(descriptor: number): boolean | undefined {
  try {
    return native().tryLock(descriptor, LOCKED_BYTE, 1);
  } catch {
    return undefined;
  }
}

/** Linux lists the system's locks, so a modlink that cannot take one can still see another's. */
function isListedAsLocked(inode: bigint): boolean {
  let listed = '';
  succeeds(() => (listed = readFileSync('/proc/locks', 'latin1')));
  return listed.includes(`:${inode} ${LOCKED_BYTE} `);
}

function taken(path: string, claim?: string): InputError {
  const advice = claim ? `. If none is running, delete ${claim}` : '';
  return new InputError(`cannot write ${path}: another modlink has it attached for writing${advice}`);
}

function claim(path: string, places: readonly ClaimPlace[], inode: bigint): string[] {
  for (let tries = 1; ; tries++) {
    const ours = places.flatMap((place) => leaveClaim(place) ?? []);
    if (ours.length === 0)
      throw new InputError(
        `cannot write ${path}: this system has no file locks, and no lock file can be made beside it or in ${tmpdir()}`,
      );
    const theirs = places.flatMap(liveClaims).find((each) => !ours.includes(each));
    if (!theirs && !isListedAsLocked(inode)) return ours;
    ours.forEach(removeClaim);
    if (tries === CLAIM_TRIES) throw taken(path, theirs);
    nap(Math.random() * LONGEST_NAP_MS);
  }
}

/** Takes the system's lock, or else leaves claims and returns them. It throws if another modlink has the file. */
function take(path: string, descriptor: number): string[] {
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  // Other machines see a claim beside the file, though they number its device otherwise. One in the temporary folder
  // serves for a hard link in another folder, and for a folder that may not be written.
  const beside = { folder: dirname(realpathSync(path)), key: `${ino}` };
  const isOurs = trySystemLock(descriptor);
  if (isOurs === undefined) return claim(path, [beside, { folder: tmpdir(), key: `${dev}.${ino}` }], ino);
  const [theirs] = liveClaims(beside);
  if (!isOurs || theirs) throw taken(path, theirs);
  return [];
}

function hold(path: string): { descriptor: number; claims: string[]; users: number } {
  const descriptor = openSync(path, 'r+');
  try {
    return { descriptor, claims: take(path, descriptor), users: 0 };
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

/** Returns the function that lets go. Only a regular file is locked. */
export function lock(path: string): () => void {
  const file = identityOfFile(path);
  if (file === undefined) return () => {};
  const holding = held.get(file) ?? attempt('write', path, () => hold(path));
  holding.users++;
  held.set(file, holding);
  return () => {
    if (--holding.users > 0) return;
    held.delete(file);
    holding.claims.forEach(removeClaim);
    closeSync(holding.descriptor);
  };
}
