import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratch } from './operator.js';

/** Gives this process a state folder for one test. Returns the function that reads the files rescued there. */
export function ownStateFolder(home = scratch()) {
  vi.stubEnv('XDG_STATE_HOME', home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const folder = join(home, 'modlink');
  return () =>
    (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => name.startsWith('rescued-'))
      .map((name) => readFileSync(join(folder, name)));
}
