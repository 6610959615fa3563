// The bottom line: the keys that matter where the focus is. Each can be clicked.
import type { App } from '../app.js';
import { type Binding, type Keymap, keyName } from '../binding.js';
import { joined, type Line, type Pane, type Rect, span, widthOf } from '../text.js';

function hint(app: App, { keys, shown, footer, run }: Binding): Line {
  const key = shown ? keys[keys.length - 1] : keys[0];
  const click = (): void => run(app, key);
  return [
    span(shown ?? keyName(key), 'key', click),
    span(` ${typeof footer === 'function' ? footer(app) : footer}`, 'bar', click),
  ];
}

export function footerPane(app: App, keymap: Keymap, rect: Rect): Pane {
  const { focus, sheets } = app.ui;
  const back = { ...keymap.anywhere.filter(({ keys }) => keys[0] === 'escape')[0], footer: 'back' };
  const bindings =
    sheets.length > 0
      ? keymap.sheet
      : focus === 'entry'
        ? keymap.anywhere
        : [
            ...keymap[focus],
            back,
            ...keymap.anywhere.map((each) => ({ ...each, spare: 10 + (each.spare ?? -1) })),
          ];
  const shown = bindings.filter(({ footer }) => footer);
  const line = (gap: string): Line =>
    joined(
      shown.map((binding) => hint(app, binding)),
      span(gap, 'bar'),
    );
  while (widthOf(line(' ')) >= rect.width) {
    const most = Math.max(...shown.map(({ spare = 0 }) => spare));
    shown.splice(
      shown.findLastIndex(({ spare = 0 }) => spare === most),
      1,
    );
  }
  return {
    ...rect,
    edge: 'none',
    fill: 'bar',
    lines: [widthOf(line('  ')) < rect.width ? line('  ') : line(' ')],
  };
}
