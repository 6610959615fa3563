// A sparkline for each link: transactions in each second of virtual time, all on one scale.
import { linkNames } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { inner, type Pane, span } from '../text.js';

const BARS = '▁▂▃▄▅▆▇█';

export function loadPane(app: App, place: Place): Pane {
  const { width, height } = inner(place, place.edge);
  const cables = linkNames(app.site);
  const labelWidth = Math.max(...cables.map(({ name }) => name.length)) + 1;
  const series = cables.map(({ name }) => ({
    name,
    values: app.session.counts
      .recent(name, Math.max(1, width - labelWidth - 1))
      .map(({ transactions }) => transactions),
  }));
  const peak = ({ values }: (typeof series)[number]): number => Math.max(...values);
  const shown =
    series.length > height ? series.toSorted((a, b) => peak(b) - peak(a)).slice(0, height) : series;
  const ceiling = Math.max(...series.map(peak));
  return {
    ...place,
    title: [span('Link load', 'title')],
    corner: [span(`peak ${ceiling}/s`, 'dim')],
    lines: shown.map(({ name, values }) => [
      span(name.padEnd(labelWidth), 'echo'),
      ...values.map((value) =>
        value > 0
          ? span(BARS[Math.max(1, Math.round((7 * value) / ceiling))], 'lamp')
          : span(BARS[0], 'unlit'),
      ),
    ]),
    click: () => app.openPage('monitor'),
  };
}
