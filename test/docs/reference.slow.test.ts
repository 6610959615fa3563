// Runs the examples in the manual's reference pages, in its page on automation, and in `help`.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { DRILL_COMMANDS } from '../../src/rehearsal/drill/commands.js';
import { BIN } from '../support/cli.js';
import { operate, scratch } from '../support/operator.js';
import { openScreen } from '../support/screen.js';

const ALL_COMMANDS = [...COMMANDS, ...DRILL_COMMANDS];
const read = (path) => readFileSync(path, 'utf8');
const blocks = (page, language) =>
  [...read(`docs/${page}.md`).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(
    ([, text]) => text,
  );

/** Runs lines as a shell would that has the built command on its path. */
const shell = (lines, cwd) =>
  spawnSync('sh', ['-ec', `modlink() { "$NODE" "$BIN" "$@"; }\n${lines}`], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, BIN },
  });

describe("the manual's examples run:", () => {
  test('the commands', () => {
    const [opening, ownUft] = blocks('commands', 'modlink');
    const op = operate().do(opening, 'expect core BUF+4 255 @ABC', ownUft);
    expect(op.printed).toEqual(['HELLO']);
    expect(op.output.at(-1)).toContain('"SECOND"');
  });

  test('the script, its trace, the sweep and the soak', () => {
    const [hello, , cure] = blocks('automation', 'modlink');
    const [run, sweep, soak] = blocks('automation', 'sh');
    const [trace, , verdict] = blocks('automation', 'text');
    const cwd = scratch({ 'hello.mlk': hello, 'cure.mlk': cure });

    expect(shell(run, cwd)).toMatchObject({ status: 0, stderr: '' });
    expect(read(join(cwd, 'hello.jsonl')).slice(0, trace.length)).toBe(trace);

    expect(shell(sweep, cwd)).toMatchObject({ status: 1, stdout: expect.stringContaining(verdict) });
    expect(shell('modlink run first.mlk', cwd)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('trapped'),
    });
    writeFileSync(join(cwd, 'cure.mlk'), 'clear BOSS MONTY\nrun BOSS MONTY');
    expect(shell(sweep, cwd)).toMatchObject({ status: 0, stdout: expect.stringContaining('32 recovered') });

    expect(shell(soak, cwd)).toMatchObject({ status: 0, stdout: expect.stringContaining('10 runs passed') });
  });

  test('the loop', () => {
    const op = operate().do(blocks('automation', 'modlink')[1]);
    expect(op.printed).toEqual(Array(3).fill('LINE FROM MONTY'));
    expect(op.output.at(-1)).toBe('All three were printed.');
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
    const cwd = scratch({ 'tape.yaml': blocks('drill-files', 'yaml')[0] });
    expect(shell(blocks('drill-files', 'sh')[0], cwd)).toMatchObject({ status: 0, stderr: '' });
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
      if (examples.some((example) => example.includes('scenarios')))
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
