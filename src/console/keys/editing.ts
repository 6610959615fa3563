// The keys of the entry line, and of prompts.
import { transposed } from '../editor.js';
import {
  clearEntry,
  completeWord,
  edit,
  entryOf,
  move,
  recall,
  remove,
  searchHistory,
  submit,
  type,
} from '../entry.js';
import { pageOutput } from '../panes/output.js';
import { acceptPrompt, dismissPrompt } from '../prompt.js';
import { cycleFocus } from './anywhere.js';
import { type Binding, pair } from './binding.js';

type MoveName = Parameters<typeof move>[1];

const either =
  (act: typeof move, back: MoveName, forward: MoveName): Parameters<typeof pair>[3] =>
  (app, step) =>
    act(app, step < 0 ? back : forward);

export const EDITING: Binding[] = [
  pair(['left', 'C-b'], ['right', 'C-f'], 'Back or forward a character', either(move, 'left', 'right')),
  pair(
    ['M-b', 'C-left', 'M-left'],
    ['M-f', 'C-right', 'M-right'],
    'Back or forward a word',
    either(move, 'wordLeft', 'wordRight'),
  ),
  pair(['home', 'C-a'], ['end', 'C-e'], 'To the start or the end', either(move, 'start', 'end')),
  pair(['backspace'], ['delete', 'C-d'], 'Delete a character', either(remove, 'left', 'right')),
  pair(['M-backspace'], ['M-d'], 'Cut a word', either(remove, 'wordLeft', 'wordRight')),
  { keys: ['C-w'], does: 'Cut back to a blank', run: (app) => remove(app, 'blankLeft') },
  pair(['C-u'], ['C-k'], 'Cut to the start or the end', either(remove, 'start', 'end')),
  { keys: ['C-y'], does: 'Put back what was cut', run: (app) => type(app, app.ui.lastCut) },
  { keys: ['C-t'], does: 'Swap two characters', run: (app) => edit(app, transposed) },
];

export const ENTRY: Binding[] = [
  { keys: ['enter'], does: 'Run the line, or the lines pasted', run: submit },
  {
    keys: ['tab'],
    does: 'Complete the word; on an empty line, the next pane',
    run: (app) => (entryOf(app).text ? completeWord(app) : cycleFocus(app, 1)),
  },
  pair(['up', 'C-p'], ['down', 'C-n'], 'An earlier or later line', recall),
  { keys: ['C-r'], does: 'Search the earlier lines', run: searchHistory },
  ...EDITING,
  { keys: ['C-g'], does: 'Empty the line', run: clearEntry },
  pair(['pageup'], ['pagedown'], 'Scroll the output, or read a long reply from its top', pageOutput),
];

export const PROMPT: Binding[] = [
  { keys: ['enter'], does: 'Accept', run: acceptPrompt },
  { keys: ['escape', 'C-g'], does: 'Cancel', run: dismissPrompt },
  {
    keys: ['C-r'],
    does: 'In a history search, an earlier match',
    run: (app) => app.update(({ prompt }) => prompt && prompt.repeats++),
  },
];
