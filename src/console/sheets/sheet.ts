// How any dialog or page is worked. It has one cursor, which is on an item of its list or on one of its buttons.
import type { App } from '../app.js';
import { clamp, clipped, highlighted, type Line, span } from '../text.js';
import type { OpenSheet, Sheet, SheetButton, SheetPlace } from '../ui.js';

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

/** Changes the sheet on top. A new `choice` with no `item` forgets the old item, or the cursor would go back to it. */
export function adjust(app: App, change: Partial<OpenSheet>): void {
  const forgetsItem = 'choice' in change && !('item' in change);
  app.update(({ sheets }) =>
    Object.assign(sheets[sheets.length - 1], change, forgetsItem && { item: undefined }),
  );
}

/** The sheet on top, as it is now, with its cursor on the item that it was on. Only to be called while there is one. */
export function topSheet(app: App): { place: OpenSheet; sheet: Sheet } {
  const built = (): { place: OpenSheet; sheet: Sheet } => {
    const place = app.ui.sheets[app.ui.sheets.length - 1];
    return { place, sheet: place.build(place, app.sheetWidth, app.sheetHeight) };
  };
  const { place, sheet } = built();
  const { items = [] } = sheet;
  if (items.length === 0 || (items[place.choice] === place.item && place.item !== undefined))
    return { place, sheet };
  const found = place.item === undefined ? -1 : items.indexOf(place.item);
  const choice = found >= 0 ? found : Math.min(place.choice, items.length - 1);
  adjust(app, { choice, item: items[choice] });
  return built();
}

/** The button that has the cursor, or undefined while an item or a place to type has it. */
export function buttonWithCursor(
  { button }: SheetPlace,
  { items = [], caret, buttons }: Sheet,
): number | undefined {
  if (button === undefined) return items.length > 0 || caret ? undefined : 0;
  return Math.min(button, buttons.length - 1);
}

export function showTab(app: App, tab: number): void {
  adjust(app, { tab, scroll: 0, choice: 0, button: undefined });
}

function scrollSheet(app: App, rows: number): void {
  const { place, sheet } = topSheet(app);
  const most = Math.max(0, sheet.body.length - app.rows.sheet);
  adjust(app, { scroll: clamp(Math.min(place.scroll, most) + rows, 0, most) });
}

/** Moves the cursor along the list, or scrolls a sheet that has no list. */
export function moveInSheet(app: App, rows: number): void {
  const { place, sheet } = topSheet(app);
  const { items = [] } = sheet;
  if (items.length === 0) return scrollSheet(app, rows);
  const choice = clamp(place.choice + rows, 0, items.length - 1);
  adjust(app, { choice, item: items[choice], scroll: 0, button: undefined });
}

/** Scrolls the body if there is more of it than is on view, and otherwise moves along the list. */
export function pageInSheet(app: App, rows: number): void {
  (topSheet(app).sheet.body.length > app.rows.sheet ? scrollSheet : moveInSheet)(app, rows);
}

/** Round the buttons, and back to the list if there is one. */
export function nextButton(app: App, step: number): void {
  const { place, sheet } = topSheet(app);
  const stops = [...(sheet.items?.length || sheet.caret ? [undefined] : []), ...sheet.buttons.keys()];
  const at = stops.indexOf(buttonWithCursor(place, sheet));
  adjust(app, { button: stops[(at + step + stops.length) % stops.length] });
}

export function pressDefault(app: App): void {
  const { place, sheet } = topSheet(app);
  sheet.buttons[buttonWithCursor(place, sheet) ?? 0].press();
}

/** Returns whether the key belongs to one of the sheet's buttons. */
export function pressByKey(app: App, key: string): boolean {
  // Enter goes to the button that has the cursor, whichever button is labelled with it.
  if (key === 'enter') return false;
  const found = topSheet(app).sheet.buttons.find(
    (each) => each.key === (key.length === 1 ? key.toLowerCase() : key),
  );
  found?.press();
  return found !== undefined;
}

/** The chosen row is filled only while the cursor is on it. */
export function choiceRow(row: Line, isChosen: boolean, hasCursor: boolean, width: number): Line {
  const line = [span(isChosen ? '▸ ' : '  '), ...row];
  return isChosen && hasCursor ? highlighted(line, width) : clipped(line, width);
}
