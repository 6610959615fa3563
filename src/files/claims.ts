// Keeps two modlinks from writing one file where the system's locks cannot be had. A writer first leaves an empty
// file as its claim, and then looks for the claims of others. Two that come together may both give way, but they can
// never both go on. A claim names its process, so one that a kill has left behind blocks nobody.
import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { isDead, succeeds } from './system.js';

const CLAIM = /^\.modlink-([\d.]+)-(\d+)-\w+@(.*)\.lock$/;

/** A folder for claims, and the numbers that stand for the claimed file there. */
export interface ClaimPlace {
  folder: string;
  key: string;
}

function thisMachine(): string {
  return hostname().replace(/[^\w.-]/g, '_');
}

/** Returns its path, or nothing if the folder may not be written. */
export function leaveClaim({ folder, key }: ClaimPlace): string | undefined {
  const path = join(
    folder,
    `.modlink-${key}-${process.pid}-${randomUUID().slice(0, 8)}@${thisMachine()}.lock`,
  );
  return succeeds(() => writeFileSync(path, '', { flag: 'wx' })) ? path : undefined;
}

export function removeClaim(path: string): void {
  succeeds(() => rmSync(path, { force: true }));
}

/** Removes the claims of the dead on the way. A process on another machine cannot be asked, so it counts as alive. */
export function liveClaims({ folder, key }: ClaimPlace): string[] {
  let names: string[] = [];
  succeeds(() => (names = readdirSync(folder)));
  const live: string[] = [];
  for (const name of names) {
    const [, claimed, pid, machine] = CLAIM.exec(name) ?? [];
    if (claimed === undefined) continue;
    if (machine === thisMachine() && isDead(Number(pid))) removeClaim(join(folder, name));
    else if (claimed === key) live.push(join(folder, name));
  }
  return live;
}
