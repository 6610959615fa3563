import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

test('a long reply says how to read it from its top, and paging misses none of it', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  const { app } = screen.console;
  await screen.enter('help keys');
  expect(screen.text).toContain('The start of the last reply is out of view: PgUp shows it.');
  await screen.press(KEY.pageUp);
  expect(screen.text).toMatch(/more lines: PgDn[^]*> help keys/);
  let seen = screen.text;
  while (/more lines?: PgDn/.test(screen.text)) {
    await screen.press(KEY.pageDown);
    seen += screen.text;
  }
  for (const { text } of app.output.slice(-60)) expect(seen).toContain(text.slice(0, 30).trim());
  app.say('Later news');
  await screen.press(KEY.ctrl('l'));
  expect(screen.text).toContain('Later news');
});

test('search goes back from the end, and round', async () => {
  const screen = await openScreen();
  const { app } = screen.console;
  for (let line = 0; line < 300; line++) app.say(line % 100 ? 'hay' : `Needle ${line}.`);
  app.focusOn('output');
  for (const [keys, line] of [
    ['/needle\r', 200],
    ['n', 100],
    ['n', 0],
    ['n', 200],
    ['N', 0],
  ]) {
    await screen.press(keys);
    expect(screen.text).toContain(`Needle ${line}.`);
  }
  await screen.press('/pin cushion\r');
  expect(screen.text).toContain('no line has');
});

test('export output saves commands, replies and errors', async () => {
  const screen = await openScreen();
  const path = `${scratch()}/out.txt`;
  await screen.enter('echo hello', 'frobnicate', `export output "${path}"`);
  expect(readFileSync(path, 'utf8')).toMatch(/> echo hello\nhello\n.*> frobnicate\n.*frobnicate/);
});
