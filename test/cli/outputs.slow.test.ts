import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  linkSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, modlink, modlinkHere } from '../support/cli.js';
import { scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';
import { until } from '../support/until.js';

const read = (cwd, name) => readFileSync(join(cwd, name), 'utf8');
const redirected = (args, cwd, descriptor) =>
  spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', descriptor, 'pipe'],
  });
const FILES = {
  mine: ' REX,#12\n',
  late: 'typo\nattach MT1 mine',
  outer: 'expect no idle\ndo inner',
  inner: 'load mine',
  deck: 'CPU A,MAX\nTASK T,1,1,mine',
  regen: 'quit\nsysgen deck',
  work: 'attach CR mine\nMONTY: write LP "X"',
  empty: '',
};

test.each([
  'run late --trace mine',
  'run outer --state mine',
  'run empty --sysgen deck --vcd mine',
  'run regen --trace mine',
  'sweep work --fault halt --procedure empty --repro mine',
  'drill hub --answer mine --debrief mine',
  'drill hub --answer outer --debrief mine',
])('%s is refused, and leaves its input whole', async (line) => {
  const cwd = scratch(FILES);
  const { status, stderr } = await modlinkHere(line.split(' '), { cwd, env: { XDG_STATE_HOME: scratch() } });
  expect(status).toBe(2);
  expect(stderr).toContain('left as it was');
  expect(read(cwd, 'mine')).toEqual(FILES.mine);
});

posixTest.each(['-', '/dev/stdout', 'log'])(
  'a trace to %s adds to the file that standard output is appending to',
  (name) => {
    const cwd = scratch({ log: 'OLD\n', s: 'write LP "X"' });
    const { status, stderr } = redirected(
      ['run', 's', '--trace', name],
      cwd,
      openSync(join(cwd, 'log'), 'a'),
    );
    expect(status).toBe(0);
    expect(read(cwd, 'log')).toMatch(/^OLD\n[^]*"type":"complete"/);
    expect(stderr.includes('BOSS LP | X')).toBe(name === '-');
  },
);

test.runIf(existsSync('/dev/full')).each(['asm mine', 'check deck', 'run work', 'drill --list', '--help'])(
  '%s exits 2 if standard output cannot be written',
  (line) => {
    expect(redirected(line.split(' '), scratch(FILES), openSync('/dev/full', 'w'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('standard output: the disk is full'),
    });
  },
);

async function forEver(cwd, args, started) {
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...process.env, XDG_STATE_HOME: scratch() },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  child.stdout.on('data', (text) => (said += text));
  await until(() => expect(said).toContain(started));
  return { child, said: () => said };
}

test('a file attached for writing is refused to another modlink, by any name, until the first has died', async () => {
  const cwd = scratch({ p: 'L ABR,1,15\n HOP L', s: 'attach MT1 t\nload p\nwait 2000h' });
  const { child } = await forEver(cwd, ['run', 's'], 'P started');
  linkSync(join(cwd, 't'), join(cwd, 'same'));
  const other = (input) => modlink(['run', '-'], { cwd, input });
  for (const input of ['attach MT2 t', 'attach DA same', 'dump MT1 t force'])
    expect(other(input)).toMatchObject({ status: 2, stderr: expect.stringContaining('another modlink') });
  expect(other('attach MT1 t readonly').status).toBe(0);
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(other('attach MT2 t').status).toBe(0);
});

posixTest('a graded answer that is ended by a signal writes every line that it printed', async () => {
  const cwd = scratch({
    p: 'L LDI,2 U\n REX,1\n DFC T,2\n BRU L\nU DFC 0,@LP,0,0,0,0\nT DFC "HI"',
    a: 'attach LP paper\nload p\nwait 2000h',
  });
  const { child, said } = await forEver(cwd, ['drill', 'first-rex', '--answer', 'a'], '| HI');
  child.kill('SIGTERM');
  expect((await once(child, 'close'))[0]).toBe(143);
  expect(read(cwd, 'paper').split('HI').length).toBe(said().split('| HI').length);
});

posixTest(
  'a file that is replaced keeps its links and its owner, and a dead writer’s temporary file is cleared away',
  () => {
    const dead = spawnSync(process.execPath, ['-e', '0']).pid;
    const cwd = scratch({ hard: 'old', owned: 'old', [`.any.0.modlink-${dead}.tmp`]: 'stray' });
    linkSync(join(cwd, 'hard'), join(cwd, 'twin'));
    symlinkSync('made', join(cwd, 'dangling'));
    const owner = process.getuid() || 1234;
    chownSync(join(cwd, 'owned'), owner, process.getgid());
    modlink(['run', '-'], {
      cwd,
      input: 'write LP "NEW"\ndump LP hard force\ndump LP owned force\ndump LP dangling',
    });
    expect(read(cwd, 'twin')).toBe('NEW\n');
    expect(read(cwd, 'made')).toBe('NEW\n');
    expect(statSync(join(cwd, 'owned')).uid).toEqual(owner);
    expect(readdirSync(cwd).sort()).toEqual(['dangling', 'hard', 'made', 'owned', 'twin']);
  },
);
