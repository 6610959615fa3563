import { mkdirSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { attempt } from './read.js';

/** A path in the user's state folder, as the XDG convention places it. */
export function statePath(name: string, env = process.env): string {
  const { XDG_STATE_HOME: chosen = '' } = env;
  return join(isAbsolute(chosen) ? chosen : join(env.HOME || homedir(), '.local', 'state'), 'modlink', name);
}

export function makeFolderFor(path: string): void {
  attempt('create', dirname(path), () => mkdirSync(dirname(path), { recursive: true, mode: 0o700 }));
}

export function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    return 'operator';
  }
}
