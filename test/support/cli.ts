// The built command, as a user runs it.
import { execFile, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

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
