// The link traffic log: a line for each transaction, opening into its steps.
import { seconds } from '../../base/time.js';
import { stepsOf, summarise } from '../../operator/traffic/decode.js';
import { linkNames } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { highlighted, inner, type Line, marked, type Pane, roleOf, span } from '../text.js';
import { type Row, TrafficView } from '../traffic-view.js';

function rowLine(view: TrafficView, { index, step }: Row, whoWidth: number): Line {
  const entry = view.entries[index];
  const { t, who, text, tone } = step === 0 ? summarise(entry) : stepsOf(entry)[step - 1];
  const marker = step > 0 || entry.is === 'note' ? ' ' : view.isOpen(entry) ? '▾' : '▸';
  return [
    span(`${marker} ${seconds(t)} `, 'dim'),
    span(
      `${(step > 0 ? `  ${who}` : who).padEnd(step > 0 ? (whoWidth >> 1) + 1 : whoWidth)} `,
      step > 0 ? 'dim' : 'echo',
    ),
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
  const isCursor = ({ index, step }: Row): boolean =>
    focused && index === cursor.index && step === cursor.step;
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
        ? span(`${cursor.index + 1} of ${view.entries.length}`, 'warn')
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
