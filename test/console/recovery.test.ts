import { expect, test } from 'vitest';
import { OBSERVE } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

test('outages show in the status line, on the panel and in the cost of a clear, and the dialog carries out the plan', async () => {
  const screen = await openScreen();
  await screen.enter(OBSERVE, 'pause', 'abort LKT', 'wait 6s');
  await screen.sees('To recover: clear BOSS MONTY');
  await screen.press(KEY.f9);
  await screen.sees(/▸ The recovery plan: BOSS and MONTY[^]*BOSS's SUM stops: an outage[^]*start SUM/);
  await screen.press('r', 'y');
  await screen.enter('run all', 'wait 1s');
  await screen.sees(/ 4 outages /);
  expect(screen.rows[0]).not.toContain('healthy');
  expect(screen.panel('BOSS').text).toContain('OUTAGE  SUM stopped');
  expect(screen.panel('CORA').text).toContain('OUTAGE  CORA failing');
  await screen.press(KEY.f9);
  await screen.sees('The recovery plan: no clear is needed');
  await screen.press('y');
  await screen.sees('The site is working');
  screen.op.do('expect working');
});

test('the plan on the screen follows the site', async () => {
  const screen = await openScreen();
  await screen.enter('abort LKT');
  await screen.sees('To recover: BOSS: start LKT.');
  await screen.enter('CORA: write LP "X"');
  await screen.sees('To recover: clear BOSS CORA');
});
