// Runs the examples of the pages that a newcomer reads first.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, modlinkHere } from '../support/cli.js';
import { operate, scratch } from '../support/operator.js';
import { openScreen } from '../support/screen.js';
import { shell } from '../support/shell.js';

const read = (path) => readFileSync(path, 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

describe('the README', () => {
  test('issues its REX calls', () => {
    const op = operate().do(...blocks('README.md', 'modlink'));
    expect(op.printed).toEqual(['HELLO']);
    expect(op.output.at(-1)).toContain('FRINGE');
  });

  test.each([...read('README.md').matchAll(/^npm start -- (.*?) +#/gm)].map(([, args]) => args))(
    'opens the console with "%s"',
    async (args) => {
      const terminal = shell();
      await terminal.sees(/READY/);
      terminal.pty.write(`exec "${process.execPath}" "${BIN}" ${args}\r`);
      await terminal.sees(args.startsWith('drill') ? /the clock waits for you/ : /SUM sleeping/);
    },
  );
});

test.each([
  ['README.md', 'docs/'],
  ['docs/README.md', ''],
])('%s lists every page of the manual', (index, folder) => {
  const pages = readdirSync('docs').filter((name) => name.endsWith('.md') && name !== 'README.md');
  expect(pages.filter((page) => !read(index).includes(`](${folder}${page})`))).toEqual([]);
});

describe('the tutorial', () => {
  const examples = blocks('docs/tutorial.md', 'modlink');

  test('runs from top to bottom', () => {
    const op = operate({ files: {} }).do(...examples);
    expect(op.printed).toEqual(['HELLO', 'SLOWLY', 'RECORDS ON TAPE: 00000', 'RECORDS ON TAPE: 00001']);
    expect(op.output.join('\n')).toContain('FRINGE');
    expect(read(join(op.folder, 'first.tap'))).toContain('MY FIRST RECORD');
  });

  test('shows the lamps that it describes', async () => {
    const screen = await openScreen();
    const handshake = examples.find((example) => example.includes('step'));
    await screen.enter(...handshake.trim().split('\n'));
    await expect.poll(() => screen.panel('MONTY').text).toMatch(/LK1→BOSS +○○●●/);
    await expect.poll(() => screen.panel('BOSS').text).toMatch(/LK1→MONTY +○○●○/);
  });
});

test('the account of the link runs from top to bottom', () => {
  const op = operate().do(...blocks('docs/how-the-link-works.md', 'modlink'), 'wait 1s');
  expect(op.printed).toEqual(['HELLO']);
});

describe('a site of your own', () => {
  const page = 'docs/your-own-site.md';
  const files = Object.fromEntries(
    [...read(page).matchAll(/Save this as `(.*)`:\n\n```\w+\n([^]*?)```/g)].map(([, name, text]) => [
      name,
      text,
    ]),
  );
  /** Each command, with the output that the page shows after it. */
  const commands = blocks(page, 'sh').map((command, at) => [command.trim(), blocks(page, 'text')[at]]);

  test('has no example but its files, its commands and their output', () => {
    expect(read(page).match(/^```\w/gm)).toHaveLength(Object.keys(files).length + 2 * commands.length);
  });

  test.each(commands)('%s', async (command, output) => {
    // The page's commands ask nothing of a shell but blanks and single quotes.
    expect(command).toMatch(/^modlink( [\w.-]+| '[^']*')+$/);
    const [, ...args] = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''));
    expect(await modlinkHere(args, { cwd: scratch(files) })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(output),
      stderr: '',
    });
  });

  test.each([
    ['1', 'link task was aborted', 2],
    ['7', 'The cable was out', 0],
  ])('its procedure passes seed %s, clearing no more than it must', async (seed, cause, cleared) => {
    const { status, stdout } = await modlinkHere(
      ['drill', 'no-reports.yaml', '--answer', 'cure.mlk', '--seed', seed],
      {
        cwd: scratch(files),
      },
    );
    expect(status, stdout).toBe(0);
    expect(stdout).toContain(cause);
    expect(stdout).toMatch(new RegExp(`CPUs cleared +${cleared} `));
  });

  test('its program also runs where the printer is local', () => {
    const op = operate({ deck: files['weather.sysgen'], files }).do('HUT: load sky.asm', 'wait 1s');
    expect(op.printed).toEqual(['SKY CLEAR']);
  });
});
