// How any dialog or page is drawn: its tabs, its list, a body that scrolls, and its buttons.
import { plural } from '../../base/plural.js';
import type { App } from '../app.js';
import { keyName } from '../keys/binding.js';
import { askForPage, pagesFor } from '../pages/index.js';
import { adjust, buttonWithCursor, choiceRow, pageInSheet, showTab, topSheet } from '../sheets/sheet.js';
import {
  button,
  clamp,
  joined,
  type Line,
  type Pane,
  type Rect,
  span,
  widthOf,
  windowAround,
} from '../text.js';
import type { OpenSheet, Sheet, SheetPlace } from '../ui.js';
import { outputRows } from './output.js';

/** Room for the REX form's fields with their hints. */
const DIALOG_WIDTH = 76;
/** With less than this on each side, a dialog would leave only scraps of the panes, so it takes the whole width. */
const LEAST_BESIDE = 8;
/** The border and a blank, on each side. */
const MARGINS = 4;
/** The two borders, the row of buttons, and either a page's title or the blank above a dialog's buttons. */
const FRAME_ROWS = 4;

/** The tabs of all the pages, with their keys if there is room. */
function pageStrip(app: App, open: string, width: number): Line {
  const strip = (withKeys: boolean): Line =>
    joined(
      pagesFor(app).map((page) => [
        span(
          ` ${page.tab}${withKeys ? ` ${keyName(page.keys[0])}` : ''} `,
          page.name === open ? 'key' : 'dim',
          () => askForPage(app, page),
        ),
      ]),
      span('·', 'border'),
    );
  return strip(widthOf(strip(true)) + 2 * LEAST_BESIDE <= width);
}

/** A page's own tabs follow its title. If there is no room for both, the title is left out. */
function titleRow(
  app: App,
  { title, tabs = [] }: Sheet,
  chosen: number,
  width: number,
  titled: boolean,
): Line {
  const row = tabs.map((name, tab) =>
    span(tab === chosen ? `[${name}]` : ` ${name} `, tab === chosen ? 'title' : 'dim', () =>
      showTab(app, tab),
    ),
  );
  const heading = titled ? [span(title, 'title'), span(tabs.length > 0 ? ': ' : '')] : [];
  return widthOf([...heading, ...row]) <= width || tabs.length === 0 ? [...heading, ...row] : row;
}

function choiceRows(app: App, place: SheetPlace, sheet: Sheet, room: number, width: number): Line[] {
  const { first, rows } = windowAround(sheet.choices ?? [], place.choice, room);
  // Where text is being typed into the chosen row, the caret is the cursor.
  const hasCursor = place.button === undefined && !place.form;
  return rows.map((row, at) => {
    const choice = first + at;
    const choose = (): void => adjust(app, { choice, scroll: 0, button: undefined });
    return choiceRow(row, choice === place.choice, hasCursor, width).map((part) => ({
      ...part,
      click: part.click ?? choose,
    }));
  });
}

/** `pad` goes inside each pair of brackets. */
function buttonsRow(place: OpenSheet, sheet: Sheet, pad: string, namesEscape = true): Line {
  const cursor = buttonWithCursor(place, sheet);
  return joined(
    sheet.buttons.map(({ label, key, press }, at) => {
      const isNamed = key.length > 1 ? namesEscape || key !== 'escape' : !place.unasked;
      const own = isNamed ? (key.length > 1 ? keyName(key) : key) : '';
      const shortcut =
        at === 0 && cursor === undefined && key !== 'escape'
          ? key.length === 1 && !sheet.page
            ? `Enter or ${key}`
            : 'Enter'
          : own;
      const text = `${at === cursor ? '▸' : pad}${label}${shortcut && ` (${shortcut})`}${pad}`;
      return [button(text, press, at === cursor ? 'selected' : 'button')];
    }),
  );
}

/** Where room is short, the padding goes first, and then the name of Esc, which the footer gives too. */
function fittedButtons(place: OpenSheet, sheet: Sheet, width: number): Line {
  const rows = [buttonsRow(place, sheet, ' '), buttonsRow(place, sheet, '')];
  return rows.find((row) => widthOf(row) <= width) ?? buttonsRow(place, sheet, '', false);
}

/** A page hides the output, so the latest line that has been said since it opened is shown at its foot. */
function latestSaid(app: App, { saidBefore }: OpenSheet): Line {
  const last =
    app.said > saidBefore
      ? app.output
          .slice(saidBefore - app.said)
          .findLast(({ text, tone }) => tone !== 'echo' && !text.startsWith(' '))
      : undefined;
  return last ? outputRows(last, Infinity)[0] : [];
}

/** `area` is the screen between the status line and the footer. */
export function sheetPane(app: App, area: Rect): Pane {
  app.sheetHeight = area.height - FRAME_ROWS;
  const before = topSheet(app);
  const { page } = before.sheet;
  const outer = page || area.width < DIALOG_WIDTH + 2 * LEAST_BESIDE ? area.width : DIALOG_WIDTH;
  const width = outer - MARGINS;
  // Only the sheet can say whether it is a page, so one that was built for another width is built again.
  const fits = width === app.sheetWidth;
  app.sheetWidth = width;
  const { place, sheet } = (app.drawnSheet = fits ? before : topSheet(app));
  const { body, head = [], choices = [], caret } = sheet;
  const { pageName } = place;

  const room = app.sheetHeight - head.length;
  const listRoom = Math.max(room >> 1, room - 1 - body.length);
  const list = choices.length > 0 ? [...choiceRows(app, place, sheet, listRoom, width), []] : [];
  const available = room - list.length;
  const wanted = Math.max(body.length, place.tallest - head.length - list.length);
  const rows = (app.rows.sheet = page ? available : Math.min(available, wanted));
  if (!page) adjust(app, { isDialog: true, tallest: head.length + list.length + rows });
  const first = clamp(place.scroll, 0, Math.max(0, body.length - rows));
  const shown = Array.isArray(body) ? body.slice(first, first + rows) : body.rows(first, rows);
  const blanks = (count: number): Line[] => Array.from({ length: count }, () => []);
  const lines = [
    ...(page ? [titleRow(app, sheet, place.tab, width, pageName !== undefined)] : []),
    ...head,
    ...list,
    ...shown,
    ...blanks(rows - shown.length + (page ? 0 : 1)),
    fittedButtons(place, sheet, width),
  ];
  const height = lines.length + 2;
  const below = body.length - first - shown.length;
  const more =
    below > 0
      ? `${plural(below, 'more row')}: PgDn`
      : first > 0
        ? 'the end'
        : choices.length > listRoom
          ? `${place.choice + 1} of ${choices.length}`
          : '';
  return {
    x: (area.width - outer) >> 1,
    // A dialog stands an eighth of the way down, which leaves the output below it on view.
    y: area.y + (outer < area.width ? Math.min(area.height >> 3, area.height - height) : 0),
    width: outer,
    height,
    edge: 'box',
    focused: true,
    modal: true,
    title: pageName ? pageStrip(app, pageName, width) : [span(sheet.title, 'title')],
    foot: page ? latestSaid(app, place) : undefined,
    footCorner: more ? [span(more, 'dim')] : undefined,
    lines,
    cursor:
      caret && place.button === undefined ? { x: caret.x, y: caret.y + Number(page ?? false) } : undefined,
    wheel: (by) => pageInSheet(app, by),
  };
}
