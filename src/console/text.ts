// What views produce: lines of styled spans, in panes. Nothing here is ever parsed as markup.
import { type LongText, wrap } from '../base/layout.js';
import type { Role } from '../formats/theme.js';
import type { Tone } from '../operator/narration/output.js';

export interface Span {
  text: string;
  role: Role;
  click?: () => void;
}

export type Line = Span[];

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Pane extends Rect {
  /** A border all round, a rule along the top, or neither. */
  edge: 'box' | 'rule' | 'none';
  focused?: boolean;
  /** While the last pane is modal, only the modal panes answer the mouse. */
  modal?: boolean;
  /** It lies behind a dialog, and is drawn faintly. */
  dimmed?: boolean;
  /** The role of its empty space. */
  fill?: Role;
  title?: Line;
  corner?: Line;
  /** In the bottom border, at its left and at its right. */
  foot?: Line;
  footCorner?: Line;
  lines: Line[];
  /** Where the terminal's cursor goes, within the lines. */
  cursor?: { x: number; y: number };
  click?: (row: number) => void;
  wheel?: (rows: number) => void;
}

/** How much further a table's row is indented where it wraps. */
export const HANG = 4;

export function inner({ x, y, width, height }: Rect, edge: Pane['edge']): Rect {
  if (edge === 'box') return { x: x + 2, y: y + 1, width: width - 3, height: height - 2 };
  const top = edge === 'rule' ? 1 : 0;
  return { x: x + 1, y: y + top, width: width - 2, height: height - top };
}

export function span(text: string, role: Role = 'text', click?: () => void): Span {
  return { text, role, click };
}

export function button(label: string, click: () => void, role: Role = 'button'): Span {
  return span(`[${label}]`, role, click);
}

export function widthOf(line: Line): number {
  return line.reduce((sum, { text }) => sum + text.length, 0);
}

export function joined(parts: Line[], gap = span(' ')): Line {
  const line: Line = [];
  parts.forEach((part, at) => (at > 0 ? line.push(gap, ...part) : line.push(...part)));
  return line;
}

/** Cut to a width, with an ellipsis if anything is lost. */
export function clipped(line: Line, width: number): Line {
  if (widthOf(line) <= width) return line;
  const kept: Line = [];
  let room = width - 1;
  for (const part of line) {
    if (room <= 0) break;
    kept.push({ ...part, text: part.text.slice(0, room) });
    room -= part.text.length;
  }
  return width > 0 ? [...kept, span('…', kept.at(-1)?.role)] : [];
}

/** Cut or padded to exactly this width. */
export function fitted(line: Line, width: number): Line {
  return [...clipped(line, width), span(' '.repeat(Math.max(0, width - widthOf(line))))];
}

export function highlighted(line: Line, width: number): Line {
  return fitted(line, width).map((part) => ({ ...part, role: 'selected' }));
}

export function paragraph(text: string, width: number, role: Role = 'text', hang = 0): Line[] {
  return wrap(text, width, hang).map((line) => [span(line, role)]);
}

export function roleOf(tone: Tone): Role {
  return tone === 'plain' ? 'text' : tone;
}

/** Plain prose after a coloured mark or first word, with its later rows hanging clear of that. */
export function paragraphAfter(mark: Span, text: string, width: number): Line[] {
  const indent = span(' '.repeat(mark.text.length + 1));
  return paragraph(text, width - indent.text.length).map((row, at) =>
    at === 0 ? [mark, span(' '), ...row] : [indent, ...row],
  );
}

/** As many rows as fit, with the one at `at` near their middle. */
export function windowAround<Row>(
  rows: readonly Row[],
  at: number,
  height: number,
): { first: number; rows: Row[] } {
  const first = clamp(at - (height >> 1), 0, Math.max(0, rows.length - height));
  return { first, rows: rows.slice(first, first + height) };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** A heading may have a short paragraph under it, so its first indented line is looked for this far down. */
const HEADING_REACH = 8;

/** Plain lines as a page: one with an indented line under it is a heading, and an example begins with ">". */
export function document(lines: readonly string[], width: number): Line[] {
  return lines.flatMap((text, at) => {
    const heading =
      !text.startsWith(' ') &&
      lines.slice(at + 1, at + 1 + HEADING_REACH).find((next) => next === '' || next.startsWith(' '));
    return paragraph(
      text,
      width,
      text.startsWith('  > ') ? 'echo' : heading ? 'title' : 'text',
      /\S {2}/.test(text) ? HANG : 0,
    );
  });
}

/** Marks each place where a span holds the text, whatever its letter case. */
export function marked(line: Line, text: string): Line {
  return line.flatMap((part) => {
    const at = text ? part.text.toLowerCase().indexOf(text.toLowerCase()) : -1;
    if (at < 0) return part;
    const rest = marked([{ ...part, text: part.text.slice(at + text.length) }], text);
    return [
      { ...part, text: part.text.slice(0, at) },
      span(part.text.slice(at, at + text.length), 'selected'),
      ...rest,
    ];
  });
}

/** A line that begins with an arrow, which marks a present position, is in bold. */
export function longBody(
  { length, lines }: LongText,
  role: Role,
): { length: number; rows(first: number, count: number): Line[] } {
  return {
    length,
    rows: (first, count) => lines(first, count).map((line) => [span(line, line[0] === '>' ? 'title' : role)]),
  };
}

/** A label as it stands in a border: with a space on each side, unless it is empty. */
export function padded(line: Line = []): Line {
  return line.length > 0 ? [span(' '), ...line, span(' ')] : [];
}
