// A grid of characters to draw a map on. Lines that meet are joined.
import type { Role } from '../../../formats/theme.js';
import type { Ink } from '../ailments.js';

/** What a part of the map stands for. */
export type Thing = { cpu: number } | { link: string };

export interface MapSpan extends Ink {
  thing?: Thing;
}

export const [UP, DOWN, LEFT, RIGHT] = [1, 2, 4, 8];
/** The character for a cell, indexed by the sum of the ways that lines leave it. */
const JOINTS = ' │││─┘┐┤─└┌├─┴┬┼';

export class Canvas {
  private readonly rows: (MapSpan & { ways?: number })[][] = [];

  constructor(readonly width: number) {}

  /** Returns the column after it. */
  write(x: number, y: number, { text, role }: Ink, thing?: Thing): number {
    const row = (this.rows[y] ??= []);
    for (const character of text) if (x++ < this.width) row[x - 1] = { text: character, role, thing };
    return x;
  }

  /** Adds lines to a cell. One that is in the `error` role keeps it, and a dim line never changes a cell's role. */
  join(x: number, y: number, ways: number, role: Role, thing?: Thing): void {
    const row = (this.rows[y] ??= []);
    const old = row[x];
    ways |= old?.ways ?? 0;
    if (x < this.width)
      row[x] = {
        text: JOINTS[ways],
        ways,
        role: old?.role === 'error' || role === 'dim' ? (old?.role ?? role) : role,
        thing: old?.thing ?? thing,
      };
  }

  down(x: number, from: number, to: number, role: Role, thing?: Thing): void {
    for (let y = from; y <= to; y++) this.join(x, y, (y > from ? UP : 0) | (y < to ? DOWN : 0), role, thing);
  }

  across(y: number, from: number, to: number, role: Role, thing?: Thing): void {
    for (let x = from; x <= to; x++)
      this.join(x, y, (x > from ? LEFT : 0) | (x < to ? RIGHT : 0), role, thing);
  }

  get lines(): MapSpan[][] {
    return Array.from(this.rows, (row = []) => {
      const line: MapSpan[] = [];
      for (const { text, role, thing } of Array.from(
        row,
        (cell): MapSpan => cell ?? { text: ' ', role: 'text' },
      )) {
        const last = line.at(-1);
        if (last?.role === role && last.thing === thing) last.text += text;
        else line.push({ text, role, thing });
      }
      return line;
    });
  }
}
