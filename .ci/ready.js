// Makes a clone ready to run: installs and builds, each only if it is out of date.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function run(command) {
  // Standard output and input belong to the program that is about to start.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name));
const built = changedAt('dist/modlink.cjs');
if ([...sources, 'package.json', '.ci/build.js', '.ci/launcher.cjs'].some((path) => changedAt(path) > built))
  run('node .ci/build.js');
