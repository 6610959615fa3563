// The built command, as a user runs it.
import { Console } from 'node:console';
import { execFile, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { vi } from 'vitest';
import { runToTheEnd } from '../../src/cli/exit.js';
import { runCommandLine } from '../../src/cli/forms.js';

export const BIN = resolve('dist/modlink.cjs');

export function modlink(args, { cwd = '.', input = '', env = {} } = {}) {
  const options = {
    cwd,
    input,
    encoding: 'utf8',
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
    timeout: 250_000,
    killSignal: 'SIGKILL',
  };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { status, stdout, stderr };
}

/** The same, but this process goes on meanwhile, as it must when the command talks to a site or terminal kept here. */
export function modlinkAlongside(args, { cwd = '.', input = '' } = {}) {
  return new Promise((done) => {
    const child = execFile(process.execPath, [BIN, ...args], { cwd }, (_, stdout, stderr) =>
      done({ status: child.exitCode, stdout, stderr }),
    );
    // A command that reads no input may have ended before this is written.
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Returns the function that takes away whatever listeners `process` has gained since. */
function markListeners() {
  const listeners = () =>
    process.eventNames().flatMap((name) => process.listeners(name).map((listener) => [name, listener]));
  const before = new Set(listeners().map(([, listener]) => listener));
  return () => listeners().forEach(([name, listener]) => before.has(listener) || process.off(name, listener));
}

/**
 * The same as `modlink`, but the command runs in this process, where its code is loaded and warm. That takes about a
 * tenth of the time. It is for tests of what a form does; those of signals, locks and streams need a real process. It
 * borrows this one's folder, environment and streams, so a concurrent test cannot use it.
 */
export async function modlinkHere(args, { cwd = '.', input = '', env = {} } = {}) {
  const said = { stdout: '', stderr: '' };
  const into = (name) =>
    new Writable({
      write(chunk, _, done) {
        said[name] += chunk;
        done();
      },
    });
  const streams = {
    stdin: Readable.from([Buffer.from(input)]),
    stdout: into('stdout'),
    stderr: into('stderr'),
  };
  const spies = Object.entries(streams).map(([name, stream]) =>
    vi.spyOn(process, name, 'get').mockReturnValue(stream),
  );
  const [home, dropListeners] = [process.cwd(), markListeners()];
  vi.stubGlobal('console', new Console(streams.stdout, streams.stderr));
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  process.chdir(cwd);
  try {
    const status = await runToTheEnd(() => runCommandLine(args));
    return { status, ...said };
  } finally {
    process.chdir(home);
    dropListeners();
    vi.unstubAllEnvs();
    vi.unstubAllGlobals();
    for (const spy of spies) spy.mockRestore();
  }
}
