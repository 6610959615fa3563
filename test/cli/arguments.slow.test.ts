import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modlink, modlinkHere } from '../support/cli.js';
import { scratch } from '../support/operator.js';

function folderWith(script, files = {}) {
  const cwd = scratch(files);
  mkdirSync(join(cwd, 'lib'));
  writeFileSync(join(cwd, 'lib/s.mlk'), script);
  return cwd;
}

test('a path among the arguments is relative to the working folder', () => {
  const cwd = folderWith('attach MT1 ${1}');
  expect(modlink(['run', 'lib/s.mlk', 'night.tap'], { cwd }).status).toBe(0);
  expect(['night.tap', 'lib/night.tap'].map((path) => existsSync(join(cwd, path)))).toEqual([true, false]);
});

test.each([
  ['${1}', ['cards']],
  ['${1:-../cards}', []],
])('an output never replaces the file that %s names, though the script stops short of it', (word, args) => {
  const cwd = folderWith(`quit\nattach CR ${word}`, { cards: 'KEEP\n' });
  expect(modlink(['run', 'lib/s.mlk', ...args, '--state', 'cards'], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, 'cards'), 'utf8')).toBe('KEEP\n');
});

test('asm lists every module, and warns on standard error', () => {
  const cwd = scratch({ a: ' EXT B\n DFC B   -1 if none', b: ' INT B\nB DFC 7' });
  expect(modlink(['asm', 'a', 'b'], { cwd })).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^Module a\n[^]*\n0000 {2}0001 [^]*\nModule b\n[^]*\n0001 {2}0007 /),
    stderr: expect.stringMatching(/^a:2: column 10: warning: /),
  });
});

test('"modlink join" with no socket is the console, where there is a script of that name', () => {
  expect(modlink(['join'], { cwd: scratch({ join: 'echo mine' }) }).stderr).toMatch(
    /console needs a terminal/,
  );
  expect(modlink(['join'], { cwd: scratch() }).stderr).toMatch(/missing required argument/);
});

test.each([
  ['--share s.sock soak --runs 1 --jobs 1', 'modlink: warning: soak has no use for --share\n'],
  ['--theme green run -', 'modlink: warning: run has no use for --theme\n'],
  ['--sysgen scenarios/full.sysgen run -', ''],
])('an option before a form that has no use for it is warned of: %s', async (line, stderr) => {
  expect(await modlinkHere(line.split(' '))).toMatchObject({ status: 0, stderr });
});
