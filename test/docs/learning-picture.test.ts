// Keeps the README's picture a drawing of the real console. `npm run docs` draws it again.
import { readFileSync } from 'node:fs';
import xterm from '@xterm/headless';
import { describe, expect, test, vi } from 'vitest';
import { openScreen } from '../support/screen.js';
import { until } from '../support/until.js';
import { keepInStep } from './generated.js';
import { drawTerminal } from './svg.js';

const WHOLE_FILE = /^[^]*$/;

test('the README shows what the console shows', async () => {
  const [, description, file] = /!\[([^\]]+)\]\((.*\.svg)\)/.exec(readFileSync('README.md', 'utf8'));
  const screen = await openScreen();
  const { app } = screen.console;
  // A lamp fades by the wall clock, which would make the picture differ from run to run.
  vi.spyOn(app.glow, 'beginFrame').mockReturnValue(false);
  await screen.enter('pause', 'do observing', 'wait 5050ms', 'abort LKT');
  await until(() => expect(app.plan).toBeDefined());
  await screen.escape();
  await screen.draw();
  expect(screen.panel('BOSS').text).toContain('[CAUSE] its LKT is down');
  expect(screen.panel('MONTY').text).toContain('1 node trapped in BOSS');
  keepInStep(file, WHOLE_FILE, drawTerminal(screen.term, description));
});

describe('the drawing of a terminal', () => {
  const AMBER_ON_GREY = '\x1b[38;5;214;48;5;234m';
  async function draw(cols, text, title = '') {
    const term = new xterm.Terminal({ cols, rows: 1, allowProposedApi: true });
    await new Promise((resolve) => term.write(text, resolve));
    return drawTerminal(term, title);
  }

  test('puts each character in its own cell, whatever lies between', async () => {
    const svg = await draw(4, `${AMBER_ON_GREY}A ●B`);
    expect(svg).toContain('fill="#ffaf00"><tspan x="4">A</tspan><tspan x="28">B</tspan></text>');
    expect(svg).toContain('<path d="M20 9m');
    expect(svg).toContain('fill="#1c1c1c"');
  });

  test('keeps bold, inverse and exact colours', async () => {
    const svg = await draw(3, `${AMBER_ON_GREY}\x1b[1;7;38;2;1;2;3mA\x1b[0m${AMBER_ON_GREY}  `);
    expect(svg).toContain('<rect x="0" y="0" width="8" height="18" fill="#010203"');
    expect(svg).toContain('fill="#1c1c1c" font-weight="bold"><tspan x="4">A<');
  });

  test('keeps text from becoming markup', async () => {
    const svg = await draw(3, `${AMBER_ON_GREY}<&>`, '</title>"');
    expect(svg).toContain('<title>&#60;/title&#62;&#34;</title>');
    expect(svg).toContain('>&#60;</tspan><tspan x="12">&#38;</tspan><tspan x="20">&#62;<');
  });

  test('refuses a colour that the terminal would choose', async () => {
    await expect(draw(2, 'AB')).rejects.toThrow('differs from terminal to terminal');
  });
});
