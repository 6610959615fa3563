// Draws panes with blessed. A pane is a blessed box; its text goes straight into the cells, so that no tag or
// escape code in it can ever be obeyed.
import type { Widgets } from 'blessed';
import type { Role } from '../../formats/theme.js';
import { clipped, inner, type Line, padded, type Pane, type Rect, span, widthOf } from '../text.js';
import { Box, type Cell, type CellRow, cellsOf, stampBox } from './blessed-private.js';
import { cellFor } from './glyphs.js';
import type { Palette } from './palette.js';

/** A screen has about a dozen panes, so this holds those of a few layouts. */
const BLANKS_KEPT = 32;

/** A clickable span, where it was last drawn. */
export interface Target {
  x: number;
  y: number;
  width: number;
  pane: Pane;
  click: () => void;
}

export class Painter {
  targets: Target[] = [];
  /** Empty panes as blessed drew them, by size and look. To copy one costs far less than to draw it again. */
  private readonly blanks = new Map<string, Cell[][]>();
  private readonly boxes: Record<string, Widgets.BoxElement> = {};

  constructor(
    private readonly screen: Widgets.Screen,
    public palette: Palette,
    private readonly asciiOnly: boolean,
  ) {}

  private get cells(): CellRow[] {
    return cellsOf(this.screen);
  }

  /** Later panes cover earlier ones. blessed then sends only the cells that changed. */
  paint(panes: readonly Pane[]): void {
    this.targets = [];

    for (const pane of panes) if (pane.width > 3 && pane.height > 0) this.paintPane(pane);
    for (const row of this.cells) row.dirty = true;
    this.screen.draw(0, this.cells.length - 1);
  }

  private paintBlank(pane: Pane): void {
    const { x, y, width, height, edge } = pane;
    const { cells, palette, blanks } = this;
    const edgeRole = pane.focused && !pane.dimmed ? 'focus' : 'border';
    const key = `${x} ${y} ${width} ${height} ${edge} ${palette[edgeRole]} ${palette[pane.fill ?? 'text']} ${palette.text} ${cells.length} ${cells[0]?.length}`;
    const blank = blanks.get(key);
    for (let row = 0; blank && row < blank.length; row++) {
      const from = blank[row];
      const to = cells[y + row];
      for (let at = 0; at < from.length; at++) {
        to[x + at][0] = from[at][0];
        to[x + at][1] = from[at][1];
      }
    }
    if (blank) return;
    const box = (this.boxes[edge] ??= new Box({
      parent: this.screen,
      tags: false,
      border: edge === 'box' ? 'line' : undefined,
    }));
    stampBox(box, { left: x, top: y, width, height });
    this.tint(pane, edge === 'box' ? edgeRole : (pane.fill ?? 'text'));
    if (edge === 'box') this.tint({ x: x + 1, y: y + 1, width: width - 2, height: height - 2 }, 'text');
    if (edge === 'rule') this.put(pane, x, y, width, [span('─'.repeat(width), edgeRole)]);
    if (blanks.size >= BLANKS_KEPT) blanks.clear();
    blanks.set(
      key,
      cells
        .slice(y, y + height)
        .map((row) => row.slice(x, x + width).map(([attribute, character]): Cell => [attribute, character])),
    );
  }

  private paintPane(pane: Pane): void {
    const { x, y, width, height, edge } = pane;
    this.paintBlank(pane);
    const putInBorder = (row: number, left?: Line, right?: Line): void => {
      const corner = padded(right);
      const cornerWidth = Math.min(widthOf(corner), width - 4);
      this.put(pane, x + 1, row, width - 3 - cornerWidth, padded(left));
      this.put(pane, x + width - 2 - cornerWidth, row, cornerWidth, corner);
    };
    putInBorder(y, pane.title, pane.corner);
    putInBorder(y + height - 1, pane.foot, pane.footCorner);
    const area = inner(pane, edge);
    pane.lines
      .slice(0, area.height)
      .forEach((line, row) => this.put(pane, area.x, area.y + row, area.width, line));
  }

  private tint({ x, y, width, height }: Rect, role: Role): void {
    const attribute = this.palette[role];
    for (const row of this.cells.slice(y, y + height)) {
      for (let column = x; column < Math.min(x + width, row.length); column++) {
        row[column][0] = attribute;
        if (this.asciiOnly) row[column][1] = cellFor(row[column][1], true);
      }
    }
  }

  private put(pane: Pane, x: number, y: number, width: number, line: Line): void {
    const row = this.cells[y] ?? [];
    for (const { text, role, click } of clipped(line, width)) {
      const attribute = this.palette[pane.dimmed ? 'unlit' : role];
      if (click) this.targets.push({ x, y, width: text.length, pane, click });
      for (let at = 0; at < text.length && x < row.length; at++, x++) {
        row[x][0] = attribute;
        row[x][1] = cellFor(text[at], this.asciiOnly);
      }
    }
  }
}
