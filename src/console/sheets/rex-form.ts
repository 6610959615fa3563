// The REX button's form. It only puts a command together, which is then run as if it had been typed.
import {
  blankForm,
  type Form,
  FORM_FIELDS,
  type FormField,
  type FormView,
  viewOfForm,
} from '../../operator/views/request-form.js';
import type { App } from '../app.js';
import { button, fitted, type Line, paragraph, paragraphAfter, span, type Span } from '../text.js';
import { adjust, closeButton } from './sheet.js';

/** Room for "Position", and for a short line of text. A longer one scrolls in its field. */
const LABEL_WIDTH = 9;
const VALUE_WIDTH = 24;
/** The command or its problem always has this many rows, so that the form does not move under the mouse. */
const VERDICT_ROWS = 2;

/** Only to be called while the form is on top. */
function current(app: App): { form: Form; field: FormField; view: FormView; typing: boolean } {
  const { form = blankForm(app.seat), choice, isTyping = false } = app.ui.sheets[app.ui.sheets.length - 1];
  const view = viewOfForm(app.seat, form);
  return { form, view, field: view.fields[choice], typing: isTyping };
}

export function isFormOpen(app: App): boolean {
  return app.ui.sheets.at(-1)?.form !== undefined;
}

export function nextField(app: App, step: number): void {
  const { view, field } = current(app);
  const { fields } = view;
  let choice = fields.indexOf(field);
  do choice = (choice + step + fields.length) % fields.length;
  while (!fields[choice].used);
  adjust(app, { choice, isTyping: false });
}

export function nextValue(app: App, step: number): void {
  const { form, field } = current(app);
  const { name, choices } = field;
  if (choices.length === 0) return;
  const at = choices.findIndex((each) => each.toLowerCase() === form[name].toLowerCase());
  const next = at < 0 ? 0 : (at + step + choices.length) % choices.length;
  adjust(app, { form: { ...form, [name]: choices[next] }, isTyping: false });
}

export function editField(app: App, change: (value: string) => string): void {
  const { form, field } = current(app);
  if (field.used) adjust(app, { form: { ...form, [field.name]: change(form[field.name]) }, isTyping: true });
}

/** In a field that has a list, the first letter replaces what was there. */
export function typeInField(app: App, text: string): void {
  const { field, typing } = current(app);
  editField(app, (value) => (typing || field.choices.length === 0 ? value : '') + text);
}

/** A command that would be refused leaves the form open, and the reason is then marked as an error. */
export function issueForm(app: App): void {
  const { command, problem } = current(app).view;
  if (problem) return adjust(app, { refused: true });
  app.close();
  app.history.add([command]);
  app.run(command);
}

/** The end of a value, with room after it for the caret. */
function visibleEnd(value: string): string {
  return value.slice(1 - VALUE_WIDTH);
}

function fieldRow(app: App, field: FormField, value: string, choice: number, chosen: boolean): Line {
  const label = field.label.padEnd(LABEL_WIDTH);
  if (!field.used) return [span(`${label}   (not used)`, 'unlit', () => {})];
  const choose = (): void => adjust(app, { choice, isTyping: false });
  const arrow = (sign: string, step: number): Span =>
    span(field.choices.length > 0 ? sign : ' ', 'text', () => {
      choose();
      nextValue(app, step);
    });
  return [
    span(label, 'title', choose),
    arrow('<', -1),
    span(' '),
    button(visibleEnd(value).padEnd(VALUE_WIDTH), choose, chosen ? 'selected' : 'button'),
    span(' '),
    arrow('>', 1),
    span(` ${field.hint}`, 'dim', choose),
  ];
}

function verdict({ command, problem, warning, isBlank }: FormView, refused: boolean, width: number): Line[] {
  if (isBlank && !refused) return paragraph('Type the text to write, and press Enter.', width);
  if (problem) return paragraphAfter(refused ? span('!', 'error') : span('Not yet:', 'dim'), problem, width);
  return [
    ...paragraph(`Enter issues: ${command}`, width, 'paper', 2),
    ...(warning ? paragraphAfter(span('!', 'error'), warning, width) : []),
  ];
}

export function openRexForm(app: App): void {
  app.open(
    ({ form = blankForm(app.seat), choice, refused = false }, width) => {
      const view = viewOfForm(app.seat, form);
      const { fields, route, uft } = view;
      const said = verdict(view, refused, width);
      const half = width >> 1;
      const uftRows = [0, 1, 2].map((row) => [
        ...fitted([span(uft[row]?.trim() ?? '', 'dim')], half),
        span(uft[row + 3]?.trim() ?? '', 'dim'),
      ]);
      return {
        title: 'Issue a request (REX)',
        items: FORM_FIELDS,
        choices: fields.map((field, at) => fieldRow(app, field, form[field.name], at, at === choice)),
        caret: { x: '▸ < ['.length + LABEL_WIDTH + visibleEnd(form[fields[choice].name]).length, y: choice },
        body: [
          ...Array.from({ length: VERDICT_ROWS }, (_, at) => said[at] ?? []),
          [span(`Route: ${route}`, 'dim')],
          ...uftRows,
        ],
        buttons: [{ label: 'Issue', key: 'enter', press: () => issueForm(app) }, closeButton(app, 'Cancel')],
      };
    },
    { form: blankForm(app.seat), choice: FORM_FIELDS.indexOf('text') },
  );
}
