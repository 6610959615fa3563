import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { DRILL_COMMANDS } from '../../src/rehearsal/drill/commands.js';
import { modlink } from '../support/cli.js';
import { operate, scratch } from '../support/operator.js';
import { openScreen } from '../support/screen.js';

const ALL_COMMANDS = [...COMMANDS, ...DRILL_COMMANDS];
const read = (path) => readFileSync(path, 'utf8');
const blocks = (page, language) =>
  [...read(`docs/${page}.md`).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(
    ([, text]) => text,
  );

describe("the manual's examples run:", () => {
  test('the procedure', () => {
    expect(
      operate()
        .do(...blocks('commands', 'modlink'))
        .output.at(-1),
    ).toBe('All three were printed.');
  });

  test('the deck', () => {
    expect(operate({ deck: blocks('sysgen', 'sysgen')[0] }).do('DISH: write LP "UP"').printed).toEqual([
      'UP',
    ]);
  });

  test('the calling sequences', () => {
    const [max, plain] = blocks('programming', 'asm');
    expect(
      operate({ files: { max, plain } }).do(
        'MONTY: load max',
        'CORA: load plain',
        'wait 1s',
        'CORA: expect array TXT TEXT',
      ).printed,
    ).toEqual(['HELLO', 'HELLO']);
  });

  test('the drill', () => {
    expect(
      modlink(['drill', 'd.yaml', '--check'], { cwd: scratch({ 'd.yaml': blocks('drills', 'yaml')[0] }) }),
    ).toMatchObject({ status: 0, stderr: '' });
  });

  test('the API', () => {
    expect(
      spawnSync(process.execPath, ['--input-type=module', '-e', blocks('automation', 'js')[0]], {
        encoding: 'utf8',
      }),
    ).toMatchObject({ status: 0, stderr: '' });
  });

  test.each(ALL_COMMANDS.map(({ names, examples }) => [names[0], examples]))(
    'help %s',
    async (name, examples) => {
      const screen = await openScreen({ files: {} });
      const { app } = screen.console;
      const origin = { folder: screen.op.folder, scripted: false, depth: 0 };
      cpSync('scenarios', join(origin.folder, 'scenarios'), { recursive: true });
      const before = DRILL_COMMANDS.some(({ names }) => names[0] === name) ? 'drill hub' : 'save before.snap';
      for (const line of [before, ...examples]) {
        app.runAll(line.split('\n'), origin);
        await expect.poll(() => app.pacer.wake() ?? app.pacer.isBusy()).toBe(false);
      }
      expect(app.output.filter(({ tone }) => tone === 'error')).toEqual([]);
    },
  );
});
