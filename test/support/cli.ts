// The built command, as a user runs it.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export const BIN = resolve('dist/modlink.cjs');

export function modlink(args, { cwd = '.', input = '', env = {} } = {}) {
  const options = {
    cwd,
    input,
    encoding: 'utf8',
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
    timeout: 100_000,
    killSignal: 'SIGKILL',
  };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { status, stdout, stderr };
}
