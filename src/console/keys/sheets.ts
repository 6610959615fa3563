// The keys of dialogs and pages.
import type { App } from '../app.js';
import { RESULTS_TAB } from '../pages/help.js';
import { turnPage } from '../pages/index.js';
import {
  adjust,
  buttonWithCursor,
  moveInSheet,
  nextButton,
  pageInSheet,
  pressDefault,
  showTab,
  topSheet,
} from '../sheets/sheet.js';
import { ALL_THE_WAY, type Binding, pair } from './binding.js';

/** Round a page's own tabs if it has any, and otherwise round its lists and its buttons. */
function moveAcross(app: App, step: number): void {
  const { place, sheet } = topSheet(app);
  if (sheet.tabs) showTab(app, (place.tab + step + sheet.tabs.length) % sheet.tabs.length);
  else if (!sheet.across?.move(step)) nextButton(app, step);
}

export function takesQuery(app: App): boolean {
  return app.ui.sheets.at(-1)?.query !== undefined;
}

export function editQuery(app: App, change: (query: string) => string): void {
  adjust(app, {
    query: change(topSheet(app).place.query ?? ''),
    tab: RESULTS_TAB,
    choice: 0,
    scroll: 0,
    button: undefined,
  });
}

function defaultLabel(app: App): string {
  const { place, sheet } = app.drawnSheet ?? topSheet(app);
  const { label, key } = sheet.buttons[buttonWithCursor(place, sheet) ?? 0];
  return key === 'escape' && label === 'Close' ? '' : label[0].toLowerCase() + label.slice(1);
}

const hasPageTabs = (app: App): boolean => app.ui.sheets.at(-1)?.pageName !== undefined;

export const SHEET: Binding[] = [
  { keys: ['escape', 'q'], does: 'Close', footer: 'close', run: (app) => app.close() },
  {
    keys: ['enter', ' '],
    does: 'Press the button that has the cursor, or else the first. Each also has a letter.',
    footer: defaultLabel,
    dropOrder: 2,
    run: pressDefault,
  },
  { ...pair(['up', 'k'], ['down', 'j'], 'Up or down a row', moveInSheet), footerKey: '↑↓', footer: 'move' },
  pair(['pageup'], ['pagedown'], 'Up or down a page', (app, step) => pageInSheet(app, step * app.rows.sheet)),
  pair(
    ['home', 'g'],
    ['end', 'G'],
    'To the start or the end. A button that has the letter G takes it.',
    (app, step) => moveInSheet(app, step * ALL_THE_WAY),
  ),
  {
    ...pair(['left'], ['right'], 'To another part of the page, or to another button', moveAcross),
    footerKey: '←→',
    footer: (app) => (app.drawnSheet?.sheet.tabs ? 'parts' : (app.drawnSheet?.sheet.across?.footer ?? '')),
  },
  {
    ...pair(['['], [']'], 'To the page before or after', turnPage),
    footerKey: '[ or ]',
    footer: 'other pages',
    applies: hasPageTabs,
  },
  {
    ...pair(['S-tab'], ['tab'], 'Move the cursor to another button', nextButton),
    footerKey: 'Tab',
    footer: 'buttons',
    dropOrder: 1,
  },
  {
    keys: ['backspace'],
    does: 'In help, delete a character of the search',
    applies: takesQuery,
    run: (app) => editQuery(app, (query) => query.replace(/.$/u, '')),
  },
  {
    keys: ['C-u'],
    does: 'In help, empty the search',
    applies: takesQuery,
    run: (app) => editQuery(app, () => ''),
  },
];
