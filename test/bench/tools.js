// Running and timing whole processes.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import { spawn } from '@lydell/node-pty';

export const BIN = resolve('dist/modlink.cjs');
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

export const modlink = (...args) => seconds(process.execPath, [BIN, ...args]);

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}

/** Takes each measure in turn, several times over, and gives the least of each: noise only ever adds. */
export async function leastOf(rounds, ...measures) {
  const results = measures.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [at, measure] of measures.entries()) results[at].push(await measure());
  return results.map((values) => Math.min(...values));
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
