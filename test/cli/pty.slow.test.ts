// The built console on a real pseudo-terminal, under a real shell.
import { expect } from 'vitest';
import { BIN } from '../support/cli.js';
import { scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';
import { shell } from '../support/shell.js';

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

posixTest("the console shows what the assembler doubts in a deck's program", async () => {
  const files = { deck: 'CPU A,MAX\nTASK P,50,4,p.asm', 'p.asm': ' REX,#12\n DFC 0       -1 if none' };
  const { sees, start } = shell({}, scratch(files));
  await start('--sysgen deck');
  await sees(/p\.asm:2: .*warning/);
});

posixTest(
  'after two attempts, the debrief on standard output is the latest, as it would be in a file',
  async () => {
    const { pty, term, sees, start, text } = shell();
    await start('drill offline-printer --seed 1 --debrief -');
    const steps = [
      ['\rdebrief\r', /Debrief/],
      ['r', /Begin/],
      ['\ronline LP\r', /PASSED/],
    ];
    for (const [keys, wanted] of steps) {
      pty.write(keys);
      await sees(wanted);
    }
    term.resize(120, 1000);
    pty.write('\x03');
    await sees(/^}[^]*READY/m);
    expect(text().match(/"passed": \w+/g)).toEqual(['"passed": true']);
  },
);
