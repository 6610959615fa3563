// Plain-text layout: columns, wrapped paragraphs and times.
import { MS, SECOND, US } from '../hardware/timing.js';

export function columns(rows: readonly (readonly string[])[], gap = 2): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] + gap))
      .join('')
      .trimEnd(),
  );
}

/** Breaks at blanks where it can. Later lines hang under the first's indent, plus `hang`. */
export function wrap(text: string, width: number, hang = 0): string[] {
  if (text.length <= width) return [text];
  const indent = ' '.repeat(Math.min(text.length - text.trimStart().length + hang, Math.floor(width / 2)));
  const lines: string[] = [];
  let rest = text;
  while (rest.length > width) {
    const blank = rest.lastIndexOf(' ', width);
    const cut = blank > indent.length ? blank : Math.max(width, 1);
    lines.push(rest.slice(0, cut));
    rest = indent + rest.slice(cut).trimStart();
  }
  return [...lines, rest];
}

/** Seconds, to the microsecond. */
export function seconds(ns: number): string {
  return (Math.floor(ns / US) / 1e6).toFixed(6);
}

const TIME_UNITS: Record<string, number> = {
  ns: 1,
  us: US,
  ms: MS,
  s: SECOND,
  min: 60 * SECOND,
  h: 3600 * SECOND,
};

/** Three figures, in the unit that suits. */
export function duration(ns: number): string {
  const unit = ['s', 'ms', 'us'].find((each) => ns >= TIME_UNITS[each]) ?? 'ns';
  const value = ns / TIME_UNITS[unit];
  return `${value >= 1000 ? Math.round(value) : Number(value.toPrecision(3))} ${unit}`;
}

/** "250ms", "1.5s". The unit is required. */
export function parseDuration(text: string): number | undefined {
  const match = /^(\d+\.?\d*|\.\d+)(ns|[uµμ]s|ms|s|min|m|h)$/.exec(text.toLowerCase());
  if (!match) return undefined;
  const unit = match[2] === 'm' ? 'min' : match[2].replace(/[µμ]/, 'u');
  return Math.round(Number(match[1]) * TIME_UNITS[unit]);
}

export function expandTabs(line: string, stop = 8): string {
  return line.split('\t').reduce((left, right) => left + ' '.repeat(stop - (left.length % stop)) + right);
}
