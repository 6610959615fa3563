// Records that a release made, and records that real processes make together.
import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { finish } from '../../src/base/job.js';
import { setUpReplay } from '../../src/rehearsal/drill/replay.js';
import { BIN, modlink } from '../support/cli.js';
import { operate, scratch } from '../support/operator.js';

const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/${name}.json`, 'utf8'));

// The attempts were recorded by 37b6fe2, and the digests are of that release's traces of them. A record loads the
// shipped programs by name, so this also fails if one of those is changed: ship a new one beside it instead.
test.each(fixture('progress-v2-played-events').map((each, at) => [each.drill, at, each]))(
  "a release's attempt at %s (%i) replays as it happened",
  (drill, at, expected) => {
    const op = operate();
    finish(setUpReplay(op.session, fixture('progress-v2-played').attempts[at]));
    const lines = op.events
      .filter(({ type }) => type === 'complete' || type === 'print')
      .map(({ t, cpu, type, status, text }) => `${t} ${cpu} ${type} ${status ?? text}`);
    const sha256 = createHash('sha256').update(lines.join('\n')).digest('hex');
    expect({ drill, events: lines.length, sha256 }).toEqual(expected);
  },
);

function classroom() {
  const cwd = scratch({ answer: 'online LP' });
  const env = { XDG_STATE_HOME: cwd };
  const attempt = (name, options = {}) =>
    promisify(execFile)(
      process.execPath,
      [
        '--require',
        resolve('test/support/no-native-locks.cjs'),
        BIN,
        'drill',
        'offline-printer',
        '--answer',
        'answer',
        '--as',
        name,
      ],
      { cwd, env, ...options },
    );
  const trainees = () =>
    JSON.parse(modlink(['drill', '--report', '--json'], { env }).stdout).attempts.map(
      ({ trainee }) => trainee,
    );
  return { cwd, attempt, trainees };
}

test('six attempts that end at once are all kept, with no locks to be had', async () => {
  const { attempt, trainees } = classroom();
  await Promise.all([...'abcdef'].map((name) => attempt(name)));
  expect(trainees().sort()).toEqual([...'abcdef']);
});

/** Only root can start a process as another login, and that login must be able to read this checkout. */
const mayBeOthers =
  process.getuid?.() === 0 &&
  spawnSync(process.execPath, [BIN, '--version'], { uid: 54321, gid: 54321 }).status === 0;

test.runIf(mayBeOthers)('two logins record into a folder that both may write', async () => {
  const { cwd, attempt, trainees } = classroom();
  chmodSync(cwd, 0o1777);
  for (const uid of [54321, 54322]) expect((await attempt(`u${uid}`, { uid, gid: uid })).stderr).toBe('');
  expect(trainees()).toEqual(['u54321', 'u54322']);
});
