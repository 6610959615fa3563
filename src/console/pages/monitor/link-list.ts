// Every link, with its load and whatever is wrong with it. The links keep the order of the deck, so no row jumps.
import { linkRates, linkTrouble, MEAN_SECONDS } from '../../../operator/views/monitor.js';
import type { App } from '../../app.js';
import { type Series, spread } from '../../chart.js';
import { adjust } from '../../sheets/sheet.js';
import { clamp, clipped, fitted, type Line, span } from '../../text.js';
import { countSeries } from './series.js';
import { GAP, shareOf, sideBySide } from '../side-by-side.js';

/** They stop short of a full block, which would run into the row above. */
const BARS = '▂▃▄▅▆';
const LINK_HEADING = 'Link (↑↓)';
/** Room for "19.2/s" or "12000/s", and a space before it. */
const RATE_WIDTH = 8;
/** Room for "12 nodes trapped". */
const TROUBLE_WIDTH = 16;
/** The narrowest column of the list: two of them fit in a screen of 80. */
const LEAST_WIDTH = 37;

function sparkline(values: Series, peak: number, width: number): Line {
  return spread(values, width).map((value) => {
    // Dots lead the eye from a name to its figure, through the time before counting began.
    if (value === null) return span('·', 'border');
    return value > 0
      ? span(BARS[Math.round(((BARS.length - 1) * value) / peak)], 'dim')
      : span('▁', 'border');
  });
}

/** For the links that the list has no room for. The broken ones are named, so that none is lost. */
function leftOut(rows: { name: string; trouble: string }[], width: number): Line {
  const broken = rows.filter(({ trouble }) => trouble).map(({ name }) => name);
  const more = `↑↓ for ${rows.length} more, `;
  return broken.length > 0
    ? clipped([span(more, 'dim'), span(`${broken.length} in trouble: ${broken.join(', ')}`, 'error')], width)
    : [span(`${more}none in trouble`, 'dim')];
}

/** It takes more columns when one would be taller than `height`, and shows a part at a time when even those are. */
export function linkList(
  app: App,
  links: string[],
  chosen: number,
  seconds: number,
  width: number,
  height: number,
): Line[] {
  const rows = links.map((name, index) => ({
    name,
    index,
    load: countSeries(app, name, seconds, 'transactions'),
    trouble: linkTrouble(app.seat, app.troubles, name),
  }));
  const peak = Math.max(...rows.map(({ load }) => Math.max(...load.map((value) => value ?? 0))));

  const room = Math.max(2, height - 1);
  const across = clamp(Math.ceil(rows.length / room), 1, Math.floor((width + GAP) / (LEAST_WIDTH + GAP)));
  const down = rows.length <= across * room ? Math.ceil(rows.length / across) : room - 1;
  const first = chosen - (chosen % (across * down));
  const shown = rows.slice(first, first + across * down);

  const columnWidth = shareOf(width, across);
  const nameWidth = Math.max(LINK_HEADING.length, ...links.map(({ length }) => length)) + 2;
  const rest = columnWidth - nameWidth - 1 - RATE_WIDTH;
  // The words for a trouble have a column of their own only if that leaves the sparkline about twice their room.
  // Otherwise they take its place.
  const hasTroubleColumn = rest >= 3 * TROUBLE_WIDTH;
  const loadWidth = Math.max(2, hasTroubleColumn ? rest - TROUBLE_WIDTH - GAP : rest);
  const mean = `${MEAN_SECONDS} s mean`;
  const loadHeading = [
    `Transactions in the last ${seconds} s `.padEnd(loadWidth + RATE_WIDTH - mean.length) + mean,
    `Transactions, last ${seconds} s`,
  ].find(({ length }) => length <= loadWidth + RATE_WIDTH);
  const heading = [span(`  ${LINK_HEADING}`.padEnd(nameWidth + 1) + (loadHeading ?? 'Transactions'), 'dim')];

  const line = ({ name, index, load, trouble }: (typeof rows)[number]): Line => {
    const words = [span(trouble, 'error')];
    const rate = span(`${linkRates(app.session, name).transactions}/s`.padStart(RATE_WIDTH));
    const wordsInstead = trouble.length <= loadWidth ? [...fitted(words, loadWidth), rate] : words;
    const parts = [
      index === chosen
        ? span(`▸ ${name}`.padEnd(nameWidth), 'selected')
        : span(`  ${name}`.padEnd(nameWidth), trouble ? 'error' : 'text'),
      span(' '),
      ...(trouble && !hasTroubleColumn ? wordsInstead : [...sparkline(load, peak, loadWidth), rate]),
      ...(hasTroubleColumn ? [span(' '.repeat(GAP)), ...words] : []),
    ];
    const click = (): void => adjust(app, { choice: index });
    return parts.map((part) => ({ ...part, click }));
  };
  const columns = Array.from({ length: across }, (_, column) => ({
    width: columnWidth,
    lines: [
      heading,
      ...Array.from({ length: down }, (_, row) => {
        const link = shown.at(column * down + row);
        return link ? line(link) : [];
      }),
    ],
  }));
  const hidden = rows.filter((row) => !shown.includes(row));
  return [...sideBySide(columns), ...(hidden.length > 0 ? [leftOut(hidden, width)] : [])];
}
