import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modlinkHere } from '../support/cli.js';
import { scratch } from '../support/operator.js';

/** A state folder, with a copy of the given progress file. */
function classroom(fixture = undefined) {
  const cwd = scratch();
  const folder = join(cwd, 'modlink');
  mkdirSync(join(folder, 'drills'), { recursive: true });
  if (fixture) copyFileSync(`test/fixtures/${fixture}`, join(folder, 'progress.json'));
  const drill = (args, input = '') =>
    modlinkHere(['drill', ...args.split(' ')], { cwd, env: { XDG_STATE_HOME: cwd }, input });
  return { folder, drill, report: async () => JSON.parse((await drill('--report --json')).stdout) };
}

test('every attempt is recorded, and help stays with its trainee and seed', async () => {
  const { drill, report } = classroom();
  await drill('offline-printer --as one --answer -', 'hint');
  for (const flags of ['--as one', '--as one --seed 2', '--as two --exam'])
    await drill(`offline-printer ${flags} --answer -`, 'online LP');
  expect(await report()).toMatchObject({
    version: 2,
    attempts: [
      { trainee: 'one', seed: 1, passed: false, assisted: true },
      { trainee: 'one', seed: 1, passed: true, assisted: true, hints: 1 },
      { trainee: 'one', seed: 2, passed: true, assisted: false, exam: false },
      { trainee: 'two', drill: 'offline-printer', exam: true, scripted: true, commands: ['online LP'] },
    ],
  });
  expect((await drill('--report')).stdout).toMatch(
    /^TRAINEE +offline-printer\none +pass\* \(3\)\ntwo +EXAM\*$/m,
  );
});

test.each(['hint', 'show plan', 'export plan p', 'export script s', 'recover', 'recover step', 'back'])(
  'an exam refuses %j',
  async (line) => {
    expect(await classroom().drill('hub --exam --answer -', `online MT1\n${line}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^-:2: .*this is an exam/),
    });
  },
);

test('a progress file of version 1 is migrated with nothing lost', async () => {
  const { drill, report } = classroom('progress-v1.json');
  await drill('hub --answer -');
  const { drills } = JSON.parse(readFileSync('test/fixtures/progress-v1.json', 'utf8'));
  expect(await report()).toMatchObject({ version: 2, drills, attempts: [{ drill: 'hub' }] });
});

test.each(['utf16le', 'utf8'])(
  'a progress file that an editor has saved as %s with a mark opens',
  async (encoding) => {
    const { folder, report } = classroom();
    writeFileSync(
      join(folder, 'progress.json'),
      `\ufeff${readFileSync('test/fixtures/progress-v2.json', 'utf8')}`,
      encoding,
    );
    expect((await report()).attempts).toHaveLength(2);
  },
);

test('a progress file of version 2 opens whole', async () => {
  expect(await classroom('progress-v2.json').report()).toEqual(
    JSON.parse(readFileSync('test/fixtures/progress-v2.json', 'utf8')),
  );
});

test("a drill of one's own is listed and found by name, and a bad one beside it is only reported", async () => {
  const { folder, drill } = classroom();
  const own = {
    version: 2,
    title: 'Ours',
    briefing: 'B',
    setup: 'halt',
    goals: [{ say: 'Run', recovered: true }],
  };
  writeFileSync(join(folder, 'drills', 'ours.yaml'), JSON.stringify(own));
  writeFileSync(join(folder, 'drills', 'bad.yaml'), 'version: 2');
  expect((await drill('ours --answer -', 'run')).status).toBe(0);
  expect(await drill('--list')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ours +Ours +passed/m),
    stderr: expect.stringContaining('bad.yaml:1'),
  });
});
