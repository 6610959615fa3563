// The REX button's form. It only puts a command together, which is then run as if it had been typed.
import {
  blankForm,
  type Form,
  type FormField,
  type FormView,
  viewOfForm,
} from '../../operator/views/request-form.js';
import type { App } from '../app.js';
import { button, type Line, paragraph, span, type Span } from '../text.js';
import { adjust, closeButton } from './sheet.js';

const LABEL_WIDTH = 9;
const VALUE_WIDTH = 20;
/** Always so many, so that the form does not move under the mouse. They fit the smallest screen. */
const BODY_ROWS = 9;

/** `option` is 1 once something has been typed in the chosen field. Only to be called while the form is on top. */
function current(app: App): { form: Form; field: FormField; view: FormView; typing: boolean } {
  const { form = blankForm(app.seat), choice, option } = app.ui.sheets[app.ui.sheets.length - 1];
  const view = viewOfForm(app.seat, form);
  return { form, view, field: view.fields[choice], typing: option === 1 };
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
  adjust(app, { choice, option: 0 });
}

export function nextValue(app: App, step: number): void {
  const { form, field } = current(app);
  const { name, choices } = field;
  if (choices.length === 0) return;
  const at = choices.findIndex((each) => each.toLowerCase() === form[name].toLowerCase());
  const next = at < 0 ? 0 : (at + step + choices.length) % choices.length;
  adjust(app, { form: { ...form, [name]: choices[next] }, option: 0 });
}

export function editField(app: App, change: (value: string) => string): void {
  const { form, field } = current(app);
  if (field.used) adjust(app, { form: { ...form, [field.name]: change(form[field.name]) }, option: 1 });
}

/** In a field that has a list, the first letter replaces what was there. */
export function typeInField(app: App, text: string): void {
  const { field, typing } = current(app);
  editField(app, (value) => (typing || field.choices.length === 0 ? value : '') + text);
}

/** A command that would be refused leaves the form open, where the reason already shows. */
export function issueForm(app: App): void {
  const { command, problem } = current(app).view;
  if (problem) return;
  app.close();
  app.history.add([command]);
  app.run(command);
}

function fieldRow(app: App, field: FormField, value: string, choice: number, chosen: boolean): Line {
  const label = field.label.padEnd(LABEL_WIDTH);
  if (!field.used) return [span(`${label}    -`, 'dim', () => {})];
  const choose = (): void => adjust(app, { choice, option: 0 });
  const arrow = (sign: string, step: number): Span =>
    field.choices.length === 0
      ? span('   ', 'text', choose)
      : button(sign, () => {
          choose();
          nextValue(app, step);
        });
  const shown = (chosen ? `${value}_` : value).slice(-VALUE_WIDTH).padEnd(VALUE_WIDTH);
  return [
    span(label, 'title', choose),
    arrow('<', -1),
    span(` ${shown}`, 'text', choose),
    arrow('>', 1),
    span(` ${field.hint}`, 'dim', choose),
  ];
}

export function openRexForm(app: App): void {
  app.open(
    ({ form = blankForm(app.seat), choice }, width) => {
      const { fields, command, problem, warning, route, uft } = viewOfForm(app.seat, form);
      const verdict = problem
        ? paragraph(`Not yet: ${problem}`, width, 'warn', 2)
        : [
            ...paragraph(`This issues: ${command}`, width, 'echo', 2),
            ...(warning ? [[span(warning, 'warn')]] : []),
          ];
      const facts = [`Route: ${route}`, ...uft].map((text) => [span(text)]);
      const room = BODY_ROWS - facts.length;
      return {
        title: `Issue a REX on ${app.cpu.name}`,
        choices: fields.map((field, at) => fieldRow(app, field, form[field.name], at, at === choice)),
        body: [...facts, ...Array.from({ length: room }, (_, at) => verdict[at] ?? [])],
        buttons: [{ label: 'Issue', key: 'enter', press: () => issueForm(app) }, closeButton(app, 'Cancel')],
      };
    },
    { form: blankForm(app.seat) },
  );
}
