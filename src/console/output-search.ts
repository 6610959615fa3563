// Searching the output pane.
import { InputError, quote } from '../base/problem.js';
import type { App } from './app.js';
import { oldestLine } from './panes/output.js';
import { ask } from './prompt.js';

/** From a line, towards the start of the output or its end, and round. Returns whether it found one. */
function find(app: App, text: string, from: number, direction: -1 | 1): boolean {
  const { length } = app.output;
  const oldest = oldestLine(app);
  const wanted = text.toLowerCase();
  for (let tried = 1; tried <= length; tried++) {
    const index = (Math.max(0, from - oldest) + direction * tried + length) % length;
    if (!app.output[index].text.toLowerCase().includes(wanted)) continue;
    const found = oldest + index;
    app.update(({ output }) => Object.assign(output, { top: found, search: { text, found } }));
    return true;
  }
  return false;
}

export function findInOutput(app: App, direction: -1 | 1): void {
  const { search } = app.ui.output;
  if (search) find(app, search.text, search.found, direction);
}

export function askOutputSearch(app: App): void {
  ask(app, {
    label: 'Search back',
    accept(text) {
      app.update(({ output }) => (output.search = undefined));
      if (text && !find(app, text, app.said, -1)) throw new InputError(`no line has ${quote(text)}`);
    },
  });
}
