// A question asked on the bottom line: a search, a filter, an address.
import { InputError } from '../base/problem.js';
import type { App } from './app.js';
import { editingOf } from './editor.js';
import type { Prompt } from './ui.js';

export function ask(app: App, prompt: Pick<Prompt, 'label' | 'accept' | 'preview'>, text = ''): void {
  app.update((ui) => (ui.prompt = { ...prompt, editing: editingOf(text), repeats: 0, error: '' }));
}

export function dismissPrompt(app: App): void {
  app.update((ui) => (ui.prompt = null));
}

/** An answer that is refused stays on the line, with the reason. */
export function acceptPrompt(app: App): void {
  const { prompt } = app.ui;
  dismissPrompt(app);
  try {
    prompt?.accept(prompt.editing.text, prompt.repeats);
  } catch (error) {
    if (!(error instanceof InputError) || !prompt) throw error;
    app.update((ui) => (ui.prompt = { ...prompt, error: error.problems[0].message }));
  }
}
