// A Unix socket that only its owner can open, or a Windows pipe.
import { once } from 'node:events';
import { linkSync, lstatSync, rmSync, type Stats } from 'node:fs';
import { connect, type Server, type Socket } from 'node:net';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../base/problem.js';
import { attempt } from './system.js';

const IS_WINDOWS = process.platform === 'win32';
/** The least that any system allows. A longer path would be cut short without a word. */
const MOST_PATH_BYTES = 103;
const OWNER_ONLY_UMASK = 0o177;

/** It is always a path, since Node would take a bare number for a TCP port. */
function addressOf(path: string): { path: string } {
  if (IS_WINDOWS) return { path: /^\\\\[.?]\\pipe\\/.test(path) ? path : `\\\\.\\pipe\\${resolve(path)}` };
  if (Buffer.byteLength(path) > MOST_PATH_BYTES)
    throw new InputError(
      `a socket's path is limited to ${MOST_PATH_BYTES} bytes; go nearer to ${dirname(path)}, or choose another folder`,
    );
  return { path: /^[./]/.test(path) ? path : `./${path}` };
}

function rethrow(verb: string, path: string, error: unknown): never {
  return attempt(verb, path, () => {
    throw error;
  });
}

/** Undefined if nothing is listening there. */
export async function connectTo(path: string): Promise<Socket | undefined> {
  const socket = connect(addressOf(path));
  try {
    await once(socket, 'connect');
    return socket.on('error', () => {});
  } catch (error) {
    if (['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes((error as NodeJS.ErrnoException).code ?? ''))
      return undefined;
    rethrow('open', path, error);
  }
}

function look(path: string): Stats | undefined {
  return attempt('use', path, () => lstatSync(path, { throwIfNoEntry: false }));
}

function isStill(path: string, was: Stats | undefined): boolean {
  const now = look(path);
  return now !== undefined && now.isSocket() && now.ino === was?.ino && now.dev === was.dev;
}

function removeIfStill(path: string, was: Stats | undefined): void {
  if (isStill(path, was)) attempt('remove', path, () => rmSync(path));
}

async function removeIfStale(path: string): Promise<void> {
  const found = look(path);
  if (!found) return;
  if (!found.isSocket()) throw new InputError(`${path} already exists, and is not a socket`);
  const live = await connectTo(path);
  live?.destroy();
  if (live) throw new InputError(`${path} is in use by a program that is still running`);
  removeIfStill(path, found);
}

async function bind(server: Server, path: string, shown: string): Promise<void> {
  const address = addressOf(path);
  const mask = process.umask(OWNER_ONLY_UMASK);
  server.listen(address);
  process.umask(mask);
  await once(server, 'listening').catch((error: unknown) => rethrow('share at', shown, error));
}

export interface Listening {
  /** False once the socket has been deleted, or something else has taken its place. */
  isInPlace(): boolean;
  /** Those who are connected already stay so. */
  close(): void;
}

/**
 * Node removes a server's path on closing, whatever is there by then. So the socket is made under another name and
 * linked into place, which also fails if someone else has got there first.
 */
export async function listenAt(server: Server, path: string): Promise<Listening> {
  if (IS_WINDOWS) {
    await bind(server, path, path);
    return { isInPlace: () => true, close: () => server.close() };
  }
  // This refuses a path that is too long.
  addressOf(path);
  await removeIfStale(path);
  const [temporary, absolute] = [join(dirname(path), `.${process.pid.toString(36)}~`), resolve(path)];
  attempt('share at', path, () => lstatSync(dirname(path)));
  await bind(server, temporary, path);
  const made = look(temporary);
  try {
    attempt('share at', path, () => linkSync(temporary, path));
  } catch (error) {
    server.close();
    throw error;
  }
  removeIfStill(temporary, made);
  return {
    isInPlace: () => isStill(absolute, made),
    close() {
      // While the server is open its inode cannot have been given to another socket.
      try {
        removeIfStill(absolute, made);
      } finally {
        server.close();
      }
    },
  };
}
