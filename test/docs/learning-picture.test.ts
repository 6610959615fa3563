// Keeps the README's picture a real capture. `npm run docs` rewrites it.
import { expect, test } from 'vitest';
import { openScreen } from '../support/screen.js';
import { until } from '../support/until.js';
import { keepInStep } from './generated.js';

const CAPTURE = /(?<=<!-- capture -->\n```text\n)[^]*?(?=\n```)/;

test('the README shows what the console shows', async () => {
  const screen = await openScreen();
  await screen.enter('pause', 'do observing', 'wait 5050ms');
  await screen.sees('05.050000 · PAUSED');
  await screen.enter('abort LKT');
  await screen.sees('2 alarms');
  await until(() => expect(screen.text).not.toContain('◐'));
  await screen.escape();
  const picture = screen.rows.map((row) => row.trimEnd()).join('\n');
  keepInStep('README.md', CAPTURE, picture);
});
