// What the console offers and says to a trainee.
import { describe, expect, test, vi } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';

async function inDrill(name) {
  const screen = await openScreen();
  await screen.enter(`drill ${name} seed=1`);
  await screen.sees('Begin');
  await screen.press(KEY.enter);
  return screen;
}

const said = (screen) => screen.console.app.output.map(({ text }) => text).join('\n');

describe('with causes kept back, master clear opens on both ends', () => {
  test.each([1, 2])("of a trapped node's link, from panel %i", async (panel) => {
    const screen = await inDrill('trapped-node');
    await screen.press(KEY.alt(panel), KEY.f9);
    expect(screen.text).toContain('▸ Both ends of BOSS-MONTY');
  });

  test("of an orphan slot's link, and not from a CPU on another link", async () => {
    const screen = await inDrill('trapped-node');
    await screen.enter('clear MONTY', 'run MONTY');
    expect(screen.console.app.troubles.map(({ kind }) => kind)).toContain('orphan-slot');
    await screen.press(KEY.alt(2), KEY.f9);
    expect(screen.text).toContain('▸ Both ends of BOSS-MONTY');
    await screen.escape();
    await screen.press(KEY.alt(3), KEY.f9);
    expect(screen.text).toContain('▸ This CPU: CORA');
  });
});

test.each([['go'], ['pause']])('after %s, an all-clear is announced only if it will last', async (clock) => {
  const screen = await openScreen();
  await screen.enter('offline LP', 'unplug BOSS-MONTY', 'MONTY: write LP "X" quick', 'wait 50ms', clock);
  expect(said(screen)).toContain('is hung');
  await screen.enter('plug BOSS-MONTY');
  expect(said(screen)).not.toContain('No alarm is left');
  await screen.enter('online LP');
  expect(said(screen).match(/No alarm is left/g)).toHaveLength(1);
});

test('a verdict opens over a page, and waits for a dialog', async () => {
  const screen = await inDrill('trapped-node');
  const { app } = screen.console;
  await screen.press(KEY.f12);
  expect(screen.text).toContain('A red or heavy cable');
  expect(screen.text).not.toContain('[CAUSE]');
  expect(app.duties.isOccupied()).toBe(false);
  await screen.escape();
  await screen.press(KEY.f9);
  expect(app.duties.isOccupied()).toBe(true);
  await screen.escape();
  await screen.press(KEY.f12);
  app.runAll(['clear BOSS MONTY', 'run BOSS MONTY']);
  await screen.sees('PASSED');
});

test('grading is not called a command, and Esc does not stop it', async () => {
  const screen = await inDrill('trapped-node');
  const { trainer } = screen.console.app;
  const judge = trainer.judge.bind(trainer);
  let isHeld = true;
  function* held(judging) {
    while (isHeld) yield;
    yield* judging;
  }
  vi.spyOn(trainer, 'judge').mockImplementation(() => {
    const judging = judge();
    return judging && held(judging);
  });
  await screen.pressAndGoOn('clear BOSS MONTY\r');
  await screen.sees('checking the drill');
  await screen.escape();
  expect(screen.rows[0]).toContain('checking the drill');
  expect(said(screen)).not.toContain('Stopped.');
  isHeld = false;
  await screen.enter('run BOSS MONTY');
  await screen.sees('PASSED');
});

test("Look on a hung link opens the link's page", async () => {
  const screen = await inDrill('pulled-cable');
  await screen.press(KEY.f11, 'g');
  expect(screen.text).toMatch(/Link BOSS-\w+ · no signal/);
});

test("help explains the screen's fixed phrases", async () => {
  const screen = await openScreen();
  const phrases = ['no signal', 'held up', 'fell silent', 'erratic', 'to come', 'lost in a clear', 'no work'];
  for (const phrase of [...phrases, 'in progress', 'unknown array', 'stale ack', 'waiting', 'too busy']) {
    screen.console.app.output.length = 0;
    await screen.enter(`help ${phrase}`);
    const [, heading] = screen.console.app.output;
    expect(heading.tone).not.toBe('error');
    expect(heading.text.toLowerCase().split(', ')).toContain(phrase);
  }
});

test('an exam is marked as one, and offers no hint or demonstration', async () => {
  const screen = await openScreen({ options: { training: { exam: true } } });
  await screen.enter('drill');
  expect(screen.text).toContain('Each is played as an exam');
  await screen.escape();
  await screen.enter('drill trapped-node seed=1', '');
  expect(screen.rows[0]).toContain('exam trapped-node');
  expect(screen.text).not.toMatch(/hint/i);
  await screen.enter('clear BOSS MONTY', 'run BOSS MONTY');
  await screen.sees('PASSED');
  expect(screen.text).not.toContain('Watch');
});
