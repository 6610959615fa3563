// How any sheet is drawn and worked: tabs, rows to choose from, a body that scrolls, and buttons.
import type { App } from '../app.js';
import { keyName } from '../keys/binding.js';
import { button, clamp, highlighted, joined, type Line, type Pane, type Rect, span } from '../text.js';
import type { Sheet, SheetButton, SheetPlace } from '../ui.js';

const DIALOG_WIDTH = 72;
const MARGINS = 4;

export function closeButton(app: App, label = 'Close'): SheetButton {
  return { label, key: 'escape', press: () => app.close() };
}

/** Closes the sheet, then runs the commands as if they had been typed. */
export function commandButton(app: App, label: string, key: string, ...commands: string[]): SheetButton {
  return {
    label,
    key,
    press() {
      app.close();
      app.runAll(commands);
    },
  };
}

export function adjust(app: App, change: Partial<SheetPlace>): void {
  app.update(({ sheets }) => Object.assign(sheets[sheets.length - 1], change));
}

/** The sheet on top, as it is now. Only to be called while there is one. */
function top(app: App, width = app.sheetWidth): { place: SheetPlace; sheet: Sheet } {
  const place = app.ui.sheets[app.ui.sheets.length - 1];
  return { place, sheet: place.build(place, width, app.sheetHeight) };
}

export function scrollSheet(app: App, rows: number): void {
  const { place, sheet } = top(app);
  const most = Math.max(0, sheet.body.length - app.rows.sheet);
  adjust(app, { scroll: clamp(Math.min(place.scroll, most) + rows, 0, most) });
}

export function moveInSheet(app: App, rows: number): void {
  const { place, sheet } = top(app);
  const { length } = sheet.choices ?? sheet.stops ?? [];
  if (length > 0)
    adjust(app, { choice: clamp(Math.min(place.choice, length - 1) + rows, 0, length - 1), scroll: 0 });
  else scrollSheet(app, rows);
}

export function nextButton(app: App, step: number): void {
  const { place, sheet } = top(app);
  adjust(app, { button: (place.button + step + sheet.buttons.length) % sheet.buttons.length });
}

/** Through the tabs if there are any, otherwise through the buttons. */
export function moveAcross(app: App, step: number): void {
  const { place, sheet } = top(app);
  if (sheet.tabs)
    adjust(app, {
      tab: (place.tab + step + sheet.tabs.length) % sheet.tabs.length,
      scroll: 0,
      choice: 0,
      button: 0,
    });
  else nextButton(app, step);
}

export function pressFocused(app: App): void {
  const { place, sheet } = top(app);
  sheet.buttons[Math.min(place.button, sheet.buttons.length - 1)].press();
}

/** Returns whether the key belongs to one of the sheet's buttons. */
export function pressByKey(app: App, key: string): boolean {
  const found = top(app).sheet.buttons.find(
    (each) => each.key === (key.length === 1 ? key.toLowerCase() : key),
  );
  found?.press();
  return found !== undefined;
}

function tabsRow(app: App, tabs: readonly string[], chosen: number): Line {
  return tabs.map((name, tab) =>
    span(` ${name} `, tab === chosen ? 'selected' : 'dim', () =>
      adjust(app, { tab, scroll: 0, choice: 0, button: 0 }),
    ),
  );
}

function choiceRows(app: App, choices: Line[], chosen: number, room: number, width: number): Line[] {
  const first = clamp(chosen - (room >> 1), 0, Math.max(0, choices.length - room));
  return choices.slice(first, first + room).map((row, at) => {
    const choice = first + at;
    const line = choice === chosen ? highlighted([span('▸ '), ...row], width) : [span('  '), ...row];
    return line.map((part) => ({ ...part, click: part.click ?? (() => adjust(app, { choice, scroll: 0 })) }));
  });
}

function buttonsRow(buttons: SheetButton[], focused: number, lettered: boolean): Line {
  const shortcut = (key: string): string =>
    key.length > 1 ? ` (${keyName(key)})` : lettered ? ` (${key})` : '';
  return joined(
    buttons.map(({ label, key, press }, at) => [
      button(
        `${at === focused ? '▸' : ' '}${label}${shortcut(key)} `,
        press,
        at === focused ? 'selected' : 'button',
      ),
    ]),
  );
}

/** `area` is the screen between the status line and the footer. */
export function sheetPane(app: App, area: Rect): Pane {
  app.sheetHeight = area.height - 3;
  const { page } = top(app).sheet;
  const outer = page ? area.width : DIALOG_WIDTH;
  const width = (app.sheetWidth = outer - MARGINS);
  const { place, sheet } = top(app);
  const { body, tabs, choices = [], buttons } = sheet;
  const head: Line[] = tabs ? [tabsRow(app, tabs, place.tab), []] : [];
  const room = area.height - 4 - head.length;
  if (choices.length > 0)
    head.push(
      ...choiceRows(app, choices, place.choice, Math.max(room >> 1, room - 1 - body.length), width),
      [],
    );

  const gap = page ? 0 : 1;
  const available = area.height - 3 - gap - head.length;
  const rows = (app.rows.sheet = page ? available : Math.min(available, body.length));
  const stop = sheet.stops?.[Math.min(place.choice, sheet.stops.length - 1)] ?? 0;
  const first = clamp(place.scroll + Math.max(0, stop + 3 - rows), 0, Math.max(0, body.length - rows));
  const shown = Array.isArray(body) ? body.slice(first, first + rows) : body.rows(first, rows);
  const lines = [
    ...head,
    ...shown,
    ...Array.from({ length: rows - shown.length + gap }, () => []),
    buttonsRow(buttons, place.button, !app.ui.sheets.at(-1)?.unasked),
  ];
  const height = lines.length + 2;
  return {
    x: (area.width - outer) >> 1,
    y: area.y + ((area.height - height) >> 1),
    width: outer,
    height,
    edge: 'box',
    focused: true,
    modal: true,
    title: [span(sheet.title, 'title')],
    corner:
      body.length > rows
        ? [span(`${first + 1}-${first + shown.length} of ${body.length}`, 'dim')]
        : undefined,
    lines,
    wheel: (by) => scrollSheet(app, by),
  };
}
