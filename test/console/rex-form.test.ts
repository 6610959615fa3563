import { expect, test } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';

test('by keyboard at 80x24, the form shows the UFT and the route, and issues a command', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  await screen.enter('cpu MONTY');
  await screen.press(KEY.ctrl('x'), KEY.enter);
  await screen.sees(/! a write needs[^]*Route: MONTY.LP > BOSS.LP[^]*file LP[^]*UFT word 6/);
  await screen.press(KEY.up, 'cor', KEY.tab, 'q "x";', KEY.down.repeat(3), KEY.right, KEY.down, '4');
  for (const shown of ['the core of BOSS', 'array BUF', 'offset: 4 words']) await screen.sees(shown);
  await screen.press(KEY.enter);
  await screen.sees('write COR: ok');
  expect(screen.console.app.output.map(({ text }) => text)).toContain(
    'MONTY> write cor "q ""x"";" array=BUF offset=4',
  );
  await screen.press(KEY.f3);
  await screen.click('UFTs');
  await screen.sees(/Finished[^]*write COR[^]*array BUF/);
});

test('by mouse at 120x36, it works on the panel whose button was pressed', async () => {
  const screen = await openScreen();
  await screen.click('[REX]', 'CORA');
  await screen.click('> what to do');
  await screen.sees('Enter issues: rewind LP');
  await screen.click('Issue (Enter)');
  await screen.sees('CORA> rewind LP');
});
