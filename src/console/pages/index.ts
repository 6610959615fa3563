// Every page, in the order of their tabs. A new one is a file that exports its record, and an entry here.
import type { App } from '../app.js';
import { alarmsPage } from './alarms.js';
import { drillsPage } from './drills.js';
import { helpPage } from './help.js';
import { inspectorPage } from './inspector.js';
import { mapPage } from './map.js';
import { monitorPage } from './monitor.js';
import type { Page } from './page.js';
import { stationPage } from './station.js';

export const PAGES: readonly Page[] = [
  helpPage,
  alarmsPage,
  mapPage,
  monitorPage,
  inspectorPage,
  drillsPage,
  stationPage,
];

/** The pages that this seat can open now. */
export function pagesFor(app: App): Page[] {
  return PAGES.filter(({ applies }) => applies?.(app) ?? true);
}

/** Opens a page in place of whatever is open. */
export function showPage(app: App, name: string): void {
  app.update((ui) => Object.assign(ui, { sheets: [], prompt: null }));
  PAGES.find((page) => page.name === name)?.open(app);
  app.update(({ sheets }) => sheets[0] && (sheets[0].pageName = name));
}

/** What a page's key or tab does. */
export function askForPage(app: App, { name, command }: Page): void {
  if (command) app.run(command);
  else showPage(app, name);
}

/** To the page before or after the one that is open. */
export function turnPage(app: App, step: number): void {
  const pages = pagesFor(app);
  const at = pages.findIndex(({ name }) => name === app.ui.sheets.at(-1)?.pageName);
  askForPage(app, pages[(at + step + pages.length) % pages.length]);
}
