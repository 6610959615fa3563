import { expect, test } from 'vitest';
import { OBSERVE } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

test('outages show in the status line, on the panel and in the cost of a clear, and the dialog carries out the plan', async () => {
  const screen = await openScreen();
  await screen.enter(OBSERVE, 'pause', 'abort LKT', 'wait 6s');
  await screen.sees('1 node trapped in BOSS');
  await screen.press(KEY.f9);
  await screen.sees(/▸ As the recovery plan says: BOSS and MONTY[^]*then MONTY: start LOG/);
  await screen.press('r');
  await screen.sees("BOSS's SUM stops");
  await screen.press('y');
  await screen.enter('run all', 'wait 1s');
  await screen.sees(/ 4 alarms /);
  expect(screen.panel('BOSS').text).toContain('[CAUSE] it was cleared');
  expect(screen.panel('CORA').text).toContain('its program is failing');
  await screen.press(KEY.f9);
  await screen.sees('As the recovery plan says: none');
  await screen.press('y');
  await screen.sees('The site is working');
  screen.op.do('expect working');
});

test('the plan on the screen follows the site', async () => {
  const screen = await openScreen();
  await screen.enter('abort LKT');
  await screen.press(KEY.f11);
  await screen.sees('1  BOSS: start LKT');
  await screen.press('q');
  await screen.enter('CORA: write LP "X"');
  await screen.press(KEY.f11);
  await screen.sees('1  clear BOSS CORA');
});
