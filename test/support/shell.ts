// A real shell on a pseudo-terminal.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { expect, onTestFinished } from 'vitest';
import { BIN } from './cli.js';
import { scratch } from './operator.js';
import { rowsOf } from './terminal-text.js';
import { until, untilMatches } from './until.js';

/** A concurrent test must pass its own `onTestFinished`. */
export function shell(env = {}, cwd = scratch(), atEnd = onTestFinished) {
  const term = new xterm.Terminal({ cols: 120, rows: 36, allowProposedApi: true });
  const pty = spawn('bash', ['--norc', '--noediting'], {
    cols: 120,
    rows: 36,
    cwd,
    env: {
      PATH: process.env.PATH,
      HOME: cwd,
      LANG: 'C.UTF-8',
      TERM: 'xterm-256color',
      PS1: 'READY ',
      ...env,
    },
  });
  pty.onData((data) => term.write(data));
  atEnd(() => pty.kill('SIGKILL'));
  const rows = rowsOf(term);
  const text = () => rows().join('\n');
  const sees = (wanted) => untilMatches(text, wanted);
  const file = (name) => readFileSync(join(cwd, name), 'utf8');
  return {
    pty,
    term,
    sees,
    text,
    file,
    async start(args = '') {
      // Otherwise the first prompt would follow the echo of this line, and look like the one after modlink has ended.
      await sees(/READY/);
      pty.write(`stty -g > before; sh -c 'echo $$ > pid; exec "${process.execPath}" "${BIN}" ${args}'\r`);
      await sees(/REX>|Esc close/);
    },
    async givenBack(status) {
      await until(() => expect(term.buffer.active.type).toBe('normal'));
      await sees(/READY +\n\s*$/);
      pty.write('echo "status $?"; stty -g > after; echo checked $((1+1))\r');
      await sees(new RegExp(`status ${status} [^]*checked 2`));
      expect(file('after')).toEqual(file('before'));
      expect(term.modes.mouseTrackingMode).toBe('none');
      expect(term.modes.bracketedPasteMode).toBe(false);
    },
  };
}
