// Draws panes with blessed. A pane's border is a blessed box; its text goes straight into the cells, so that no tag or
// escape code in it can ever be obeyed.
//
// A frame is first set down as strokes, row by row. Only a row whose strokes differ from the last frame's is painted
// into its cells, since most frames change a row or two, and the cells far outnumber the strokes.
import type { Widgets } from 'blessed';
import type { Role } from '../../formats/theme.js';
import { clipped, inner, type Line, padded, type Pane, widthOf } from '../text.js';
import { Box, type CellRow, cellsOf, stampBox } from './blessed-private.js';
import { cellFor } from './glyphs.js';
import type { Palette } from './palette.js';

/** A screen has about a dozen panes, so this holds those of a few layouts. */
const BORDERS_KEPT = 32;

/** A clickable span, where it was last drawn. */
export interface Target {
  x: number;
  y: number;
  width: number;
  pane: Pane;
  click: () => void;
}

/** Text of one look, at its place in a row. A later stroke covers an earlier one. */
interface Stroke {
  x: number;
  text: string;
  attribute: number;
}

function areSame(before: readonly Stroke[] | undefined, now: readonly Stroke[]): boolean {
  return (
    before?.length === now.length &&
    before.every(
      ({ x, text, attribute }, at) =>
        x === now[at].x && text === now[at].text && attribute === now[at].attribute,
    )
  );
}

export class Painter {
  targets: Target[] = [];
  /** The frame in hand, by row. */
  private strokes: Stroke[][] = [];
  /** What each row of cells holds. blessed makes new rows whenever it clears the screen, and those are not in here. */
  private painted = new WeakMap<CellRow, Stroke[]>();
  /** The rows of empty boxes as blessed drew them, by size. To copy one costs far less than to draw it again. */
  private readonly borders = new Map<string, string[]>();
  private box: Widgets.BoxElement | undefined;

  constructor(
    private readonly screen: Widgets.Screen,
    public palette: Palette,
    private readonly asciiOnly: boolean,
  ) {}

  /** Later panes cover earlier ones. blessed then sends only the cells that changed. */
  paint(panes: readonly Pane[]): void {
    const cells = cellsOf(this.screen);
    this.targets = [];
    this.strokes = cells.map(() => []);
    for (const pane of panes) if (pane.width > 3 && pane.height > 0) this.addPane(pane);
    cells.forEach((row, y) => this.paintRow(row, this.strokes[y]));
    this.screen.draw(0, cells.length - 1);
  }

  private paintRow(row: CellRow, strokes: Stroke[]): void {
    if (areSame(this.painted.get(row), strokes)) return;
    for (const { x, text, attribute } of strokes) {
      for (let at = 0; at < text.length && x + at < row.length; at++) {
        row[x + at][0] = attribute;
        row[x + at][1] = cellFor(text[at], this.asciiOnly);
      }
    }
    row.dirty = true;
    this.painted.set(row, strokes);
  }

  private addPane(pane: Pane): void {
    const { x, y, width, height, edge } = pane;
    this.addBlank(pane);
    const addInBorder = (row: number, left?: Line, right?: Line): void => {
      const corner = padded(right);
      const cornerWidth = Math.min(widthOf(corner), width - 4);
      this.addLine(pane, x + 1, row, width - 3 - cornerWidth, padded(left));
      this.addLine(pane, x + width - 2 - cornerWidth, row, cornerWidth, corner);
    };
    addInBorder(y, pane.title, pane.corner);
    addInBorder(y + height - 1, pane.foot, pane.footCorner);
    const area = inner(pane, edge);
    pane.lines
      .slice(0, area.height)
      .forEach((line, row) => this.addLine(pane, area.x, area.y + row, area.width, line));
  }

  /** The pane with nothing in it. */
  private addBlank({ x, y, width, height, edge, focused, dimmed, fill = 'text' }: Pane): void {
    const edgeRole = focused && !dimmed ? 'focus' : 'border';
    if (edge === 'box') {
      this.borderOf(width, height).forEach((text, row) => this.addStroke(x, y + row, text, edgeRole));
      const inside = ' '.repeat(width - 2);
      for (let row = 1; row < height - 1; row++) this.addStroke(x + 1, y + row, inside, 'text');
      return;
    }
    const blank = ' '.repeat(width);
    for (let row = 0; row < height; row++) this.addStroke(x, y + row, blank, fill);
    if (edge === 'rule') this.addStroke(x, y, '─'.repeat(width), edgeRole);
  }

  private borderOf(width: number, height: number): string[] {
    const size = `${width}x${height}`;
    const known = this.borders.get(size);
    if (known) return known;
    this.box ??= new Box({ parent: this.screen, tags: false, border: 'line' });
    const rows = stampBox(this.box, width, height);
    // blessed can draw a box only on the screen's own cells, so those must all be painted again.
    this.painted = new WeakMap();
    if (this.borders.size >= BORDERS_KEPT) this.borders.clear();
    this.borders.set(size, rows);
    return rows;
  }

  private addLine(pane: Pane, x: number, y: number, width: number, line: Line): void {
    for (const { text, role, click } of clipped(line, width)) {
      if (click) this.targets.push({ x, y, width: text.length, pane, click });
      this.addStroke(x, y, text, pane.dimmed ? 'unlit' : role);
      x += text.length;
    }
  }

  private addStroke(x: number, y: number, text: string, role: Role): void {
    this.strokes[y]?.push({ x, text, attribute: this.palette[role] });
  }
}
