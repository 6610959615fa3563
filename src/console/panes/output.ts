// Results, printed lines and errors, newest at the bottom.
import type { Place } from '../layout.js';
import type { App } from '../app.js';
import { clamp, highlighted, inner, type Line, marked, type Pane, paragraph, roleOf, span } from '../text.js';

/** The number of the oldest line that is still kept. */
export function oldestLine(app: App): number {
  return app.said - app.output.length;
}

function rowsOf(app: App, line: number): Line[] {
  const { text, tone } = app.output[line - oldestLine(app)];
  return paragraph(text.slice(0, app.outputWidth * app.rows.output), app.outputWidth, roleOf(tone), 2);
}

/** The line that is as many whole lines away as fit in the rows, and at least one. Negative is up. */
function lineAway(app: App, from: number, rows: number): number {
  const step = Math.sign(rows);
  let line = from;
  for (let room = Math.abs(rows); step < 0 ? line > oldestLine(app) : line < app.said; line += step) {
    room -= rowsOf(app, step < 0 ? line - 1 : line).length;
    if (room < 0 && line !== from) break;
  }
  return line;
}

/** The first whole line in view while the pane follows the end. */
function lastTop(app: App): number {
  return lineAway(app, app.said, -app.rows.output);
}

function topLine(app: App): number {
  return clamp(app.ui.output.top ?? Infinity, oldestLine(app), lastTop(app));
}

export function scrollOutput(app: App, rows: number): void {
  const top = lineAway(app, topLine(app), rows);
  app.update(({ output }) => (output.top = top));
}

export function outputPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  app.outputWidth = width;
  app.rows.output = Math.max(1, height);
  const top = topLine(app);
  const following = top === lastTop(app);
  // Once the end is in view, it stays in view.
  if (following) app.update(({ output }) => (output.top = undefined));
  const { search } = app.ui.output;
  const end = lineAway(app, top, app.rows.output);
  const rows: Line[] = [];
  // Part of one more line fills what room is left.
  for (
    let line = Math.max(oldestLine(app), following ? top - 1 : top);
    line <= end && line < app.said;
    line++
  )
    for (const row of rowsOf(app, line))
      rows.push(line === search?.found ? highlighted(row, width) : marked(row, search?.text ?? ''));
  return {
    ...place,
    focused: app.ui.focus === 'output',
    title: [span('Output', 'title'), span(search ? ` · search: ${search.text}` : '', 'warn')],
    corner: !following
      ? [span(`${app.said - end} more below · PgDn`, 'warn')]
      : rows.length > height
        ? [span('PgUp for more', 'dim')]
        : undefined,
    lines: following ? rows.slice(-height) : rows,
    click: () => app.focusOn('output'),
    wheel: (by) => scrollOutput(app, by),
  };
}
