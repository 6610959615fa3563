// The selected panel's entry line: editing, completing, recalling and running it. While a prompt is open, the
// editing keys go to that instead.
import { isUnfinished } from '../operator/language/blocks.js';
import { completeLine } from '../operator/language/completion.js';
import { type App, TYPED } from './app.js';
import { cut, editingOf, inserted, MOVES } from './editor.js';
import { ask } from './prompt.js';
import { clamp } from './text.js';
import type { Editing } from './ui.js';

const EMPTY = editingOf('');

export function entryOf(app: App, cpu = app.cpu.index): Editing {
  return app.ui.entries[cpu] ?? EMPTY;
}

/** The text that the editing keys work on: the prompt's if one is open, and otherwise the entry line's. */
function edited(app: App): Editing {
  return app.ui.prompt?.editing ?? entryOf(app);
}

export function edit(app: App, change: (editing: Editing) => Editing): void {
  const editing = change(edited(app));
  app.update((ui) => {
    ui.completion = null;
    if (ui.prompt) Object.assign(ui.prompt, { editing, repeats: 0, error: '' });
    else ui.entries[app.cpu.index] = editing;
  });
}

export function type(app: App, text: string): void {
  edit(app, (editing) => inserted(editing, text));
}

/** Puts a line on the selected panel for the operator to finish. */
export function offerLine(app: App, text: string): void {
  app.select(app.cpu.index);
  edit(app, () => editingOf(text));
}

export function move(app: App, where: keyof typeof MOVES): void {
  edit(app, (editing) => ({ ...editing, cursor: MOVES[where](editing) }));
}

export function remove(app: App, where: keyof typeof MOVES): void {
  const { editing, removed } = cut(edited(app), MOVES[where](edited(app)));
  edit(app, () => editing);
  if (removed && where !== 'left' && where !== 'right') app.update((ui) => (ui.lastCut = removed));
}

export function recall(app: App, direction: -1 | 1): void {
  const { lines } = app.history;
  const { at: from, draft } = app.ui.recall ?? { at: lines.length, draft: entryOf(app).text };
  const at = clamp(from + direction, 0, lines.length);
  edit(app, () => editingOf(lines[at] ?? draft));
  app.update((ui) => (ui.recall = at < lines.length ? { at, draft } : null));
}

/** Enter puts the line that was found on the entry line, and does not run it. */
export function searchHistory(app: App): void {
  const find = (text: string, repeats: number): string | undefined => app.history.search(text, repeats);
  ask(app, {
    label: 'History search',
    preview: (text, repeats) => find(text, repeats) ?? '(no such line)',
    accept: (text, repeats) => edit(app, (editing) => editingOf(find(text, repeats) ?? editing.text)),
  });
}

function lineBeforeCursor({ text, cursor }: Editing): string {
  return text.slice(0, cursor).replace(/^[^]*\n/, '');
}

function sharedStart(words: readonly string[]): string {
  return words.reduce((shared, word) => {
    let length = 0;
    while (length < shared.length && shared[length].toLowerCase() === word[length]?.toLowerCase()) length++;
    return shared.slice(0, length);
  });
}

/** Completes as far as is certain. Pressed again, it goes round the candidates. */
export function completeWord(app: App): void {
  const editing = entryOf(app);
  const replace = (from: number, word: string): void =>
    edit(app, () => inserted(cut(editing, from).editing, word));
  const { completion } = app.ui;
  if (completion) {
    const chosen = (completion.chosen + 1) % completion.candidates.length;
    replace(completion.from, completion.candidates[chosen]);
    return app.update((ui) => (ui.completion = { ...completion, chosen }));
  }
  const line = lineBeforeCursor(editing);
  const found = completeLine(app.seat, line, TYPED);
  const candidates = found.candidates();
  if (candidates.length === 0) return;
  const from = editing.cursor - line.length + found.start;
  const shared = sharedStart(candidates);
  if (candidates.length === 1 || shared.length > editing.cursor - from) replace(from, shared);
  if (candidates.length > 1) app.update((ui) => (ui.completion = { from, candidates, chosen: -1 }));
}

export function clearEntry(app: App): void {
  edit(app, () => EMPTY);
  app.update((ui) => (ui.recall = null));
}

export function submit(app: App): void {
  const lines = entryOf(app)
    .text.split('\n')
    .filter((line) => line.trim());
  // A block is run when its last line has been entered.
  if (isUnfinished(lines)) return edit(app, () => editingOf(`${lines.join('\n')}\n`));
  clearEntry(app);
  app.history.add(lines);
  app.runAll(lines);
}
