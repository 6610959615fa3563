// Searching and filtering the traffic log.
import { InputError, quote } from '../base/problem.js';
import { seconds } from '../base/time.js';
import type { Entry } from '../operator/traffic/entry.js';
import { parseFilter } from '../operator/traffic/filter.js';
import { inFull, summarise } from '../operator/traffic/summary.js';
import type { App } from './app.js';
import { ask } from './prompt.js';
import { TrafficView } from './traffic-view.js';

/** From the cursor, towards the start of the log or its end, and round. Returns whether it found one. */
export function findNext(app: App, direction: -1 | 1, fromCursor = false): boolean {
  const wanted = app.ui.traffic.search.toLowerCase();
  const test = (entry: Entry): boolean => {
    const summary = summarise(entry, app.troubles);
    return `${seconds(entry.events[0].t)}  ${summary.who}  ${inFull(summary)}`.toLowerCase().includes(wanted);
  };
  return wanted !== '' && new TrafficView(app).seek(direction, { test, round: true, fromCursor });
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
