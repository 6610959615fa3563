// The keys of the REX form. Any other key is typed into the chosen field.
import { editField, issueForm, nextField, nextValue } from '../sheets/rex-form.js';
import { type Binding, pair } from './binding.js';

export const FORM: Binding[] = [
  { keys: ['escape'], does: 'Close', footer: 'cancel', run: (app) => app.close() },
  { keys: ['enter'], does: 'Issue the command', footer: 'issue', run: issueForm },
  { ...pair(['up', 'S-tab'], ['down', 'tab'], 'Another field', nextField), footerKey: '↑↓', footer: 'field' },
  {
    ...pair(['left'], ['right'], "Another value from the field's list", nextValue),
    footerKey: '←→',
    footer: 'choose',
  },
  {
    keys: ['backspace'],
    does: 'Delete a character',
    run: (app) => editField(app, (value) => value.replace(/.$/u, '')),
  },
  { keys: ['C-u'], does: 'Empty the field', footer: 'empty', run: (app) => editField(app, () => '') },
];
