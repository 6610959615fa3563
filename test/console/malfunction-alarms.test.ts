import { expect, test } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';

test('in a drill, the alarm list does not say that the hardware is at fault', async () => {
  const screen = await openScreen();
  screen.op.do('fail MT1', 'write MT1 "LOST"');
  await screen.press(KEY.f11);
  await screen.sees('hardware-fault');
  screen.op.session.inDrill = true;
  await screen.press(KEY.f11);
  await screen.sees(/▸ errors[^]*requests are ending with error status in BOSS/);
  expect(screen.text).not.toMatch(/hardware|MT1/);
});
