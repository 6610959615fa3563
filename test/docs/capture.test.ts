// Keeps the README's picture a real capture. `npm run docs` rewrites it.
import { expect, test, vi } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';
import { keepInStep } from './generated.js';

const CAPTURE = /(?<=<!-- capture -->\n```text\n)[^]*?(?=\n```)/;

test('the README shows what the console shows', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  await screen.press(KEY.f5, KEY.alt('2'));
  await screen.enter('write LP "HELLO"', 'wait', 'write LP "WORLD"', 'wait 10ms', 'BOSS: abort LKT');
  await vi.waitFor(() => expect(screen.text).not.toContain('◐'), 5000);
  await screen.escape();
  const picture = screen.rows.map((row) => row.trimEnd()).join('\n');
  keepInStep('README.md', CAPTURE, picture);
});
