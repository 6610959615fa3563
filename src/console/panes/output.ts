// Results, printed lines and errors, newest at the bottom.
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { clamp, inner, type Line, type Pane, paragraph, roleOf, span } from '../text.js';

/** `back` counts lines of output, however many rows each wraps to. */
export function scrollOutput(app: App, rows: number): void {
  app.update((ui) => (ui.output.back = clamp(ui.output.back - rows, 0, Math.max(0, app.output.length - 1))));
}

export function outputPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  const { back } = app.ui.output;
  const rows: Line[] = [];
  let next = app.output.length - 1 - back;
  for (; next >= 0 && rows.length < height; next--) {
    const { text, tone } = app.output[next];
    rows.unshift(...paragraph(text.slice(0, width * height), width, roleOf(tone), 2));
  }
  app.rows.output = Math.max(1, app.output.length - 1 - back - next - 1);
  const hidden = next >= 0 || rows.length > height;
  return {
    ...place,
    focused: app.ui.focus === 'output',
    title: [span('Output', 'title')],
    corner:
      back > 0 ? [span(`${back} more below`, 'warn')] : hidden ? [span('PgUp for more', 'dim')] : undefined,
    lines: rows.slice(-height),
    click: () => app.focusOn('output'),
    wheel: (by) => scrollOutput(app, by),
  };
}
