// What a page may ask blessed-contrib to draw. Each comes back as lines of text.
import type { Span } from './text.js';

/** A value for each second, oldest first and ending with the present one. A second that has no value is a gap. */
export type Series = (number | null)[];

export interface LineChart {
  is: 'line';
  width: number;
  height: number;
  values: Series;
  /** Signs on the time axis, each under the value that it has the index of. */
  marks: { at: number; sign: Span }[];
  /** What to say in place of the line when there is no value at all. */
  whenEmpty: string;
}

export interface GaugeChart {
  is: 'gauge';
  width: number;
  used: number;
  total: number;
}

export type Chart = LineChart | GaugeChart;

/**
 * Spreads a series evenly over some columns of the screen, each of which has `dots` places across. The first and last
 * seconds fall in the middle of their columns. Seconds that share a place give it their greatest value, so no peak is lost.
 */
export function spread(values: Series, columns: number, dots = 1): Series {
  const pitch = (dots * (columns - 1)) / (values.length - 1);
  const shares = Array.from({ length: columns * dots }, (): Series => []);
  values.forEach((value, at) => shares[Math.floor(dots / 2 + at * pitch)].push(value));
  return shares.map((share, place) => {
    if (share.length === 0) return values[Math.max(0, Math.round((place + 0.5 - dots / 2) / pitch))] ?? null;
    const known = share.filter((value) => value !== null);
    return known.length > 0 ? Math.max(...known) : null;
  });
}
