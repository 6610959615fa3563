import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { loadTheme, themeNames } from '../../src/files/themes.js';
import { KEY, openScreen } from '../support/screen.js';

const colourOfTitle = (screen) => screen.cell(screen.find('Devices')).getFgColor();

describe('themes', () => {
  test('switch live, and each looks different', async () => {
    const screen = await openScreen();
    const seen = new Set();
    for (const name of themeNames()) {
      await screen.enter(`theme ${name}`);
      expect(colourOfTitle(screen)).toBe(loadTheme(name).styles.title.fg);
      const title = screen.cell(screen.find('Devices'));
      seen.add(`${title.getFgColor()} on ${title.getBgColor()}`);
    }
    expect(themeNames()).toEqual(['amber', 'default', 'green', 'high-contrast', 'light']);
    expect(seen.size).toBe(5);
  });

  test("may be a user's own file of version 1, and a mistake in one is shown by line", async () => {
    const screen = await openScreen({
      files: { 'bad.json': '{ "version": 1,\n  "styles": { "titel": {} } }' },
    });
    await screen.enter('theme test/fixtures/theme-v1.json');
    expect(colourOfTitle(screen)).toBe(208);
    await screen.enter(`theme "${join(screen.op.folder, 'bad.json')}"`);
    await screen.sees(/bad.json:2:[^]*title\?/);
    expect(colourOfTitle(screen)).toBe(208);
  });

  test('give way to NO_COLOR', async () => {
    const screen = await openScreen({ env: { NO_COLOR: '1' } });
    const cells = screen.rows.flatMap((row, y) => [...row].map((_, x) => screen.cell({ x, y })));
    expect(cells.every((cell) => cell.isFgDefault() && cell.isBgDefault())).toBe(true);
  });
});

test('under LANG=C every glyph has an ASCII stand-in', async () => {
  const screen = await openScreen({ env: { LANG: 'C' } });
  await screen.enter('MONTY: write LP "X"', 'wait', 'do scenarios/trap.mlk');
  for (const keys of [[], [KEY.alt('l'), KEY.home, KEY.enter], ['l'], ['q', KEY.f9], ['q', KEY.f1]]) {
    await screen.press(...keys);
    expect(screen.text).toMatch(/^[\n ->@-~]*$/);
  }
});

test('braces, escape codes and wide characters in outside text never alter the screen', async () => {
  const nasty = '{red-fg}{|}{/}\x1b[2J\x1b]0;x\x07\u009b31m漢字😀e\u0301\u202e';
  const screen = await openScreen({ files: { [`${nasty.replaceAll('/', '')}.tap`]: '' } });
  const borders = () => screen.rows.slice(1, -1).map((row) => row[0] + row.at(-1) + row.length);
  const before = borders();
  for (const line of [
    `MONTY: write LP "${nasty}"`,
    'wait',
    `attach MT1 "${screen.op.folder}/${nasty.replaceAll('/', '')}.tap"`,
    'show LP',
  ]) {
    await screen.press(`\x1b[200~${line}\x1b[201~`);
    expect(borders().length).toBe(before.length);
    await screen.press(KEY.enter);
  }
  await screen.escape();
  await screen.sees('{red-fg}{|}{/}.[2J');
  expect(borders()).toEqual(before);
  expect(screen.cell(screen.find('red-fg')).getFgColor()).not.toBe(1);
});

test('any resize, down to 10x3 and back, loses nothing', async () => {
  const screen = await openScreen();
  await screen.enter('pause', 'MONTY: write LP "X"', 'wait 10ms');
  await screen.press('half typed');
  await vi.waitFor(() => expect(screen.text).not.toContain('◐'), 5000);
  const before = screen.text;
  for (const key of [undefined, KEY.f1, KEY.f9]) {
    if (key) await screen.press(key);
    for (const [width, height] of [
      [80, 24],
      [300, 90],
      [81, 70],
      [250, 24],
      [119, 35],
      [2, 1],
      [79, 24],
      [10, 3],
    ])
      await screen.resize(width, height);
    expect(screen.text).toContain('80x24');
    await screen.resize(120, 36);
    if (key) await screen.escape();
    expect(screen.text).toBe(before);
  }
});

test('a frame that paints only its changed rows looks the same as one that is painted afresh', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  const { terminal } = screen.console;
  const rowInColour = (row, y) =>
    [...row.trimEnd()].map((character, x) => `${character}${screen.cell({ x, y }).getFgColor()}`).join(' ');
  const look = async () => {
    await new Promise((resolve) => screen.term.write('', resolve));
    return screen.rows.map(rowInColour);
  };
  // Text alone changes, then colours alone. The dialogs bring boxes of new sizes, and dim what is behind them.
  for (const key of ['ab', KEY.ctrl('u'), KEY.alt('2'), 'theme green\r', KEY.f9, KEY.right, KEY.f1, 'tape']) {
    await screen.press(key);
    const byRows = await look();
    terminal.enter();
    terminal.draw(terminal.panes);
    expect(byRows, `after ${JSON.stringify(key)}`).toEqual(await look());
  }
});

test('idle, it writes nothing and keeps no timer', async () => {
  const screen = await openScreen();
  await screen.enter('MONTY: write LP "X"');
  await screen.sees('write LP: ok');
  await vi.waitFor(() => expect(screen.text).not.toContain('◐'), 5000);
  await new Promise((resolve) => setTimeout(resolve, 100));
  const [{ written }, draw] = [screen, vi.spyOn(screen.console.terminal, 'draw')];
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(screen.written).toBe(written);
  expect(draw.mock.calls.length).toBe(0);
});

test('help shows keys, commands with examples, the protocol and the glossary', async () => {
  const screen = await openScreen();
  await screen.press(KEY.f1);
  for (const [search, shown] of [
    ['master clear', /F9 +MASTER CLEAR: reset/],
    ['read', '> read CR 80'],
  ]) {
    await screen.press(KEY.ctrl('u') + search);
    await screen.sees(shown);
  }
  for (const shown of ['bit 15 complemented', /Abort[^]*To stop a task at once/, '[Overview]']) {
    await screen.press(KEY.right);
    await screen.sees(shown);
  }
});
