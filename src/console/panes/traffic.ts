// The link traffic log: a line for each transaction, opening into its steps.
import { seconds } from '../../base/time.js';
import { stepsOf, summarise } from '../../operator/traffic/decode.js';
import { countOf } from '../../operator/traffic/folds.js';
import { linkNames } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { highlighted, inner, type Line, marked, type Pane, roleOf, span } from '../text.js';
import { type Row, TrafficView } from '../traffic-view.js';

/** How many entries a fold stands for, and once it is open, how many of them can be shown. */
function tally(view: TrafficView, row: Row): string {
  if (!view.isFold(row)) return '';
  const fold = view.lines[row.index];
  const kept = view.isOpen(row) && fold.dropped.length > 0 ? ` (${fold.members.length} kept)` : '';
  return `×${countOf(fold)}${fold.atLeast ? '+' : ''}${kept} `;
}

function rowLine(view: TrafficView, row: Row, whoWidth: number): Line {
  const { member, step } = row;
  const entry = view.entryAt(row);
  const { t, who, text, tone } = step === 0 ? summarise(entry) : stepsOf(entry)[step - 1];
  const marker = step > 0 || (entry.is === 'note' && !view.isFold(row)) ? ' ' : view.isOpen(row) ? '▾' : '▸';
  return [
    span(`${member === undefined ? '' : '│ '}${marker} ${seconds(t)} `, 'dim'),
    span(
      `${(step > 0 ? `  ${who}` : who).padEnd(step > 0 ? (whoWidth >> 1) + 1 : whoWidth)} `,
      step > 0 ? 'dim' : 'echo',
    ),
    span(tally(view, row), 'title'),
    span(text, roleOf(tone)),
  ];
}

export function trafficPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  const view = new TrafficView(app);
  const focused = app.ui.focus === 'traffic';
  const whoWidth = Math.max(0, ...linkNames(app.site).map(({ ends }) => ends.join(' → ').length));
  const rows = view.window((app.rows.traffic = height));
  const { cursor } = view;
  const { search, filter } = app.ui.traffic;
  const isCursor = ({ index, member, step }: Row): boolean =>
    focused && index === cursor.index && member === cursor.member && step === cursor.step;
  const lines = rows.map((row) =>
    isCursor(row)
      ? highlighted(rowLine(view, row, whoWidth), width)
      : marked(rowLine(view, row, whoWidth), focused ? search : ''),
  );
  return {
    ...place,
    focused,
    title: [span('Link traffic', 'title'), span(filter ? ` · filter: ${filter.text}` : '', 'warn')],
    corner: [
      app.ui.traffic.cursor
        ? span(`${cursor.index + 1} of ${view.lines.length}`, 'warn')
        : span('following', 'dim'),
    ],
    lines:
      lines.length > 0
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
