// Results, printed lines and errors, newest at the bottom.
import { plural } from '../../base/plural.js';
import type { Tone } from '../../operator/narration/output.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import {
  clamp,
  highlighted,
  inner,
  type Line,
  marked,
  type Pane,
  paragraph,
  paragraphAfter,
  roleOf,
  span,
  type Span,
} from '../text.js';
import { welcomeRows } from './welcome.js';

/** A line is wrapped afresh for each frame, so one of more than a screenful is cut. `export output` has all of it. */
const LONGEST_SHOWN = 1000;

/** The number of the oldest line that is still kept. */
export function oldestLine(app: App): number {
  return app.said - app.output.length;
}

const MARKS: Partial<Record<Tone, Span>> = {
  good: span('✓', 'good'),
  warn: span('!', 'error'),
  error: span('!', 'error'),
};

/**
 * Prose is plain, and a mark before it gives its tone. An indented line goes on from the one above, so it has no mark.
 */
export function outputRows({ text, tone }: App['output'][number], width: number): Line[] {
  const mark = MARKS[tone];
  if (!mark) return paragraph(text, width, roleOf(tone), 2);
  return paragraphAfter(text.startsWith(' ') ? span(' ') : mark, text, width);
}

function rowsOf(app: App, line: number): Line[] {
  const { text, tone } = app.output[line - oldestLine(app)];
  return outputRows({ text: text.slice(0, LONGEST_SHOWN), tone }, app.outputWidth);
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

/** How many lines of the last reply are above the pane's top, while the end of that reply is still on view. */
function hiddenOfReply(app: App): number {
  const { reply, top } = app.ui.output;
  if (!reply || top !== undefined || reply.to <= lastTop(app)) return 0;
  // The reply's first line is only the echo of its command.
  return Math.max(0, lastTop(app) - Math.max(reply.from + 1, oldestLine(app)));
}

/** PgUp and PgDn on the entry line. PgUp first opens the pane out, at the top of a reply that did not fit. */
export function pageOutput(app: App, step: number): void {
  const { reply, reading, top } = app.ui.output;
  const start = hiddenOfReply(app) > 0 ? reply?.from : top;
  if (step < 0 && !reading) app.update(({ output }) => Object.assign(output, { reading: true, top: start }));
  else if (step > 0 && reading && top === undefined) app.update((ui) => (ui.output = {}));
  else scrollOutput(app, step * app.rows.output);
}

export function outputPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  app.outputWidth = width;
  app.rows.output = Math.max(1, height);
  const top = topLine(app);
  const following = top === lastTop(app);
  // Once the end is in view, it stays in view.
  if (following && app.ui.output.top !== undefined) app.update(({ output }) => (output.top = undefined));
  const { search, reading } = app.ui.output;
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
  // The welcome stands above the first line, for as long as the whole of it fits there.
  const welcome = app.isWelcoming && app.said < height ? welcomeRows(app, height) : [];
  if (welcome.length + rows.length <= height) rows.unshift(...welcome);
  // A pane of one row keeps it for the reply's last line, which is its verdict.
  const isCut = !reading && height > 1 && hiddenOfReply(app) > 0;
  if (isCut)
    rows.push([
      span('The start of the last reply is out of view: PgUp shows it.', 'dim', () => pageOutput(app, -1)),
    ]);
  const corner = !following
    ? `${plural(app.said - end, 'more line')}: PgDn${reading ? ' · Esc closes' : ''}`
    : reading
      ? 'Esc closes'
      : rows.length > height && !isCut && app.said > 0
        ? 'PgUp for earlier lines'
        : '';
  return {
    ...place,
    focused: app.ui.focus === 'output',
    title: [span('Output', 'title'), span(search ? ` · search: ${search.text}` : '')],
    corner: corner ? [span(corner, following ? 'dim' : 'text')] : undefined,
    lines: following ? rows.slice(-height) : rows,
    click: () => app.focusOn('output'),
    wheel: (by) => scrollOutput(app, by),
  };
}
