// A folder of small JSON files, each written once and never changed. Any number of modlinks and logins can add to it
// at once with no lock, and damage to one file costs no other.
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/problem.js';
import { makeFolderFor } from './state-folder.js';
import { attempt, nap } from './system.js';
import { replaceFile } from './write.js';

/** The folder decides who may reach a record, and all who can are to read it. */
const READABLE = 0o644;
/** Enough for file managers to list them in order. */
const NUMBER_DIGITS = 6;
/** Another login that has just made the folder opens it to the others with its next system calls. */
const RETRY_AFTER_MS = 200;

/** Oldest first. The number that begins a name keeps the order even if the clock is put back. */
export function recordFiles(folder: string): string[] {
  return attempt('read', folder, () => (existsSync(folder) ? readdirSync(folder) : []))
    .filter((name) => /^[^.].*\.json$/.test(name))
    .sort((a, b) => numberOf(a) - numberOf(b) || (a < b ? -1 : 1));
}

function numberOf(name: string): number {
  return Number(/^\d{1,9}(?=-)/.exec(name)?.[0] ?? 0);
}

function write(folder: string, content: object): void {
  const number = String(numberOf(recordFiles(folder).at(-1) ?? '') + 1).padStart(NUMBER_DIGITS, '0');
  const path = join(folder, `${number}-${Date.now()}-${randomUUID().slice(0, 8)}.json`);
  makeFolderFor(path);
  replaceFile(path, [`${JSON.stringify(content, null, 1)}\n`], { mode: READABLE });
}

export function addRecord(folder: string, content: object): void {
  try {
    write(folder, content);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    nap(RETRY_AFTER_MS);
    write(folder, content);
  }
}
