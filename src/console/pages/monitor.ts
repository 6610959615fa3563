// The monitor page: charts of each link, gauges of slots and nodes, and bars of device queues. It is live.
import { SECOND } from '../../base/time.js';
import {
  linkRates,
  MARK_SIGNS,
  markLine,
  monitorTable,
  nodeUse,
  slotUse,
  type Use,
} from '../../operator/views/monitor.js';
import { deviceRows, linkNames } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { BAR_PITCH } from '../chart.js';
import { adjust, closeButton } from '../sheets/sheet.js';
import { clamp, fitted, joined, type Line, paragraph, span } from '../text.js';
import type { Sheet } from '../ui.js';
import type { Page } from './page.js';

const TABS = ['Links', 'In use', 'Figures'];
/** The seconds that the charts can span. */
const SPANS = [60, 300, 15];
const GAP = 2;
const GAUGE_COLUMN = 36;
/** From this width, the gauges and bars stand beside the charts too. */
const WIDE = 110;
const BAR_ROWS = 6;

const heading = (text: string): Line => [span(text, 'title')];

function beside(left: Line[], width: number, right: Line[]): Line[] {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, row) => [
    ...fitted(left[row] ?? [], width),
    span(' '.repeat(GAP)),
    ...(right[row] ?? []),
  ]);
}

/** In the largest unit that leaves the scale four figures or fewer. */
function scaled(values: number[], units: string[]): { values: number[]; unit: string } {
  return Math.max(...values) > 4000 && units.length > 1
    ? scaled(
        values.map((value) => value / 1000),
        units.slice(1),
      )
    : { values, unit: units[0] };
}

function linkBand(app: App, link: string, width: number, height: number, seconds: number): Line[] {
  const { session, site, pacer } = app;
  const known = session.counts
    .recent(link, seconds + 1)
    .filter(({ second }) => (second + 1) * SECOND > session.counts.sinceNs);
  // While the clock runs, the second in progress would always look like a fall.
  const counts =
    site.pending && !pacer.paused && pacer.speed >= 1 && known.length > 1
      ? known.slice(0, -1)
      : known.slice(-seconds);
  const first = counts[0].second;
  const marks = session.marks.list
    .map(({ t, kind }) => ({
      at: Math.min(Math.floor(t / SECOND) - first, counts.length - 1),
      sign: MARK_SIGNS[kind],
    }))
    .filter(({ at }) => at >= 0);
  const half = (width - GAP) >> 1;
  const labels = counts.map(({ second }) => `${second}s`);
  const chart = (title: string, now: string, { values, unit }: ReturnType<typeof scaled>): Line[] => [
    [span(`${title}, ${unit}`, 'dim'), span(`  ${now}`)],
    // A line needs two points.
    ...app.frontend.chart({
      is: 'line',
      width: half,
      height: height - 2,
      marks,
      ...(values.length > 1
        ? { values, labels }
        : { values: [values[0], values[0]], labels: [labels[0], `${first + 1}s`] }),
    }),
  ];
  const rates = linkRates(session, link);
  const trips = counts.map(({ trips, tripNs }) => (trips > 0 ? tripNs / trips / 1000 : 0));
  return [
    [...heading(link), span(`  ${rates.transactions} transactions/s`)],
    ...beside(
      chart(
        'Throughput',
        `${rates.bytes} B/s`,
        scaled(
          counts.map(({ bytes }) => bytes),
          ['B/s', 'kB/s'],
        ),
      ),
      half,
      chart('Round trip', rates.trip, scaled(trips, ['us', 'ms', 's'])),
    ),
  ];
}

function gauges(app: App, title: string, uses: Use[], width: number): Line[] {
  const across = Math.max(1, Math.floor((width + GAP) / (GAUGE_COLUMN + GAP)));
  const labelWidth = 11;
  const cells = uses.map(({ label, used, total }): Line => [
    span(label.padEnd(labelWidth), 'echo'),
    ...app.frontend.chart({ is: 'gauge', width: GAUGE_COLUMN - labelWidth - 8, used, total })[0],
    span(` ${used}/${total}`.padEnd(8)),
  ]);
  const rows = Array.from({ length: Math.ceil(cells.length / across) }, (_, row) =>
    joined(cells.slice(row * across, (row + 1) * across), span(' '.repeat(GAP))),
  );
  return rows.length > 0 ? [heading(title), ...rows, []] : [];
}

/** The longest queues come first where there is more than one row of them. */
function queues(app: App, width: number): Line[] {
  const devices = deviceRows(app.session);
  const across = Math.floor(width / BAR_PITCH);
  if (devices.length > across) devices.sort((a, b) => b.queue - a.queue);
  const ceiling = Math.max(BAR_ROWS - 2, ...devices.map(({ queue }) => queue));
  const lines = devices.length > 0 ? [heading('Device queues')] : [];
  for (let first = 0; first < devices.length; first += across) {
    const some = devices.slice(first, first + across);
    const values = some.map(({ queue }) => queue);
    const bars = app.frontend.chart({
      is: 'bars',
      height: BAR_ROWS,
      values,
      labels: some.map(({ name }) => name),
      ceiling,
    });
    lines.push(
      ...(first > 0 && Math.max(...values) === 0 ? bars.slice(-2) : bars),
      some.map(({ cpuName }) => span(` ${cpuName}`.padEnd(BAR_PITCH), 'dim')),
    );
  }
  return lines;
}

function inUse(app: App, width: number): Line[] {
  return [
    ...gauges(app, 'Slots in use', slotUse(app.site), width),
    ...gauges(app, 'Nodes in use', nodeUse(app.site), width),
    ...queues(app, width),
  ];
}

/** Only the links on view are drawn. */
function linksBody(app: App, width: number, seconds: number): Sheet['body'] {
  const links = linkNames(app.site);
  if (links.length === 0) return [[span('This site has no links.', 'dim')], [], ...inUse(app, width)];
  const side = width >= WIDE ? inUse(app, GAUGE_COLUMN) : [];
  const left = side.length > 0 ? width - GAUGE_COLUMN - GAP : width;
  const height = links.length > 3 ? 8 : clamp(Math.floor(width / 13), 8, 15);
  const latest = app.session.marks.list.at(-1);
  const legend = [
    span('! fault  C clear', 'dim'),
    span(latest ? `   latest: ${markLine(latest)}` : '', 'warn'),
  ];
  return {
    length: Math.max(1 + links.length * height, side.length),
    rows(first, count) {
      const bands = links.flatMap(({ name }, at) =>
        1 + (at + 1) * height > first && 1 + at * height < first + count
          ? linkBand(app, name, left, height, seconds)
          : Array.from({ length: height }, (): Line => []),
      );
      const shown = [legend, ...bands].slice(first, first + count);
      return side.length > 0 ? beside(shown, left, side.slice(first, first + count)) : shown;
    },
  };
}

function openMonitor(app: App): void {
  app.open(({ tab, option }, width) => {
    const next = (option + 1) % SPANS.length;
    const bodies = [
      () => linksBody(app, width, SPANS[option]),
      () => inUse(app, width),
      () => monitorTable(app.session, Infinity).flatMap((text) => paragraph(text, width, 'text', 2)),
    ];
    return {
      title: `Monitor · the last ${SPANS[option]} s`,
      page: true,
      tabs: TABS,
      body: bodies[tab](),
      buttons: [
        closeButton(app),
        { label: `Span ${SPANS[next]} s`, key: 's', press: () => adjust(app, { option: next }) },
      ],
    };
  });
}

export const monitorPage: Page = {
  name: 'monitor',
  keys: ['M-m'],
  does: 'The monitor page',
  open: openMonitor,
};
