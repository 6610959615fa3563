// Real processes, in which the library that takes the system's locks fails to load.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readTapeImage } from '../../src/formats/media/tape-image.js';
import { operate, scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';

const WRITER = `
  const { createSite } = await import(process.argv[1]);
  const site = createSite();
  try {
    site.run('attach MT1 ' + process.argv[2] + '\\nadvfile MT1\\nwrite MT1 "' + process.pid + '"');
    console.log('attached');
  } catch (error) {
    console.log(error.message);
  }
  process.stdin.on('end', () => site.close()).resume();`;

/** It keeps the tape attached until it is ended. */
async function writer(cwd, file = 't') {
  const flags = ['--require', resolve('test/support/no-native-locks.cjs'), '--input-type=module'];
  const child = spawn(process.execPath, [...flags, '-e', WRITER, resolve('dist/api.js'), file], {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
  });
  onTestFinished(() => void child.kill());
  const exit = once(child, 'exit');
  const said = String((await once(child.stdout, 'data'))[0]).trim();
  const end = (signal = undefined) => {
    if (signal) child.kill(signal);
    else child.stdin.end();
    return exit;
  };
  return { said, end, pid: String(child.pid) };
}

posixTest('of four that attach a tape at once, one writes it, and no claim is left', async () => {
  const folder = scratch({ t: '' });
  const all = await Promise.all([1, 2, 3, 4].map(() => writer(folder)));
  const winners = all.filter(({ said }) => said === 'attached');
  expect(winners).toHaveLength(1);
  expect(all.filter(({ said }) => said.includes('another modlink'))).toHaveLength(3);
  await Promise.all(all.map(({ end }) => end()));
  expect(readTapeImage(readFileSync(join(folder, 't'))).items).toEqual([winners[0].pid]);
  expect(readdirSync(folder)).toEqual(['t']);
});

posixTest(
  'a claim covers every name of the file, stops a modlink that has locks, and dies with its process',
  async () => {
    const op = operate({ files: { t: '' } });
    mkdirSync(join(op.folder, 'far'));
    linkSync(join(op.folder, 't'), join(op.folder, 'far', 'twin'));
    const first = await writer(op.folder);
    expect((await writer(op.folder, 'far/twin')).said).toContain('another modlink');
    expect(op.refuses('attach MT1 t').message).toMatch(/another modlink.*delete .*\.lock$/);
    await first.end('SIGKILL');
    op.do('attach MT1 t', 'detach MT1');
    expect(readdirSync(op.folder).sort()).toEqual(['far', 't']);
  },
);

test.runIf(existsSync('/proc/locks'))(
  'a modlink without locks sees the lock of one that has them',
  async () => {
    const op = operate({ files: { t: '' } }).do('attach MT1 t');
    expect((await writer(op.folder)).said).toContain('another modlink');
    op.do('detach MT1');
  },
);
