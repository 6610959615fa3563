// The link traffic log: a line for each transaction, opening into its steps.
import { seconds, US } from '../../base/time.js';
import { stepsOf } from '../../operator/traffic/decode.js';
import type { Fold } from '../../operator/traffic/entry.js';
import { countOf, lastOf, lineAt } from '../../operator/traffic/folds.js';
import { type Summary, summarise, summariseFold } from '../../operator/traffic/summary.js';
import { linksWithEnds } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { clipped, highlighted, inner, type Line, marked, type Pane, span, widthOf } from '../text.js';
import { entryAt, isFoldRow, type Row, TrafficView } from '../traffic-view.js';

/** Wide enough for "99.000000", so that nothing shifts in a site's first 100 seconds. */
const LEAST_TIME_WIDTH = 9;
/** Fewer characters of data than this tell nothing. */
const LEAST_DATA = 6;
/** Enough for "cut off by a clear". Only a status of several bits is longer, and it begins with its gravest. */
const LEAST_OUTCOME = 18;
/**
 * On a wide screen the counts end this far along, which fits a folded acknowledgement whole and keeps them near their
 * lines.
 */
const COUNT_EDGE = 72;
const GAP = '  ';

interface Widths {
  time: number;
  who: number;
  /** What is left for the rest of a row. */
  text: number;
}

/** How many entries a fold stands for, and what more there is to say of them if there is room. */
function tally(fold: Fold, isOpen: boolean): { count: string; more: string } {
  const count = `×${countOf(fold)}${fold.atLeast ? '+' : ''}`;
  if (isOpen && fold.dropped.length > 0) return { count, more: `, ${fold.members.length} kept` };
  // The last of a fold that `back` has gone into may be among those that were dropped.
  return { count, more: fold.atLeast ? '' : `, last at ${seconds(lastOf(fold).events[0].t).slice(0, -4)}` };
}

/**
 * Fits a summary to a width. The node is dropped first, then the data, the size, the name as sent and the time of the
 * last repeat. The outcome and the count always stay.
 */
function summaryText(summary: Summary, width: number, { count, more } = { count: '', more: '' }): Line {
  const { what, sentAs, node, data, outcome, isTrouble } = summary;
  // Text shows its own length.
  const size = data.startsWith('"') ? '' : summary.size;
  const spare = width - (count ? GAP.length + count.length : 0) - what.length;
  const verdict = outcome
    ? clipped(
        [span(GAP + outcome, isTrouble ? 'error' : 'text')],
        Math.max(spare, GAP.length + LEAST_OUTCOME),
      )
    : [];
  let room = spare - widthOf(verdict);
  const ifRoom = (text: string, reserved = 0): string => {
    if (text.length + reserved > room) return '';
    room -= text.length;
    return text;
  };
  const tail = count + ifRoom(more);
  const details = ifRoom(sentAs) + ifRoom(size) + ifRoom(node, data ? GAP.length + data.length : 0);
  const showsData = data !== '' && room >= GAP.length + Math.min(data.length, LEAST_DATA);
  const line = [
    ...clipped([span(what)], Math.max(LEAST_DATA, what.length + room)),
    span(details, 'dim'),
    ...(showsData ? clipped([span(GAP + data)], room) : []),
    ...verdict,
  ];
  if (!tail) return line;
  const space = Math.max(GAP.length, Math.min(width, COUNT_EDGE) - widthOf(line) - tail.length);
  return [...clipped(line, width - space - tail.length), span(' '.repeat(space) + tail, 'dim')];
}

/** A step's time counts from the start of its transaction, since the next line may have begun before it. */
function stepLine(row: Row, widths: Widths): Line {
  const entry = entryAt(row);
  const { t, who, text } = stepsOf(entry)[row.step - 1];
  const since = `+${Math.round((t - entry.events[0].t) / US)} us`;
  return [span(`  ${since.padStart(widths.time)}${GAP}${who.padEnd(widths.who >> 1)} `, 'dim'), span(text)];
}

function rowLine(app: App, view: TrafficView, row: Row, widths: Widths): Line {
  if (row.step > 0) return stepLine(row, widths);
  const entry = entryAt(row);
  const isFold = isFoldRow(row);
  const isOpen = view.isOpen(row);
  const summary = isFold ? summariseFold(row.line) : summarise(entry, app.troubles);
  let mark = span(' ');
  if (isOpen) mark = span('▾', 'dim');
  else if (isFold) mark = span('▸', entry.is === 'note' && summary.isTrouble ? 'error' : 'dim');
  else if (row.member) mark = span('│', 'dim');
  else if (entry.is === 'note' && summary.isTrouble) mark = span('!', 'error');
  return [
    mark,
    span(` ${seconds(isFold ? row.line.t : entry.events[0].t).padStart(widths.time)}${GAP}`, 'dim'),
    span(summary.who.padEnd(widths.who) + GAP),
    ...summaryText(summary, widths.text, isFold ? tally(row.line, isOpen) : undefined),
  ];
}

/** Says where the cursor is. While the log follows its end, it only counts the transactions that have no room. */
function corner(app: App, view: TrafficView, cursor: Row | undefined): string {
  if (!app.ui.traffic.cursor || !cursor)
    return view.crowdedOut > 0 ? `${view.crowdedOut} more in progress` : '';
  const place = `line ${lineAt(view.lines, cursor.line.id) + 1} of ${view.lines.length}`;
  return `${place} · ${app.ui.focus === 'traffic' ? 'End for the newest' : 'held there'}`;
}

export function trafficPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  app.rows.traffic = height;
  const view = new TrafficView(app);
  const focused = app.ui.focus === 'traffic';
  const time = Math.max(LEAST_TIME_WIDTH, seconds(app.site.nowNs).length);
  const who = Math.max(0, ...linksWithEnds(app.site).map(({ ends }) => ends.join(' → ').length));
  const widths = { time, who, text: width - '▸ '.length - time - who - 2 * GAP.length };
  const { cursor } = view;
  const rows = view.window(height, cursor);
  const { search, filter } = app.ui.traffic;
  const lines = rows.map((row) => {
    const line = rowLine(app, view, row, widths);
    if (!focused) return line;
    return row === cursor ? highlighted(line, width) : marked(line, search);
  });
  const note = corner(app, view, cursor);
  return {
    ...place,
    focused,
    title: [span('Link traffic', 'title'), span(filter ? ` · filter: ${filter.text}` : '')],
    corner: note ? [span(note, 'dim')] : undefined,
    lines:
      view.lines.length > 0
        ? lines
        : [[span(filter ? 'Nothing matches the filter.' : 'Nothing has crossed a link yet.', 'dim')]],
    click(at) {
      app.focusOn('traffic');
      if (!rows[at]) return;
      view.moveTo(rows[at]);
      if (rows[at].step === 0) view.toggle();
    },
    wheel: (by) => view.move(by),
  };
}
