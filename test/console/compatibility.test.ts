// The themes and the keys of release 37b6fe2 keep working.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { KEYMAP } from '../../src/console/keys/keymap.js';
import { KEY, openScreen } from '../support/screen.js';

const frozen = (name) => JSON.parse(readFileSync(`test/fixtures/${name}`, 'utf8'));

test('a theme that sets every role of that release colours the screen', async () => {
  const { styles } = frozen('theme-v1-every-role.json');
  const screen = await openScreen({ theme: 'test/fixtures/theme-v1-every-role.json' });
  await screen.enter('abort LKT');
  const colours = (label) => {
    const cell = screen.cell(screen.find(label));
    return { fg: cell.getFgColor(), bg: cell.getBgColor() };
  };
  for (const [label, role] of [
    ['Devices', 'title'],
    ['[CAUSE]', 'alarm'],
    ['its LKT is down', 'error'],
    ['● RUN', 'lamp'],
    ['MASTER CLEAR', 'button'],
  ])
    expect(colours(label), role).toEqual({ fg: styles[role].fg, bg: styles[role].bg ?? styles.text.bg });
});

test('every key is still bound where it was', () => {
  for (const [context, keys] of Object.entries(frozen('keys-37b6fe2.json'))) {
    const bound = KEYMAP[context].flatMap((binding) => binding.keys);
    expect(
      keys.filter((key) => !bound.includes(key)),
      context,
    ).toEqual([]);
  }
});

test('each key of a page opens the page that it did', async () => {
  const screen = await openScreen({ width: 80, height: 24 });
  for (const [key, page] of [
    [KEY.f1, 'help'],
    [KEY.f2, 'drills'],
    [KEY.f3, 'inspector'],
    [KEY.f11, 'alarms'],
    [KEY.f12, 'map'],
    [KEY.alt('a'), 'alarms'],
    [KEY.ctrl('o'), 'map'],
    [KEY.alt('m'), 'monitor'],
    [KEY.alt('i'), 'station'],
  ]) {
    await screen.press(key);
    expect(screen.console.app.ui.sheets.map(({ pageName }) => pageName)).toEqual([page]);
  }
});
