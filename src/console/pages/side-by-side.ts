// Blocks of lines set next to one another.
import { fitted, joined, type Line, span } from '../text.js';

/** The columns between two blocks. */
export const GAP = 2;

/** The width of each of several equal blocks. */
export function shareOf(width: number, blocks: number): number {
  return Math.floor((width + GAP) / blocks) - GAP;
}

export function sideBySide(blocks: { lines: Line[]; width: number }[], gap = span(' '.repeat(GAP))): Line[] {
  return Array.from({ length: Math.max(...blocks.map(({ lines }) => lines.length)) }, (_, row) =>
    joined(
      blocks.map(({ lines, width }) => fitted(lines[row] ?? [], width)),
      gap,
    ),
  );
}
