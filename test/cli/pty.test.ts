// The built console on a real pseudo-terminal, under a real shell.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { expect, onTestFinished, vi } from 'vitest';
import { BIN } from '../support/cli.js';
import { scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';

function shell(env = {}) {
  const cwd = scratch();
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
  onTestFinished(() => pty.kill('SIGKILL'));
  const text = () =>
    Array.from({ length: term.rows }, (_, row) =>
      term.buffer.active.getLine(term.buffer.active.baseY + row).translateToString(),
    ).join('\n');
  const sees = (wanted) =>
    vi.waitFor(() => expect(text()).toMatch(wanted), {
      timeout: Number(process.env.PATIENCE_MS ?? 30_000),
      interval: 10,
    });
  const file = (name) => readFileSync(join(cwd, name), 'utf8');
  return {
    pty,
    term,
    sees,
    file,
    async start() {
      pty.write(`stty -g > before; sh -c 'echo $$ > pid; exec "${process.execPath}" "${BIN}"'\r`);
      await sees(/REX>/);
    },
    async givenBack(status) {
      await vi.waitFor(() => expect(term.buffer.active.type).toBe('normal'), 30_000);
      await sees(/READY +\n\s*$/);
      pty.write('echo "status $?"; stty -g > after; echo checked $((1+1))\r');
      await sees(new RegExp(`status ${status} [^]*checked 2`));
      expect([file('after'), term.modes.mouseTrackingMode, term.modes.bracketedPasteMode]).toEqual([
        file('before'),
        'none',
        false,
      ]);
    },
  };
}

posixTest.each([
  ['Ctrl-C', 130],
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('%s restores the terminal, writes the media and exits %i', async (how, status) => {
  const { pty, sees, start, file, givenBack } = shell();
  await start();
  pty.write('attach LP paper\rwrite LP "KEPT"\r');
  await sees(/write LP: ok/);
  if (how === 'Ctrl-C') pty.write('\x03');
  else process.kill(Number(file('pid')), how);
  await givenBack(status);
  expect(file('paper')).toBe('KEPT\n');
});

posixTest('Ctrl-Z gives the shell its terminal, and fg brings everything back, at a new size', async () => {
  const { pty, term, sees, start, givenBack } = shell();
  await start();
  pty.write('half typed\x1a');
  await sees(/Stopped/);
  await givenBack(148);
  for (const each of [term, pty]) each.resize(80, 24);
  pty.write('fg\r');
  await sees(/^┌ 1 BOSS.{71}┐\n[^]*REX> half typed/m);
  pty.write('\x15quit\r');
  await givenBack(0);
});

posixTest.each(['tmux-256color', 'screen', 'xterm-kitty', 'alacritty'])(
  'TERM=%s draws cleanly, in 256 colours',
  async (TERM) => {
    const { pty, term, sees, start, givenBack } = shell({ TERM });
    await start();
    await sees(/^ modlink · .*\n┌ 1 BOSS/);
    expect(term.buffer.active.getLine(2).getCell(3).getBgColor()).toBe(234);
    pty.write('quit\r');
    await givenBack(0);
  },
);

posixTest('a dumb terminal is refused, with a pointer to run', async () => {
  const { pty, sees } = shell({ TERM: 'dumb' });
  pty.write(`"${process.execPath}" "${BIN}"; echo "status $?"\r`);
  await sees(/modlink run[^]*status 2/);
});

posixTest('an opening script that is bad input exits 2, with its line', async () => {
  const { pty, sees } = shell();
  pty.write(`printf 'wait\\nwiat\\n' > s; "${process.execPath}" "${BIN}" s; echo "status $?"\r`);
  await sees(/^s:2: .*did you mean wait[^]*status 2/m);
});
