import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { transposed } from '../../src/console/editor.js';
import { completeLine } from '../../src/operator/language/completion.js';
import { operate, scratch } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';

const { ctrl, alt } = KEY;
const line = (screen) => /REX> (.*?) *│/.exec(screen.panel('BOSS').text)[1];

test.each([
  [['ac', KEY.left, 'b'], 'abc'],
  [['one two', alt('b'), 'X', ctrl('a'), alt('f'), 'Y', ctrl('e'), 'Z'], 'oneY XtwoZ'],
  [['one two three', ctrl('w'), KEY.home, ctrl('y')], 'threeone two'],
  [['one two', '\x1b[1;5D', ctrl('k'), KEY.backspace, ctrl('t')], 'oen'],
  [['one two', ctrl('b'), ctrl('u'), 'x', ctrl('d'), '\x1b\x7f', 'y'], 'y'],
])('editing keys: %j', async (keys, expected) => {
  const screen = await openScreen();
  await screen.press(...keys);
  expect(line(screen)).toBe(expected);
});

test.each([
  ['a😀|', '😀a|'],
  ['😀|b', 'b😀|'],
  ['😀|𝒳c', '𝒳😀|c'],
  ['😀|', '😀|'],
  ['|ab', '|ab'],
])('Ctrl-T swaps whole characters: %s', (before, after) => {
  const { text, cursor } = transposed({ text: before.replace('|', ''), cursor: before.indexOf('|') });
  expect(`${text.slice(0, cursor)}|${text.slice(cursor)}`).toBe(after);
});

test('a long line scrolls, with the cursor in view', async () => {
  const screen = await openScreen();
  await screen.press(`${'x'.repeat(200)}END`);
  expect(screen.term.buffer.active.cursorX).toBe(screen.find('END').x + 3);
});

describe('history', () => {
  test('is recalled, searched, and still there after a restart', async () => {
    const env = { XDG_STATE_HOME: scratch() };
    const first = await openScreen({ env });
    await first.enter('examine BUF', 'show cpus', 'examine #2000');
    await first.press(KEY.f10);
    const screen = await openScreen({ env });
    await screen.press('draft', KEY.up, KEY.up);
    expect(line(screen)).toBe('show cpus');
    await screen.press(KEY.down, KEY.down);
    expect(line(screen)).toBe('draft');
    await screen.press(ctrl('r'), 'exa', ctrl('r'), KEY.enter);
    expect(line(screen)).toBe('examine BUF');
  });

  function stateFolder() {
    const XDG_STATE_HOME = scratch();
    mkdirSync(join(XDG_STATE_HOME, 'modlink'));
    return { env: { XDG_STATE_HOME }, path: join(XDG_STATE_HOME, 'modlink', 'history.json') };
  }

  test('of version 1 opens', async () => {
    const { env, path } = stateFolder();
    copyFileSync('test/fixtures/history-v1.json', path);
    const screen = await openScreen({ env });
    await screen.press(KEY.up);
    expect(line(screen)).toBe('MONTY: write LP "HELLO"');
  });

  test.each([
    ['damaged is set aside', '{"version":1,"lin', '.damaged'],
    ['newer is left alone', '{"version":2}', ''],
  ])('that is %s', async (_, content, suffix) => {
    const { env, path } = stateFolder();
    writeFileSync(path, content);
    const screen = await openScreen({ env });
    await screen.enter('pause');
    expect(readFileSync(path + suffix, 'utf8')).toBe(content);
  });
});

describe('completion', () => {
  test.each([
    ['adv', ['advfile ', 'advrecord ']],
    ['mo', ['MONTY: ', 'mouse ']],
    ['clear BOSS c', ['CORA ', 'CORBIN ']],
    ['MONTY: write m', ['MT1 ', 'MT2 ', 'MT3 ']],
    ['abort l', ['LKT ']],
    ['write COR "X" array=', ['BUF ']],
    ['write LP "X" quick o', ['offset=', 'options=']],
    ['examine pdt.lk', ['PDT.LK1 ', 'PDT.LK2 ', 'PDT.LK3 ']],
    ['unplug BOSS-M', ['BOSS-MONTY ']],
    ['expect finding tr', ['trapped-node ']],
    ['attach MT1 a', ['"a b.tap" ', 'a.tap ']],
    ['attach MT1 "a ', ['"a b.tap" ']],
    ['theme a', ['amber ']],
    ['theme a.', ['a.tap ']],
    ['nonsense x', []],
  ])('of %s', (text, candidates) => {
    const { seat, folder } = operate({ files: { 'a b.tap': '', 'a.tap': '' } });
    expect(completeLine(seat, text, { folder, scripted: false, depth: 0 }).candidates()).toEqual(candidates);
  });

  test('Tab completes and then goes round, and the next argument is hinted', async () => {
    const screen = await openScreen();
    await screen.press('rew', KEY.tab);
    expect(line(screen)).toBe('rewind <a device or file>');
    await screen.press('m', KEY.tab);
    expect(line(screen)).toBe('rewind MT');
    expect(screen.rows.at(-1).trim()).toBe('MT1  MT2');
    await screen.press(KEY.tab, KEY.tab);
    expect(line(screen)).toMatch(/^rewind MT2 <quick /);
  });
});

test('a paste of 200 lines loses nothing, and runs only after Enter', async () => {
  const screen = await openScreen();
  const lines = Array.from({ length: 200 }, (_, n) => `deposit ${0x2000 + n} ${n + 1} ; é`);
  const bytes = Buffer.from(`\x1b[200~${lines.join('\r\n')}\r\n\x1b[201~`);
  for (let at = 0; at < bytes.length; at += 333) await screen.press(bytes.subarray(at, at + 333));
  await screen.sees('REX (200 lines)>');
  expect(screen.op.words('BOSS', 0x2000)).toEqual([0]);
  await screen.press(KEY.enter);
  expect(screen.op.words('BOSS', 0x2000, 200)).toEqual(lines.map((_, n) => n + 1));
});

test('the entry line stays alive during a long wait, and Esc stops it', async () => {
  const screen = await openScreen();
  await screen.enter('do scenarios/observing.mlk');
  await screen.pressAndGoOn('wait 1000h\r', 'examine #2000\r');
  await screen.sees(/running a command \(Esc stops it\)[^]*#2000 {2}0000/);
  await screen.escape();
  await screen.sees('real time');
});

test('a paste stops at a line that fails, and the rest go back to the entry line', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  await screen.press('\x1b[200~abort LTK\rclear BOSS\rrun BOSS\x1b[201~', KEY.enter);
  await screen.sees(/REX \(2 lines\)> run BOSS[^]*did you mean LKT[^]*Not run: 2 more lines/);
  expect(screen.op.events).toEqual([]);
});
