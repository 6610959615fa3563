// The axes of a line chart. Labels are a whole number of rows or columns apart, so each stands exactly where its value is.
import type { LineChart } from '../chart.js';
import { type Line, span } from '../text.js';

/** Room for a label of five figures. A longer one widens the margin. */
const MARGIN = 5;
/** The widest label of time, "-300 s", and a clear space after it. */
const COLUMNS_PER_LABEL = 9;
/** The steps between labels of value, before they are scaled by a power of ten. */
const ROUND_STEPS = [1, 2, 3, 4, 5, 10];

export interface Axes {
  /** The size of the plot. Its first row stands for `top` and its last, the baseline, for 0. */
  rows: number;
  columns: number;
  top: number;
  /** From the top down, and from left to right. */
  valueLabels: string[];
  timeLabels: string[];
}

function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return (ROUND_STEPS.find((step) => step * power >= least) ?? 10) * power;
}

/** The number of steps that wastes the fewest rows, with a clear row between labels if there is room for one. */
function stepsIn(rows: number): number {
  const roomy = [4, 5, 3, 2].filter((steps) => rows >= 2 * steps);
  return roomy.sort((a, b) => (rows % a) - (rows % b)).at(0) ?? 1;
}

export function axesFor({ width, height, values }: LineChart): Axes {
  const aboveBaseline = height - 2;
  const steps = stepsIn(aboveBaseline);
  const peak = Math.max(...values.map((value) => value ?? 0));
  const step = peak > 0 ? roundStep(peak / steps) : 1;
  const valueLabels = Array.from({ length: steps + 1 }, (_, at) =>
    String(Number(((steps - at) * step).toPrecision(3))),
  );
  const margin = Math.max(MARGIN, ...valueLabels.map(({ length }) => length));

  // The axis and the first tick take a column each, and "now" reaches one column beyond the last tick.
  const across = width - margin - 3;
  const seconds = values.length - 1;
  const ticks =
    [6, 5, 4, 3].find((each) => seconds % (5 * each) === 0 && across >= COLUMNS_PER_LABEL * each) ?? 1;
  return {
    rows: aboveBaseline - (aboveBaseline % steps) + 1,
    columns: across - (across % ticks) + 1,
    top: steps * step,
    valueLabels: valueLabels.map((label) => label.padStart(margin)),
    timeLabels: Array.from({ length: ticks + 1 }, (_, at) =>
      at < ticks ? `-${((ticks - at) * seconds) / ticks} s` : 'now',
    ),
  };
}

/** Puts the axes round a plot that has a span for each cell. The baseline shows wherever the plot leaves it bare. */
export function withAxes(plot: Line[], { rows, columns, valueLabels, timeLabels }: Axes): Line[] {
  const rowsApart = (rows - 1) / (valueLabels.length - 1);
  const columnsApart = (columns - 1) / (timeLabels.length - 1);
  const margin = valueLabels[0].length;
  const lines = plot.map((cells, row): Line => {
    if (row % rowsApart !== 0) return [span(`${' '.repeat(margin)}│`, 'border'), ...cells];
    const label = span(valueLabels[row / rowsApart], 'dim');
    if (row < rows - 1) return [label, span('┤', 'border'), ...cells];
    const baseline = cells.map((cell, column) =>
      cell.text === ' ' ? span(column % columnsApart === 0 ? '┬' : '─', 'border') : cell,
    );
    return [label, span('┴', 'border'), ...baseline];
  });
  const times = timeLabels.reduce(
    (text, label, at) => text.padEnd(margin + 1 + at * columnsApart - (label.length >> 1)) + label,
    '',
  );
  return [...lines, [span(times, 'dim')]];
}
