// The golden screens in screens/, which put any change of layout before a reviewer. `npm run docs` rewrites them.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { PAGES } from '../../src/console/pages/index.js';
import { topSheet } from '../../src/console/sheets/sheet.js';
import { lineDeck, TRAP_ON_LINE } from '../support/decks.js';
import { starDeck } from '../support/operator.js';
import { KEY, openScreen } from '../support/screen.js';
import { until } from '../support/until.js';

const FOLDER = `${import.meta.dirname}/screens`;
const REWRITING = Boolean(process.env.REWRITE_DOCS);

describe.each([
  [80, 24],
  [120, 36],
])('the golden screens at %ix%i', (width, height) => {
  const folder = `${FOLDER}/${width}x${height}`;
  const taken = new Set();

  /** A console with no afterglow, on a fixed day, whose screens can be compared with those that are kept. */
  async function openGolden(site = {}) {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(1975, 5, 1, 12) });
    onTestFinished(() => vi.useRealTimers());
    const screen = await openScreen({ width, height, options: { training: { trainee: 'pat' } }, ...site });
    const { app } = screen.console;
    // With no afterglow, no lamp fades and no frame is drawn for one.
    vi.spyOn(app.glow, 'beginFrame').mockReturnValue(false);

    async function keep(name) {
      const file = `${folder}/${name}.txt`;
      taken.add(`${name}.txt`);
      // Vitest would write a missing file and pass.
      if (!REWRITING) expect(existsSync(file), `run "npm run docs" to make ${file}`).toBe(true);
      const picture = screen.rows.map((row) => `${row.trimEnd()}\n`).join('');
      await expect.soft(picture, 'run "npm run docs"').toMatchFileSnapshot(file);
    }

    /** Keeps the open page or dialog, once for each of its tabs, and closes it. */
    async function keepSheet(name) {
      const { tabs } = topSheet(app).sheet;
      if (!tabs) await keep(name);
      for (const tab of tabs ?? []) {
        await keep(`${name}-${tab.toLowerCase().replaceAll(' ', '-')}`);
        await screen.press(KEY.right);
      }
      app.close();
    }

    return { screen, app, keep, keepSheet };
  }

  test('of the built-in site, idle and then in trouble, with every page and dialog', async () => {
    const { screen, app, keep, keepSheet } = await openGolden();
    await keep('main-idle');
    await screen.press(KEY.f11);
    await keepSheet('page-alarms-none');
    await screen.press(KEY.f9);
    await keepSheet('dialog-master-clear');
    await screen.press(KEY.ctrl('x'));
    await keepSheet('dialog-rex');

    await screen.enter('pause', 'do observing', 'wait 10150ms', 'abort LKT');
    // The inspector gives a program's whole path, which differs from one computer to the next.
    for (const task of screen.op.state.cpus.flatMap(({ tasks }) => tasks))
      task.program &&= { ...task.program, file: basename(task.program.file) };
    await until(() => expect(app.plan).toBeDefined());
    await screen.draw();
    await keep('main-observing-in-trouble');
    for (const { name } of PAGES) {
      app.openPage(name);
      await screen.draw();
      await keepSheet(`page-${name}`);
    }
    await screen.press(KEY.f1, 'print');
    await keep('page-help-search');
    for (const [name, keys] of [
      ['master-clear-plan', [KEY.f9]],
      ['abort', [KEY.f8]],
      ['quit', [KEY.f10]],
      ['link', [KEY.f12, KEY.down, KEY.enter]],
      ['device', [KEY.alt('g'), KEY.enter]],
      ['transaction', [KEY.alt('l'), '/', 'trapped', KEY.enter, 'd']],
    ]) {
      app.closeAll();
      await screen.press(keys.join(''));
      await keepSheet(`dialog-${name}`);
    }
  });

  test('of a drill, from its preparation to its record', async () => {
    const { screen, app, keep, keepSheet } = await openGolden();
    // The job is held back after its first slice, since how many slices pass in a frame depends on the computer.
    const start = vi.spyOn(app.pacer, 'start').mockImplementation(() => {});
    // A pacer that has no job would let the site's clock follow the wall's.
    const wake = vi.spyOn(app.pacer, 'wake').mockImplementation(() => {});
    await screen.enter('drill night-shift seed=1');
    await screen.draw();
    await keep('drill-preparing');
    const [[job]] = start.mock.calls;
    start.mockRestore();
    wake.mockRestore();
    job.return();
    await screen.enter('drill trapped-node seed=1');
    await keep('drill-briefing');
    await screen.press(KEY.f5, KEY.enter);
    await keep('main-drill');
    await screen.press(KEY.f11);
    await keepSheet('drill-alarms');
    // The debrief gives the trainee's own time.
    vi.spyOn(performance, 'now').mockReturnValue(app.trainer.open.startedMs + 12_000);
    await screen.enter('clear BOSS MONTY', 'run BOSS MONTY');
    await screen.sees('PASSED');
    await keepSheet('drill-debrief');
    await screen.enter('drill');
    await screen.press('a');
    await keepSheet('drill-attempts');
  });

  test('of a checklist: the runbook, the plan and a drill', async () => {
    const { screen, keep } = await openGolden();
    await screen.enter('pause', 'do observing', 'wait 10150ms', 'abort LKT', 'follow runbook BOSS MONTY');
    await screen.enter('next', 'skip', 'wait until quiet', 'clear MONTY');
    await keep('main-checklist');
    await screen.enter('follow plan');
    await keep('main-checklist-plan');
    await screen.enter('drill by-the-book seed=1');
    await screen.press(KEY.f5, KEY.enter, KEY.alt('n'));
    await keep('main-checklist-drill');
  });

  test.each([
    ['star', starDeck(16), ['pause', 'abort LKT', 'N11: write KP "X" quick', 'unplug HUB-N4', 'wait 50ms']],
    ['chain', lineDeck(16), TRAP_ON_LINE],
    ['ring', lineDeck(16, { closed: true }), TRAP_ON_LINE],
  ])('of a %s of 16 in trouble', async (shape, deck, commands) => {
    const { screen, keep } = await openGolden({ deck });
    await screen.enter(...commands);
    await keep(`main-${shape}`);
    await screen.press(KEY.f12);
    await keep(`page-map-${shape}`);
  });

  test('cover every page, and none is left over', () => {
    for (const { name } of PAGES)
      expect(
        [...taken].filter((file) => file.startsWith(`page-${name}`)),
        name,
      ).not.toEqual([]);
    const leftOver = () => (existsSync(folder) ? readdirSync(folder) : []).filter((file) => !taken.has(file));
    if (REWRITING) for (const file of leftOver()) rmSync(`${folder}/${file}`);
    expect(leftOver(), 'run "npm run docs"').toEqual([]);
  });
});
