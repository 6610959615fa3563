// Draws charts with blessed-contrib's widgets, which are loaded at the first use. A widget keeps the size that it
// was made with, so each drawing has a new one. None joins the screen: its canvas is read back as lines, with a
// role in place of each colour, so that themes and the ASCII fallback apply to it.
import type { Widgets } from 'blessed';
import { onDemand } from '../../base/on-demand.js';
import { type Role, ROLES } from '../../formats/theme.js';
import { BAR_PITCH, type BarChart, type Chart, type GaugeChart, type LineChart } from '../chart.js';
import { clamp, type Line, span } from '../text.js';
import { canvasRows, type CanvasWidget } from './blessed-private.js';

type Maker = new (options: object) => CanvasWidget;

const widget = (name: string): (() => Maker) => onDemand<Maker>(`blessed-contrib/lib/widget/${name}.js`);
const WIDGETS = { line: widget('charts/line'), gauge: widget('gauge'), bars: widget('charts/bar') };

/** Enough for every chart and gauge of a 16-CPU site, so that only those that have changed are drawn again. */
const DRAWINGS_KEPT = 200;
/** Left of a line chart's axis, in dots: two to a column, and four to a row. */
const MARGIN = 10;

const colour = (role: Role): number => ROLES.indexOf(role);

/** A span for each cell. The widgets draw a solid cell as a blank on a coloured ground. */
function spansOf(row: string): Line {
  const cells: Line = [];
  const pen: Record<string, Role | undefined> = {};
  for (const [, layer, index, text] of row.matchAll(/\p{Cc}\[([34])(?:8;5;(\d+)|\w+)m|(.)/gu)) {
    if (layer) pen[layer] = ROLES[Number(index)];
    else if (pen[4]) cells.push(text === ' ' ? span('█', pen[4]) : span(text, 'selected'));
    else cells.push(span(text, pen[3]));
  }
  return cells;
}

/** A round number, whose half is whole. */
function scaleFor(peak: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, peak)));
  return ([2, 4, 6].find((each) => each * power >= peak) ?? 10) * power;
}

export class Charts {
  private readonly drawn = new Map<string, Line[]>();

  constructor(private readonly screen: Widgets.Screen) {}

  draw(chart: Chart): Line[] {
    const key = JSON.stringify(chart);
    const lines =
      this.drawn.get(key) ??
      (chart.is === 'line' ? this.line(chart) : chart.is === 'gauge' ? this.gauge(chart) : this.bars(chart));
    this.drawn.delete(key);
    this.drawn.set(key, lines);
    if (this.drawn.size > DRAWINGS_KEPT) this.drawn.delete([...this.drawn.keys()][0]);
    return lines;
  }

  private canvas(kind: Chart['is'], options: object, data: unknown): Line[] {
    const made = new (WIDGETS[kind]())({ screen: this.screen, ...options });
    return canvasRows(made, data).map(spansOf);
  }

  private line({ width, height, values, labels, marks }: LineChart): Line[] {
    if (width < 12 || height < 4 || values.length === 0) return [];
    const top = scaleFor(Math.max(...values));
    // The widget draws its greatest value just above its canvas, so the scale is stretched to bring `top` inside.
    const dots = 4 * height - 7;
    const maxY = (top * dots) / (dots - 2.5);
    const options = {
      width: width + 6,
      height: height + 3,
      maxY,
      numYLabels: maxY / (top / 2 + 1e-6),
      wholeNumbersOnly: true,
      xPadding: MARGIN,
      xLabelPadding: MARGIN,
      style: { line: colour('lamp'), text: colour('dim'), baseline: colour('border') },
    };
    const axis = height - 2;
    const rows = this.canvas('line', options, [{ x: labels, y: values }])
      .slice(0, height)
      .map((row, y) =>
        row.map((cell, x) =>
          cell.role === 'border' ? span(y < axis ? '│' : x > MARGIN / 2 ? '─' : '└', 'border') : cell,
        ),
      );
    for (const { at, sign } of marks) {
      const x = Math.min(width - 1, (((2 * width - MARGIN) / values.length) * at + MARGIN + 2) >> 1);
      // Where a fault and a clear share a second, both are shown.
      const taken = rows[axis][x].role === 'alarm' && rows[axis][x].text !== sign;
      rows[taken ? axis - 1 : axis][x] = span(sign, 'alarm');
    }
    return rows;
  }

  private gauge({ width, used, total }: GaugeChart): Line[] {
    if (width < 2) return [[]];
    const options = {
      width: width + 4,
      height: 5,
      showLabel: false,
      stroke: colour(used < total ? 'lamp' : 'warn'),
    };
    const row = this.canvas('gauge', options, clamp(used / (total || 1), 0, 1))[2].slice(1, width + 1);
    // The widget fills one cell even for nothing.
    return [row.map((cell) => (used > 0 && cell.text === '█' ? cell : span('·', 'unlit')))];
  }

  private bars({ height, values, labels, ceiling }: BarChart): Line[] {
    if (height < 3 || values.length === 0) return [];
    const options = {
      width: values.length * BAR_PITCH + 2,
      height: height + 3,
      barWidth: BAR_PITCH - 3,
      barSpacing: BAR_PITCH,
      xOffset: 0,
      maxHeight: Math.max(1, ceiling),
      barBgColor: colour('lamp'),
      barFgColor: colour('dim'),
      labelColor: colour('echo'),
    };
    return this.canvas('bars', options, { titles: labels, data: values }).slice(1, height + 1);
  }
}
