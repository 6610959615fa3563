// One link's charts of bytes and of round trips, and the legend of the marks on them.
import { SECOND } from '../../../base/time.js';
import type { Mark } from '../../../operator/monitor/marks.js';
import { linkRates, MEAN_SECONDS } from '../../../operator/views/monitor.js';
import type { App } from '../../app.js';
import type { Series } from '../../chart.js';
import { clipped, joined, type Line, type Span, span, widthOf } from '../../text.js';
import { countSeries, tripSeries } from './series.js';
import { shareOf, sideBySide } from '../side-by-side.js';

const MARKS: Record<Mark['kind'], { sign: Span; means: string }> = {
  fault: { sign: span('!', 'error'), means: 'something stopped' },
  clear: { sign: span('C', 'title'), means: 'master clear' },
};

/** Those that fall within the span, oldest first, each with its age in the seconds of the time axis. */
function marksWithin({ session, site }: App, seconds: number): (Mark & { age: number })[] {
  return session.marks.list
    .map((mark) => ({ ...mark, age: Math.floor(site.nowNs / SECOND) - Math.floor(mark.t / SECOND) }))
    .filter(({ age }) => age >= 0 && age <= seconds);
}

export function linkCharts(app: App, link: string, seconds: number, width: number, height: number): Line[] {
  const half = shareOf(width, 2);
  const marks = marksWithin(app, seconds).map(({ age, kind }) => ({
    at: seconds - age,
    sign: MARKS[kind].sign,
  }));
  const chart = (title: Line, mean: string | undefined, values: Series, whenEmpty: string): Line[] => {
    const figure = mean ? [span(`  ${MEAN_SECONDS} s mean `, 'dim'), span(mean)] : [];
    return [
      // Part of a figure would be a wrong figure.
      widthOf([...title, ...figure]) <= half ? [...title, ...figure] : title,
      ...app.frontend.chart({ is: 'line', width: half, height: height - 1, values, marks, whenEmpty }),
    ];
  };
  const { bytes, trip } = linkRates(app.session, link);
  const charts = [
    chart(
      [span(link, 'title'), span(' bytes/s')],
      bytes,
      countSeries(app, link, seconds, 'bytes'),
      'Nothing counted yet',
    ),
    chart(
      [span('Round trip', 'title'), span(' in ms')],
      trip,
      tripSeries(app, link, seconds),
      'No request ended',
    ),
  ];
  return sideBySide(charts.map((lines) => ({ lines, width: half })));
}

/** It explains the kinds of mark that are on view, and tells what the latest was. */
export function marksLegend(app: App, seconds: number, width: number): Line {
  const marks = marksWithin(app, seconds);
  const latest = marks.at(-1);
  if (!latest) return [];
  const meanings = Object.entries(MARKS)
    .filter(([kind]) => marks.some((mark) => mark.kind === kind))
    .map(([, { sign, means }]) => [sign, span(` ${means}`, 'dim')]);
  const when = latest.age > 0 ? `${latest.age} s ago` : 'just now';
  return clipped(
    joined([...meanings, [span(`Latest, ${when}: `, 'dim'), span(latest.text)]], span('   ')),
    width,
  );
}
