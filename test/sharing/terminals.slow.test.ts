// A host and its guests, each the built command on a terminal of its own.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { modlinkAlongside } from '../support/cli.js';
import { scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';
import { shell } from '../support/shell.js';

async function seated(args, cwd = scratch()) {
  const terminal = shell({}, cwd);
  await terminal.start(args);
  return {
    ...terminal,
    cwd,
    enter: (line) => terminal.pty.write(`${line}\r`),
    pid: Number(terminal.file('pid')),
  };
}

posixTest(
  'an instructor traps a node, and two guests, each held to one CPU, recover the observing site',
  async () => {
    const host = await seated('observing --share site');
    const socket = join(host.cwd, 'site');
    const one = await seated(`join ${socket} --as one --cpu BOSS`);
    const two = await seated(`join ${socket} --as two --cpu monty`);
    expect(statSync(socket).mode & 0o777).toBe(0o600);
    await host.sees(/host with one \(BOSS\), two \(MONTY\)/);

    host.pty.write('\x1bi');
    await host.sees(/▸ BOSS: abort LKT/);
    host.pty.write('s');
    await host.sees(/not revealed: BOSS: abort LKT[^]*1 +clear BOSS MONTY/);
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
    await one.sees(/modlink: the host has ended the site/);
    await one.givenBack(0);
    expect(existsSync(socket)).toBe(false);
  },
);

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
    await (await seated('--share site', host.cwd)).sees(/shared/);
  },
);
