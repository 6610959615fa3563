// The user's state folder, which several logins may share.
import { chmodSync, chownSync, existsSync, mkdirSync, statSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { basename, dirname, isAbsolute, join, parse } from 'node:path';
import { attempt, succeeds } from './system.js';

const FOLDER = 'modlink';
const MODE = { owner: 0o700, group: 0o070, groupWrites: 0o020, everyone: 0o077, everyoneWrites: 0o002 };
const SETGID_AND_STICKY = 0o3000;

/** For what is nobody else's business, even in a folder that is shared. */
export const PRIVATE_FILE = 0o600;

/** A path in the user's state folder, as the XDG convention places it. */
export function statePath(name: string, env = process.env): string {
  const { XDG_STATE_HOME: chosen = '' } = env;
  return join(isAbsolute(chosen) ? chosen : join(env.HOME || homedir(), '.local', 'state'), FOLDER, name);
}

/** The path, unless another login has a file there. Then it is one beside it, for this login alone. */
export function ownPath(path: string): string {
  const user = process.geteuid?.();
  let owner = user;
  succeeds(() => (owner = statSync(path).uid));
  const { dir, name, ext } = parse(path);
  const beside = join(dir, `${name}-${user}${ext}`);
  return owner !== user || existsSync(beside) ? beside : path;
}

/**
 * A new folder is open to those who may write the folder that it is in, and to nobody else. Folders above the state
 * folder are made private, so that one that is chosen under /tmp is not thrown open.
 */
function makeFolder(folder: string): void {
  if (existsSync(folder)) return;
  const parent = dirname(folder);
  if (basename(parent) === FOLDER) makeFolder(parent);
  else mkdirSync(parent, { recursive: true, mode: MODE.owner });
  const { mode, gid } = statSync(parent);
  const isOurs = mkdirSync(folder, { recursive: true, mode: MODE.owner }) !== undefined;
  const sharers = mode & MODE.everyoneWrites ? MODE.everyone : mode & MODE.groupWrites ? MODE.group : 0;
  if (!isOurs || sharers === 0) return;
  succeeds(() => chownSync(folder, -1, gid));
  succeeds(() => chmodSync(folder, MODE.owner | (mode & (sharers | SETGID_AND_STICKY))));
}

export function makeFolderFor(path: string): void {
  attempt('create', dirname(path), () => makeFolder(dirname(path)));
}

export function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    return 'operator';
  }
}
