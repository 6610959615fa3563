// A link's counts, as series that can be plotted.
import { MS, SECOND } from '../../../base/time.js';
import type { Counts } from '../../../operator/monitor/link-counts.js';
import type { App } from '../../app.js';
import type { Series } from '../../chart.js';

/** From `seconds` ago to the present second. The time before counting began is a gap. */
function seriesOf(app: App, link: string, seconds: number, read: (counts: Counts) => number | null): Series {
  const { counts } = app.session;
  const values = counts
    .recent(link, seconds + 1)
    .map((each) => ((each.second + 1) * SECOND > counts.sinceNs ? read(each) : null));
  // In real time or faster, the second in progress would have the chart drawn afresh for every frame.
  if (app.site.pending && !app.pacer.paused && app.pacer.speed >= 1) values[seconds] = null;
  return values;
}

export function countSeries(
  app: App,
  link: string,
  seconds: number,
  field: 'transactions' | 'bytes',
): Series {
  const values = seriesOf(app, link, seconds, (counts) => counts[field]);
  // A second that is still being counted must not look like a fall.
  if (app.site.pending && (values[seconds] ?? 0) < (values[seconds - 1] ?? 0)) values[seconds] = null;
  return values;
}

/** In milliseconds. A second in which no request ended has no round trip. */
export function tripSeries(app: App, link: string, seconds: number): Series {
  return seriesOf(app, link, seconds, ({ trips, tripNs }) => (trips > 0 ? tripNs / trips / MS : null));
}
