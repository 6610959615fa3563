import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { modlink, modlinkHere } from '../support/cli.js';
import { scratch } from '../support/operator.js';

describe('modlink drill', () => {
  const home = () => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'modlink'));
    return { cwd, env: { XDG_STATE_HOME: cwd }, path: join(cwd, 'modlink', 'progress.json') };
  };

  test('--solution prints a script that --answer passes, and the debrief is written as JSON', () => {
    const at = home();
    const input = modlink(['drill', 'mystery', '--seed', '7', '--solution'], at).stdout;
    expect(
      modlink(['drill', 'mystery', '--seed', '7', '--answer', '-', '--debrief', 'd.json'], { ...at, input })
        .status,
    ).toBe(0);
    expect(JSON.parse(readFileSync(join(at.cwd, 'd.json'), 'utf8'))).toMatchObject({
      version: 1,
      drill: 'mystery',
      seed: 7,
      passed: true,
    });
  });

  test('--solution refuses a drill with a malformed goal', async () => {
    const at = home();
    const drill = 'version: 1\ntitle: T\nbriefing: B\ngoals:\n  - say: S\n    expect: helthy\nanswer: wait\n';
    writeFileSync(join(at.cwd, 'd.yaml'), drill);
    expect(await modlinkHere(['drill', 'd.yaml', '--solution'], at)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/d.yaml:6: .*did you mean healthy/),
    });
  });

  test('shows only symptoms, counts hints, and exits 1 on failing', async () => {
    const { status, stdout, stderr } = await modlinkHere(['drill', 'trapped-node', '--answer', '-'], {
      ...home(),
      input: 'show findings\nhint',
    });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^-:2: goal not met/) });
    expect(stdout.split('FAILED')[0]).not.toMatch(/aborted|To recover/);
    expect(stdout).toMatch(/Hint 1 of 3[^]*Hints +1/);
  });

  test('keeps the best result, beside those of version 1, and --list shows them name first', async () => {
    const at = home();
    copyFileSync('test/fixtures/progress-v1.json', at.path);
    for (const input of ['online LP', 'hint\nonline LP', '', 'offline CR\nonline LP'])
      await modlinkHere(['drill', 'offline-printer', '--answer', '-'], { ...at, input });
    const { stdout } = await modlinkHere(['drill', '--list'], at);
    expect(stdout).toMatch(
      /^first-rex .*\n[^]*^trapped-node .* passed: 2 commands, 1 hint\n^offline-printer .* passed: 1 command, 0 hints$[^]*^hub .* tried 3 times$/m,
    );
  });

  test('sets a damaged progress file aside', async () => {
    const at = home();
    writeFileSync(at.path, '{"version":1,"drills":[');
    const { status, stderr } = await modlinkHere(['drill', 'offline-printer', '--answer', '-'], {
      ...at,
      input: 'online LP',
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining('set aside') });
    expect(readFileSync(`${at.path}.damaged`, 'utf8')).toBe('{"version":1,"drills":[');
  });

  test('--check tells an author that doing nothing passes', () => {
    const harmless = {
      version: 1,
      title: 'T',
      briefing: 'B',
      setup: 'wait',
      goals: [{ say: 'S', expect: 'healthy' }],
      answer: 'run BOSS',
    };
    const cwd = scratch({ 'd.yaml': JSON.stringify(harmless) });
    expect(modlink(['drill', 'd.yaml', '--check'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('doing nothing passes'),
    });
  });
});
