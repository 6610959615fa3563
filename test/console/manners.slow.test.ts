import { describe, expect, test, vi } from 'vitest';
import { entryOf } from '../../src/console/entry.js';
import { KEYMAP } from '../../src/console/keys/keymap.js';
import { KEY, openScreen } from '../support/screen.js';
import { tape } from '../support/tapes.js';

const typed = (screen) => entryOf(screen.console.app).text;

describe('what the terminal sends', () => {
  test('the keypad stays numeric, and its application codes type all the same', async () => {
    const screen = await openScreen();
    expect(screen.term.modes.applicationKeypadMode).toBe(false);
    await screen.press(...[...'pqrstuvwxyjklmnoX'].map((code) => `\x1bO${code}`));
    expect(typed(screen)).toBe('0123456789*+,-./=');
  });

  test.each([
    ['\x1b[7~', '<ab cd'],
    ['\x1b[7~\x1b[8~', 'ab cd<'],
    ['\x1b[7~\x1bOw', 'ab cd<'],
    ['\x1bOd', 'ab <cd'],
    ['\x1b\x1b[D', 'ab <cd'],
    ['\x1b[2$', 'ab cd<'],
  ])("rxvt's %j", async (keys, line) => {
    const screen = await openScreen();
    await screen.press('ab cd', keys, '<');
    expect(typed(screen)).toBe(line);
  });

  test.each([
    '\x1b]11;rgb:00/00/00\x07',
    '\x1b]10;rgb:ff/ff/ff\x1b\\',
    '\x1bP>|XTerm(380)\x1b\\',
    '\x1b_Gi=1;OK\x1b\\',
    '\x1b[?2004;1$y',
    '\x1b[?62;4c',
    '\x1b[12;40R',
  ])('the reply %j is dropped, wherever it is split', async (reply) => {
    const screen = await openScreen();
    for (let at = 0; at < reply.length; at++) {
      screen.input.write(reply.slice(0, at));
      screen.input.write(`${reply.slice(at)}x`);
    }
    await screen.press('');
    expect(typed(screen)).toBe('x'.repeat(reply.length));
  });

  test('a reply may be slow or never end, and an Alt key that looks like one loses no typing', async () => {
    const screen = await openScreen();
    await screen.press('\x1b]');
    await new Promise((resolve) => setTimeout(resolve, 80));
    await screen.press('11;rgb:0/0/0\x07', '\x1b]11;rgb', KEY.end, '\x1bP', 'show', KEY.end);
    expect(typed(screen)).toBe('show');
  });
});

test('the mouse can be left to the terminal, through a redraw too', async () => {
  const screen = await openScreen({ options: { mouse: false } });
  expect(screen.term.modes.mouseTrackingMode).toBe('none');
  await screen.enter('mouse on');
  expect(screen.term.modes.mouseTrackingMode).toBe('vt200');
  await screen.press('mouse off\r', KEY.ctrl('l'));
  expect(screen.term.modes.mouseTrackingMode).toBe('none');
});

test('Ctrl-C clears a prompt, then the line, and then leaves', async () => {
  const screen = await openScreen();
  await screen.press('half', KEY.ctrl('r'), 'x', KEY.ctrl('c'));
  expect(screen.console.app.ui.prompt).toBe(null);
  expect(typed(screen)).toBe('half');
  await screen.press(KEY.ctrl('c'));
  expect(screen.input.raw).toBe(true);
  expect(typed(screen)).toBe('');
  await screen.press(KEY.ctrl('c'));
  expect(await screen.console.ended).toBe(130);
});

test('every Alt key can be had with Ctrl-V', async () => {
  const screen = await openScreen();
  const { app } = screen.console;
  const bytes = { backspace: KEY.backspace, left: KEY.left, right: KEY.right, up: KEY.up, down: KEY.down };
  for (const [context, bindings] of Object.entries(KEYMAP)) {
    if (context in app.rows)
      app.update((ui) => Object.assign(ui, context === 'sheet' ? {} : { focus: context }));
    for (const binding of bindings) {
      for (const key of binding.keys.filter((each) => each.startsWith('M-'))) {
        const run = vi.spyOn(binding, 'run').mockImplementation(() => {});
        await screen.press(KEY.ctrl('v'), bytes[key.slice(2)] ?? key.slice(2));
        expect(run.mock.calls.map(([, name]) => name)).toEqual([key]);
        run.mockRestore();
      }
    }
  }
});

describe('F10', () => {
  async function written(...first: string[]) {
    const screen = await openScreen({ files: { 'a.tap': tape('OLD') } });
    const enter = (...lines: string[]) =>
      screen.enter(...lines.map((line) => line.replace('@', screen.op.folder)));
    await enter(...first, 'write MT1 "NEW"', 'wait 1s');
    return { screen, enter };
  }

  test.each([[[]], [['attach MT1 "@/a.tap" memory']]])('asks before it drops a tape: %j', async (first) => {
    const { screen } = await written(...first);
    await screen.press(KEY.f10);
    expect(screen.text).toContain("'s MT1 is only in memory");
    await screen.press(KEY.enter);
    expect(screen.text).not.toContain('Quit?');
    await screen.press(KEY.f10, KEY.f10);
    expect(await screen.console.ended).toBe(0);
  });

  test.each([
    [['attach MT1 "@/a.tap"'], []],
    [[], ['dump MT1 "@/b.tap"']],
    [[], ['save "@/b.snap"', 'restore "@/b.snap"']],
    [[], ['attach MT1 "@/a.tap" memory']],
  ])('does not ask when a file holds it: %j %j', async (first, then) => {
    const { screen, enter } = await written(...first);
    await enter(...then);
    await screen.press(KEY.f10);
    expect(screen.input.raw).toBe(false);
  });

  test('in a drill, asks about the site that was set aside', async () => {
    const { screen } = await written();
    await screen.enter('drill mystery');
    await vi.waitFor(() => expect(screen.console.app.trainer.playing).toBeDefined(), 20_000);
    await screen.press(KEY.f10);
    expect(screen.text).toContain('your own site');
  });
});
