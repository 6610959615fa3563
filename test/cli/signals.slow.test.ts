import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readTapeImage } from '../../src/formats/media/tape-image.js';
import { BIN, modlink } from '../support/cli.js';
import { scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';
import { until } from '../support/until.js';

const WRITER = ' LDI,2 U\nL REX,1\n DFC U,80\n HOP L\nU DFC 0,@MT1,0,0,0,0';

async function writingForEver() {
  const cwd = scratch({ 'w.asm': WRITER, 's.mlk': 'attach MT1 a.tap\nload w.asm\nwait 2000h' });
  const child = spawn(process.execPath, [BIN, 'run', 's.mlk', '--state', 'state'], { cwd, stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  await until(() => expect(readTapeImage(readFileSync(join(cwd, 'a.tap'))).items.length).toBeGreaterThan(0));
  return { cwd, child, image: () => readTapeImage(readFileSync(join(cwd, 'a.tap'))) };
}

posixTest.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('%s ends a run with status %i and every record in the file', async (signal, status) => {
  const { cwd, child, image } = await writingForEver();
  child.kill(signal);
  expect((await once(child, 'exit'))[0]).toBe(status);
  expect(image().items).toHaveLength(
    JSON.parse(readFileSync(join(cwd, 'state'), 'utf8')).cpus.BOSS.devices.MT1.position,
  );
});

posixTest('a kill leaves a valid tape', async () => {
  const { child, image } = await writingForEver();
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(image().damage).toBeUndefined();
  expect(image().items.length).toBeGreaterThan(0);
});

test('media are written when a script fails', () => {
  const cwd = scratch();
  expect(modlink(['run', '-'], { cwd, input: 'attach LP p\nwrite LP "KEPT"\nnonsense' }).status).toBe(2);
  expect(readFileSync(join(cwd, 'p'), 'utf8')).toBe('KEPT\n');
});

test.runIf(existsSync('/dev/full'))('what cannot be written on the way out is rescued', () => {
  const { status, stderr } = modlink(['run', '-'], {
    input: 'attach LP /dev/full\nwrite LP "KEPT"',
    env: { XDG_STATE_HOME: scratch() },
  });
  expect(status).toBe(2);
  expect(stderr).toContain('the disk is full');
  expect(readFileSync(/saved as (.*)/.exec(stderr)[1], 'utf8')).toBe('KEPT\n');
});
