// Running and timing whole processes.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import { pathToFileURL } from 'node:url';
import { spawn } from '@lydell/node-pty';

export const folder = mkdtempSync(join(tmpdir(), 'modlink-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export function file(name, content) {
  writeFileSync(join(folder, name), Array.isArray(content) ? `${content.join('\n')}\n` : content);
  return name;
}

const USAGE = join(folder, 'usage.json');
const REPORTER = join(
  folder,
  file(
    'usage.cjs',
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(USAGE)}, JSON.stringify(process.resourceUsage())));`,
  ),
);
/** Node arguments that make a process leave its resource usage behind. */
export const MEASURED = ['--require', REPORTER];
export const lastUsage = () => JSON.parse(readFileSync(USAGE, 'utf8'));

export function seconds(command, args) {
  const start = performance.now();
  const { status } = spawnSync(command, args, { cwd: folder, stdio: ['ignore', 'ignore', 'ignore'] });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}`);
  return (performance.now() - start) / 1000;
}

/** The ways into one built checkout. */
export function buildIn(checkout) {
  const bin = resolve(checkout, 'dist/modlink.cjs');
  if (!existsSync(bin))
    throw new Error(`${bin} is missing; run "npm ci" and "npm run build" in that checkout`);
  return {
    bin,
    api: pathToFileURL(resolve(checkout, 'dist/api.js')).href,
    /** How many seconds the command takes. */
    modlink: (...args) => seconds(process.execPath, [bin, ...args]),
  };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}

/**
 * Takes every reading of every side in turn, several times over, and gives the least of each: noise only ever adds.
 * A side is a record of named readings. The sides take one reading back to back, and alternate in going first.
 */
export async function leastOf(tries, sides) {
  const least = new Map(sides.map((side) => [side, {}]));
  for (let tried = 0; tried < tries; tried++)
    for (const name of Object.keys(sides[0]))
      for (const side of tried % 2 === 0 ? sides : sides.toReversed())
        least.get(side)[name] = Math.min(least.get(side)[name] ?? Infinity, await side[name]());
  return [...least.values()];
}

/** Node on a pseudo-terminal of 120x36. */
export function onTerminal(args) {
  const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8', TERM: 'xterm-256color' };
  const startMs = performance.now();
  const pty = spawn(process.execPath, args, { cols: 120, rows: 36, cwd: folder, env });
  return {
    pty,
    startMs,
    exited: new Promise((done) => pty.onExit(() => done(performance.now()))),
    /** The time at which the text is next written. */
    sees: (text) =>
      new Promise((done) => {
        let recent = '';
        const listening = pty.onData((data) => {
          if (!(recent = recent.slice(-text.length) + data).includes(text)) return;
          listening.dispose();
          done(performance.now());
        });
      }),
  };
}
