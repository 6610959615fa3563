// The bottom line: the keys that matter where the focus is. Each can be clicked.
import type { App } from '../app.js';
import { ESCAPE } from '../keys/anywhere.js';
import { type Binding, keyName, mainKey } from '../keys/binding.js';
import { KEYMAP } from '../keys/keymap.js';
import { isFormOpen } from '../sheets/rex-form.js';
import { joined, type Line, type Pane, type Rect, span, widthOf } from '../text.js';

/** Added to `dropOrder` for the keys that work anywhere, while a pane has keys of its own to show. */
const OUT_OF_PANE = 10;

function wordOf(app: App, { footer = '' }: Binding): string {
  return typeof footer === 'function' ? footer(app) : footer;
}

function hint(app: App, binding: Binding): Line {
  const { footerKey, run } = binding;
  const key = mainKey(binding);
  const click = (): void => run(app, key);
  return [span(footerKey ?? keyName(key), 'key', click), span(` ${wordOf(app, binding)}`, 'bar', click)];
}

function hints(app: App, bindings: readonly Binding[], extra = 0): { line: Line; dropOrder: number }[] {
  return bindings
    .filter((binding) => wordOf(app, binding) && (binding.applies?.(app) ?? true))
    .map((binding) => ({
      line: hint(app, binding),
      dropOrder:
        extra + (typeof binding.dropOrder === 'function' ? binding.dropOrder(app) : (binding.dropOrder ?? 0)),
    }));
}

export function footerPane(app: App, rect: Rect): Pane {
  const { focus, sheets } = app.ui;
  const inPane = (): ReturnType<typeof hints> => [
    ...hints(app, [...KEYMAP[focus], { ...ESCAPE, footer: 'back' }]),
    ...hints(app, KEYMAP.anywhere, OUT_OF_PANE),
  ];
  const shown =
    sheets.length > 0
      ? hints(app, isFormOpen(app) ? KEYMAP.form : KEYMAP.sheet)
      : focus === 'entry'
        ? hints(app, KEYMAP.anywhere)
        : inPane();
  const line = (): Line =>
    joined(
      shown.map((each) => each.line),
      span('  ', 'bar'),
    );
  while (widthOf(line()) >= rect.width) {
    const most = Math.max(...shown.map(({ dropOrder }) => dropOrder));
    shown.splice(
      shown.findLastIndex(({ dropOrder }) => dropOrder === most),
      1,
    );
  }
  return {
    ...rect,
    edge: 'none',
    fill: 'bar',
    modal: sheets.length > 0,
    lines: [line()],
  };
}
