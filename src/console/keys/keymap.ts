// Every key, and which of them a keypress means.
import type { App } from '../app.js';
import { type } from '../entry.js';
import { isFormOpen, typeInField } from '../sheets/rex-form.js';
import { pressByKey } from '../sheets/sheet.js';
import { ANYWHERE } from './anywhere.js';
import type { Binding, Keymap } from './binding.js';
import { EDITING, ENTRY, PROMPT } from './editing.js';
import { FORM } from './form.js';
import { DEVICES, OUTPUT, TRAFFIC } from './panes.js';
import { editQuery, SHEET, takesQuery } from './sheets.js';

export const KEYMAP: Keymap = {
  anywhere: ANYWHERE,
  entry: ENTRY,
  prompt: PROMPT,
  devices: DEVICES,
  traffic: TRAFFIC,
  output: OUTPUT,
  sheet: SHEET,
  form: FORM,
};

const OVER_SHEETS = ANYWHERE.filter(({ overSheets }) => overSheets);

function bindingsInForce(app: App): Binding[] {
  const { ui } = app;
  if (ui.prompt) return [...PROMPT, ...EDITING, ...OVER_SHEETS];
  if (isFormOpen(app)) return [...FORM, ...OVER_SHEETS];
  return ui.sheets.length > 0 ? [...SHEET, ...OVER_SHEETS] : [...KEYMAP[ui.focus], ...ANYWHERE];
}

/** The keys that Alt goes with just now. */
export function altKeys(app: App): string[] {
  const keys = bindingsInForce(app).flatMap((binding) => binding.keys);
  return keys.filter((key) => key.startsWith('M-')).map((key) => key.slice(2));
}

export function handleKey(app: App, key: string, text: string): void {
  if (app.ui.alt) {
    app.update((ui) => (ui.alt = false));
    return handleKey(app, `M-${key.toLowerCase()}`, '');
  }
  if (text && app.ui.sheets.at(-1)?.unasked) {
    app.close();
    app.focusOn('entry');
  }
  const { prompt, sheets, focus } = app.ui;
  // The square brackets turn the page, so they are not typed into a search.
  if (text && !prompt && takesQuery(app) && !'[]'.includes(text))
    return editQuery(app, (query) => query + text);
  if (!prompt && sheets.length > 0 && pressByKey(app, key)) return;
  const binding = bindingsInForce(app).find(
    ({ keys, applies }) => keys.includes(key) && (applies?.(app) ?? true),
  );
  if (binding) binding.run(app, key);
  else if (text && !prompt && isFormOpen(app)) typeInField(app, text);
  else if (text && (prompt || sheets.length === 0)) {
    // A letter that means nothing to the pane in focus is taken as the start of a command.
    if (!prompt && focus !== 'entry') app.focusOn('entry');
    type(app, text);
  }
}

/** A paste goes where typing would. In the entry line its lines stay, newlines and all, until Enter. */
export function handlePaste(app: App, text: string): void {
  const oneLine = text.replace(/[\r\n]+/g, ' ').trim();
  if (app.ui.prompt) return type(app, oneLine);
  if (isFormOpen(app)) return typeInField(app, oneLine);
  if (takesQuery(app)) return editQuery(app, (query) => query + oneLine);
  app.closeAll();
  app.select(app.cpu.index);
  type(app, text.replace(/\r\n?/g, '\n'));
}
