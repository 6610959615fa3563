import { describe, expect, test } from 'vitest';
import { KEY, openScreen } from '../support/screen.js';

describe("the newcomer's walk", () => {
  test('by mouse, at 120x36', async () => {
    const screen = await openScreen();
    await screen.sees('MONTY: write LP "HELLO"');
    await screen.click('REX>', 'MONTY');
    await screen.enter('write LP "HELLO"');
    await screen.sees('MONTY: write LP: ok, 5 bytes');
    await screen.sees('BOSS LP | HELLO');

    await screen.click('write LP (sent as MP)');
    await screen.sees(
      /MONTY +requests I\/O \(lines 3[^]*BOSS +grants \(lines 2[^]*word 5 #53C0 UFT 2 name: CAN MP/,
    );

    await screen.click('ABORT', 'BOSS');
    await screen.click('Abort LKT');
    await screen.sees('BOSS> abort LKT');
    await screen.click('REX>', 'MONTY');
    await screen.enter('write LP "LOST"');
    await screen.sees('1 node trapped in BOSS');
    expect(screen.panel('MONTY').text).toMatch(/OP waiting \(1 node trapped\)[^]*1 node trapped in BOSS/);

    await screen.click('MASTER CLEAR', 'MONTY');
    await screen.sees('It loses 1 request and clears BOSS and MONTY');
    await screen.click('Clear (Enter');
    await screen.sees('no alarms');
    expect(screen.panel('MONTY').text).not.toContain('trapped');
    await screen.enter('write LP "BACK"');
    await screen.sees('BOSS LP | BACK');
  });

  test('by keyboard alone, at 80x24', async () => {
    const screen = await openScreen({ width: 80, height: 24 });
    await screen.press(KEY.f5, KEY.alt('2'));
    await screen.enter('write LP "HELLO"');
    await screen.press(KEY.f6, KEY.f6);
    expect(screen.panel('MONTY').text).toMatch(/LK1→BOSS ○○●● send I\/O/);
    await screen.sees('grants (lines 2');
    await screen.press(KEY.alt('1'));
    expect(screen.text).not.toContain('Holds');
    await screen.enter('wait 10ms');
    await screen.press(KEY.alt('1'), KEY.f8);
    await screen.sees('LKT holds 1 node of MONTY');
    await screen.press('y');
    await screen.sees(/2 MONTY .*1 node trapped in BOSS/);
    await screen.press(KEY.f9);
    await screen.sees('This issues: clear BOSS MONTY, then run BOSS MONTY');
    await screen.press('y');
    expect(screen.op.kinds).toEqual([]);
    expect(screen.op.free('MONTY')).toBe(8);
  });
});

describe('buttons', () => {
  test('change nothing when they are cancelled, by Enter on Cancel or by Esc', async () => {
    const screen = await openScreen();
    await screen.press(KEY.f9, KEY.backTab);
    await screen.sees('▸Cancel');
    await screen.press(KEY.enter, KEY.f8);
    await screen.escape();
    expect(screen.text).not.toContain('Cancel');
    expect(screen.op.events).toEqual([]);
  });

  test('master clear offers all CPUs, and leaving them halted', async () => {
    const screen = await openScreen();
    await screen.press(KEY.f9);
    await screen.click('All CPUs');
    await screen.press('r', 'y');
    expect(Object.values(screen.op.report.cpus).map(({ state }) => state)).toEqual(Array(4).fill('halted'));
    await screen.click('[RUN]', 'CORA');
    expect(screen.op.report.cpus.CORA.state).toBe('running');
  });

  test('ignore a right click and a drag', async () => {
    const screen = await openScreen();
    await screen.click('ABORT', 'BOSS', 2);
    const { x, y } = screen.find('ABORT', 'BOSS');
    await screen.press(`\x1b[<0;${x - 6};${y + 1}M\x1b[<32;${x};${y + 1}M\x1b[<0;${x + 2};${y + 1}m`);
    expect(screen.text).not.toContain('Cancel');
  });

  test('are heard when a click, keys and a split sequence arrive together', async () => {
    const screen = await openScreen();
    const { x, y } = screen.find('REX>', 'CORA');
    await screen.press(`\x1b[<0;${x + 1};${y + 1}M\x1b[<0;${x + 1};${y + 1}mab\x1b[`, 'Dc');
    expect(screen.panel('CORA').text).toContain('REX> acb');
  });
});

describe('the layout', () => {
  test('shows four panels, the grid, the log and the output at 120x36', async () => {
    const { text } = await openScreen();
    expect(text.match(/\[MASTER CLEAR\] \[ABORT\]/g)).toHaveLength(4);
    for (const part of ['Devices', 'MT3', 'Link traffic', 'Output']) expect(text).toContain(part);
  });

  test('each panel keeps its own entry line', async () => {
    const screen = await openScreen();
    await screen.press('one', KEY.alt('2'), 'two');
    expect(screen.panel('BOSS').text).toContain('REX> one');
    expect(screen.panel('MONTY').text).toContain('REX> two');
  });
});

test('a mistyped command is shown with a pointer and the near miss', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  await screen.enter('write PL "X"');
  await screen.sees(/\n( +)write PL "X" *\n\1 {6}\^\^ *\n.*did you mean LP\?/);
});

test('quitting gives the terminal back as it was found', async () => {
  const screen = await openScreen();
  expect(screen.input.raw).toBe(true);
  expect(screen.term.buffer.active.type).toBe('alternate');
  expect(screen.term.modes.mouseTrackingMode).toBe('vt200');
  await screen.press(KEY.f10);
  expect(await screen.console.ended).toBe(0);
  expect(screen.input.raw).toBe(false);
  expect(screen.term.buffer.active.type).toBe('normal');
  expect(screen.term.modes).toMatchObject({
    mouseTrackingMode: 'none',
    bracketedPasteMode: false,
    applicationCursorKeysMode: false,
    applicationKeypadMode: false,
  });
});
