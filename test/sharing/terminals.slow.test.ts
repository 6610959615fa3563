// A host and its guests, each the built command on a terminal of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { BIN, modlinkAlongside } from '../support/cli.js';
import { scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';
import { shell } from '../support/shell.js';
import { until } from '../support/until.js';

async function seated(args, { atEnd = onTestFinished, cwd = scratch({}, atEnd) } = {}) {
  const terminal = shell({}, cwd, atEnd);
  await terminal.start(args);
  return {
    ...terminal,
    cwd,
    enter: (line) => terminal.pty.write(`${line}\r`),
    pid: Number(terminal.file('pid')),
  };
}

posixTest(
  'a guest can be suspended, and has its terminal back when the host is killed, whose socket is then taken over',
  async () => {
    const host = await seated('--share site');
    const guest = await seated(`join ${join(host.cwd, 'site')}`);
    guest.pty.write('\x1a');
    await guest.sees(/Stopped/);
    guest.enter('fg');
    await guest.sees(/REX>/);
    process.kill(host.pid, 'SIGKILL');
    await guest.sees(/the connection to the host was lost/);
    await guest.givenBack(1);
    await (await seated('--share site', { cwd: host.cwd })).sees(/shared/);
  },
);

async function hostAndGuest(atEnd = onTestFinished) {
  const host = await seated('--share site', { atEnd });
  const socket = join(host.cwd, 'site');
  return { host, socket, guest: await seated(`join ${socket} --as one`, { atEnd }) };
}

/** A shell that is given any whole line of this makes a file. */
const forTheShell = (kilobytes) => ': >leaked\r'.repeat(100 * kilobytes);

async function expectNoLeak(terminal, status) {
  await terminal.givenBack(status);
  expect(existsSync(join(terminal.cwd, 'leaked')), 'the shell ran some of it').toBe(false);
}

posixTest(
  "refuses a guest's paste that is too long, and none of it reaches the site or the shell",
  async () => {
    const { host, guest } = await hostAndGuest();
    guest.pty.write(`\x1b[200~${forTheShell(300)}\x1b[201~`);
    await guest.sees(/None of that was taken: a guest's paste is limited/);
    guest.enter('say nothing before this');
    await host.sees(/one says: nothing before this/);
    guest.pty.write('\x1b[21~');
    await expectNoLeak(guest, 0);
  },
);

posixTest.each([
  ['is sent away', ({ host }) => host.enter('share drop one'), 1],
  ['loses its host', ({ host }) => process.kill(host.pid, 'SIGKILL'), 1],
  ['is ended by a signal', ({ guest }) => process.kill(guest.pid, 'SIGTERM'), 143],
])('keeps a paste from the shell of a guest that %s in the middle of it', async (_, end, status) => {
  const both = await hostAndGuest();
  const { pty, term } = both.guest;
  pty.write(`\x1b[200~${forTheShell(1)}`);
  const pasting = setInterval(() => pty.write(forTheShell(1)), 20);
  onTestFinished(() => clearInterval(pasting));
  end(both);
  await until(() => expect(term.buffer.active.type).toBe('normal'));
  clearInterval(pasting);
  pty.write(`${forTheShell(20)}\x1b[201~`);
  await expectNoLeak(both.guest, status);
});

posixTest("keeps what follows quit from the host's shell", async () => {
  const host = await seated('');
  host.pty.write(`quit\r${forTheShell(3)}`);
  await expectNoLeak(host, 0);
});

// The remaining tests spend most of their time waiting for the real clock, so they wait together.

posixTest.concurrent(
  'an instructor traps a node, and two guests, each held to one CPU, recover the observing site',
  async ({ onTestFinished: atEnd }) => {
    const host = await seated('observing --share site', { atEnd });
    const socket = join(host.cwd, 'site');
    const one = await seated(`join ${socket} --as one --cpu BOSS`, { atEnd });
    const two = await seated(`join ${socket} --as two --cpu monty`, { atEnd });
    expect(statSync(socket).mode & 0o777).toBe(0o600);
    await host.sees(/host with one \(BOSS\), two \(MONTY\)/);

    host.pty.write('\x1bi');
    await host.sees(/▸ Abort LKT +▸ BOSS /);
    host.pty.write('s');
    await host.sees(/not revealed: BOSS: abort LKT[^]*\d +clear BOSS MONTY/);
    await two.sees(/Alarm: node \S+ of MONTY's LOG is trapped in BOSS/);
    expect(two.text()).not.toMatch(/abort LKT|was aborted|\[CAUSE\]/);

    one.enter('clear BOSS MONTY');
    await one.sees(/you may act only on BOSS/);
    one.enter('say clear yours; mine is next');
    await two.sees(/one says: clear yours; mine is next/);
    two.enter('clear');
    await one.sees(/two MONTY> clear/);
    one.enter('clear\rrun\rstart SUM');
    await two.sees(/one BOSS> start SUM/);
    two.enter('run\rstart LOG');
    await host.sees(/No alarm is left/);
    const input = 'wait 20s\nexpect working\nexpect record BOSS.LP "RECORDS ON TAPE: 00001"';
    expect(await modlinkAlongside(['run', '-', '--join', socket], { input })).toMatchObject({ status: 0 });

    host.pty.write('\x03');
    await host.sees(/This ends the site for one and two too/);
    host.pty.write('\x03');
    await one.sees(/modlink: the host has ended the site/);
    await one.givenBack(0);
    expect(existsSync(socket)).toBe(false);
  },
);

posixTest.concurrent(
  'guests are told of a stopped host and can leave, and what they gave up on is not done',
  async ({ onTestFinished: atEnd }) => {
    const { host, socket, guest } = await hostAndGuest(atEnd);
    const patient = await seated(`join ${socket} --as two`, { atEnd });
    host.pty.write('\x1a');
    await host.sees(/Stopped/);
    guest.enter('halt CORA');
    await guest.sees(/The host is silent/);
    guest.pty.write('\x1b[21~');
    await guest.givenBack(0);

    writeFileSync(join(host.cwd, 's.mlk'), 'halt MONTY');
    const script = spawn(process.execPath, [BIN, 'run', 's.mlk', '--join', socket], { cwd: host.cwd });
    expect(String(await once(script.stderr, 'data'))).toContain('the host is silent');
    script.kill('SIGKILL');
    await once(script, 'exit');

    await patient.sees(/The host is silent/);
    host.enter('fg');
    await patient.sees(/one has left/);
    await patient.sees(/script has left/);
    expect(patient.text()).not.toContain('silent');
    patient.enter('expect working');
    await patient.sees(/As expected/);
    expect(patient.text()).not.toMatch(/halt/);
  },
);

posixTest.concurrent(
  "guests go on while the host's terminal is not reading, and it catches up afterwards",
  async ({ onTestFinished: atEnd }) => {
    const { host, socket, guest } = await hostAndGuest(atEnd);
    host.pty.pause();
    // Each Ctrl-L draws the whole screen, and together they are far more than a terminal holds unread.
    for (let turn = 0; turn < 60; turn++) {
      host.enter(`\x0csay turn ${turn}.`);
      await guest.sees(new RegExp(`host says: turn ${turn}\\.`));
    }
    const input = 'say the last word';
    expect(await modlinkAlongside(['run', '-', '--join', socket], { input })).toMatchObject({ status: 0 });
    host.pty.resume();
    await host.sees(/script says: the last word/);
  },
);

posixTest.concurrent(
  'a guest that was frozen is told why it has lost its seat',
  async ({ onTestFinished: atEnd }) => {
    const { host, guest } = await hostAndGuest(atEnd);
    process.kill(guest.pid, 'SIGSTOP');
    await host.sees(/one has left: the guest was silent/);
    guest.enter('fg');
    await guest.sees(/modlink: .*the guest was silent for .*10 seconds/);
  },
);
