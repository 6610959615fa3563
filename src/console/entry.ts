// The selected panel's entry line: editing it, recalling earlier lines, and running it.
import type { App } from './app.js';
import { cut, editingOf, inserted, MOVES } from './editor.js';
import { clamp } from './text.js';
import type { Editing } from './ui.js';

const EMPTY = editingOf('');

export function entryOf(app: App, cpu = app.cpu.index): Editing {
  return app.ui.entries[cpu] ?? EMPTY;
}

export function edit(app: App, change: (editing: Editing) => Editing): void {
  app.update((ui) => (ui.entries[app.cpu.index] = change(entryOf(app))));
}

export function type(app: App, text: string): void {
  edit(app, (editing) => inserted(editing, text));
}

/** Pasted lines stay in the entry line, newlines and all, until Enter. */
export function paste(app: App, text: string): void {
  app.select(app.cpu.index);
  type(app, text.replace(/\r\n?/g, '\n').replace(/\n$/, ''));
}

export function move(app: App, where: keyof typeof MOVES): void {
  edit(app, (editing) => ({ ...editing, cursor: MOVES[where](editing) }));
}

export function remove(app: App, where: keyof typeof MOVES): void {
  const { editing, removed } = cut(entryOf(app), MOVES[where](entryOf(app)));
  edit(app, () => editing);
  if (removed && where !== 'left' && where !== 'right') app.update((ui) => (ui.killed = removed));
}

export function recall(app: App, direction: -1 | 1): void {
  const { history } = app;
  const { at: from, draft } = app.ui.recall ?? { at: history.length, draft: entryOf(app).text };
  const at = clamp(from + direction, 0, history.length);
  edit(app, () => editingOf(history[at] ?? draft));
  app.update((ui) => (ui.recall = at < history.length ? { at, draft } : null));
}

export function clearEntry(app: App): void {
  edit(app, () => EMPTY);
  app.update((ui) => (ui.recall = null));
}

export function submit(app: App): void {
  const lines = entryOf(app)
    .text.split('\n')
    .filter((line) => line.trim());
  clearEntry(app);
  for (const line of lines) if (line !== app.history.at(-1)) app.history.push(line);
  app.run(...lines);
}
