// Draws charts with blessed-contrib's widgets, which are loaded at the first use. A widget keeps the size that it
// was made with, so each drawing has a new one. None joins the screen: its canvas is read back as lines, with a
// role in place of each colour, so that themes and the ASCII fallback apply to it.
import type { Widgets } from 'blessed';
import { onDemand } from '../../base/on-demand.js';
import { type Role, ROLES } from '../../formats/theme.js';
import { type Chart, type GaugeChart, type LineChart, type Series, spread } from '../chart.js';
import { clamp, type Line, span } from '../text.js';
import { type Axes, axesFor, withAxes } from './axes.js';
import { canvasRows, type CanvasWidget } from './blessed-private.js';

type Maker = new (options: object) => CanvasWidget;

const widget = (name: string): (() => Maker) => onDemand<Maker>(`blessed-contrib/lib/widget/${name}.js`);
const WIDGETS = { line: widget('charts/line'), gauge: widget('gauge') };

/** Enough for every chart and gauge of a 16-CPU site, so that only those that have changed are drawn again. */
const DRAWINGS_KEPT = 200;
/** A cell of a line chart holds this many Braille dots. */
const DOTS = { across: 2, down: 4 };
/** The cells that the line widget spends on its border, its axes and its labels, and those of them left of its plot. */
const SURROUND = { columns: 12, rows: 5, left: 6 };
/** With less, a chart's axes and their labels would leave next to nothing for its plot. */
const SMALLEST = { width: 20, height: 3 };
/** In dots. A line of more than two cells is easy to see as it is. */
const LONGEST_SPECK = 2 * DOTS.across;

/** The widgets take 0 for no colour, so the first role cannot be given to them. */
const colour = (role: Role): number => ROLES.indexOf(role);

/** A span for each cell. The widgets draw a solid cell as a blank on a coloured ground. */
function spansOf(row: string): Line {
  const cells: Line = [];
  const pen: Record<string, Role | undefined> = {};
  for (const [, layer, index, text] of row.matchAll(/\p{Cc}\[([34])(?:8;5;(\d+)|\w+)m|(.)/gu)) {
    if (layer) pen[layer] = ROLES[Number(index)];
    else cells.push(pen[4] ? span('█', pen[4]) : span(text, pen[3]));
  }
  return cells;
}

/**
 * The widget joins each dot to the next, so between two gaps it draws nothing for one dot and little for a few. These
 * two lines draw each such speck two dots thick and at least two wide, within the cells that it was in.
 */
function thickened(heights: Series): Series[] {
  const lower: Series = heights.map(() => null);
  heights.forEach((height, from) => {
    if (height === null || (heights[from - 1] ?? null) !== null) return;
    let to = from + 1;
    while (heights[to] === height) to++;
    if ((heights[to] ?? null) !== null || to - from > LONGEST_SPECK) return;
    const left = to - from > 1 ? from : from - (from % DOTS.across);
    const atFootOfCell = height % DOTS.down === 0;
    lower.fill(atFootOfCell ? height : height - 1, left, Math.max(to, left + DOTS.across));
  });
  return [lower, lower.map((height) => (height === null ? null : height + 1))];
}

export class Charts {
  private readonly drawn = new Map<string, Line[]>();

  constructor(private readonly screen: Widgets.Screen) {}

  draw(chart: Chart): Line[] {
    const key = JSON.stringify(chart);
    const lines = this.drawn.get(key) ?? (chart.is === 'line' ? this.line(chart) : this.gauge(chart));
    this.drawn.delete(key);
    this.drawn.set(key, lines);
    if (this.drawn.size > DRAWINGS_KEPT) this.drawn.delete([...this.drawn.keys()][0]);
    return lines;
  }

  private canvas(kind: Chart['is'], options: object, data: unknown): Line[] {
    const made = new (WIDGETS[kind]())({ screen: this.screen, ...options });
    return canvasRows(made, data).map(spansOf);
  }

  private line(chart: LineChart): Line[] {
    const { width, height, values, marks, whenEmpty } = chart;
    if (width < SMALLEST.width || height < SMALLEST.height) return [];
    const axes = axesFor(chart);
    const plot = this.plot(values, axes);
    const baseline = axes.rows - 1;
    if (values.every((value) => value === null)) {
      const words = [...whenEmpty].map((letter) => span(letter, 'dim'));
      plot[(baseline - 1) >> 1].splice(Math.max(0, axes.columns - words.length) >> 1, words.length, ...words);
    }
    const signs = new Map<number, string>();
    for (const { at, sign } of marks) {
      const column = Math.round((at * (axes.columns - 1)) / (values.length - 1));
      if (!signs.has(column)) signs.set(column, sign.text);
      // Where two kinds of mark share a column, the later stands above the earlier.
      plot[signs.get(column) === sign.text ? baseline : baseline - 1].splice(column, 1, sign);
    }
    const lines = withAxes(plot, axes);
    return [...Array.from({ length: height - lines.length }, (): Line => []), ...lines];
  }

  /**
   * The widget's own labels fall unevenly on the rows, so only its plot is kept. It is given a value for each dot
   * across, and a scale on which one unit is one dot up.
   */
  private plot(values: Series, { rows, columns, top }: Axes): Line[] {
    // A label stands for the middle of its row, so each value lands in the row of the nearest label or step.
    const heights = spread(values, columns, DOTS.across).map((value) =>
      value === null ? null : Math.ceil(1 + (DOTS.down * (rows - 1) * value) / top - 1e-9),
    );
    const options = {
      width: columns + SURROUND.columns,
      height: rows + SURROUND.rows,
      maxY: DOTS.down * rows + 1,
      numYLabels: 1,
      style: { line: colour('paper') },
    };
    const x = Array.from({ length: DOTS.across * (columns + 1) }, () => ' ');
    // The widget draws no line to or from NaN.
    const lines = [heights, ...thickened(heights)].map((each) => ({
      x,
      y: each.map((height) => height ?? NaN),
    }));
    return this.canvas('line', options, lines)
      .slice(0, rows)
      .map((row) => row.slice(SURROUND.left, SURROUND.left + columns));
  }

  private gauge({ width, used, total }: GaugeChart): Line[] {
    if (width < 2) return [[]];
    const options = {
      width: width + 4,
      height: 5,
      showLabel: false,
      stroke: colour('paper'),
    };
    const row = this.canvas('gauge', options, clamp(used / (total || 1), 0, 1))[2].slice(1, width + 1);
    // The widget fills one cell even for nothing. A full block would run into the gauge above it.
    return [row.map((cell) => (used > 0 && cell.text === '█' ? span('■') : span('·', 'dim')))];
  }
}
