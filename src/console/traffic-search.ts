// Searching and filtering the traffic log.
import { InputError, quote } from '../base/problem.js';
import { summarise, summaryLine } from '../operator/traffic/decode.js';
import { parseFilter } from '../operator/traffic/filter.js';
import type { App } from './app.js';
import { ask } from './prompt.js';
import { TrafficView } from './traffic-view.js';

/** From the cursor, towards the start of the log or its end, and round. Returns whether it found one. */
export function findNext(app: App, direction: -1 | 1, fromCursor = false): boolean {
  const view = new TrafficView(app);
  const { entries, cursor } = view;
  const wanted = app.ui.traffic.search.toLowerCase();
  for (let tried = 0; wanted && tried < entries.length; tried++) {
    const index =
      (cursor.index + direction * (tried + (fromCursor ? 0 : 1)) + entries.length) % entries.length;
    if (!summaryLine(summarise(entries[index]), 0).toLowerCase().includes(wanted)) continue;
    view.moveTo({ index, step: 0 });
    return true;
  }
  return false;
}

export function askSearch(app: App): void {
  ask(app, {
    label: 'Search back',
    accept(text) {
      app.update((ui) => (ui.traffic.search = text));
      if (text && !findNext(app, -1, true)) throw new InputError(`no line has ${quote(text)}`);
    },
  });
}

export function askFilter(app: App): void {
  const accept = (text: string): void => {
    const test = parseFilter(text, app.site);
    app.update(({ traffic }) =>
      Object.assign(traffic, { cursor: null, filter: text.trim() ? { text: text.trim(), test } : null }),
    );
  };
  const preview = (text: string): string =>
    text ? '' : 'a link, CPU, device or #node; io, ack, core, note, error; ! for not';
  ask(app, { label: 'Filter', accept, preview }, app.ui.traffic.filter?.text);
}
