// The checklist: the current step with its instruction, and where there is room, the steps on either side of it.
import type { Checklist } from '../../operator/checklist/checklist.js';
import { type ChecklistRow, currentRow } from '../../operator/views/checklist.js';
import type { App } from '../app.js';
import type { Place } from '../layout.js';
import { button, clipped, inner, joined, type Line, type Pane, paragraph, span, widthOf } from '../text.js';

/** The current step always has this many rows above it, so it stays put as the others pass. */
const ROWS_BEHIND = 2;
/** A box that is lower than this keeps all its rows for the current step and what follows. */
const LEAST_HEIGHT_FOR_BEHIND = 8;
const SIGNS = { done: '✓', skipped: '-', added: '+', noted: ' ', current: '▸', 'to come': '·' };

function rowOf({ mark, text, depth = 0, steers, by }: ChecklistRow, width: number): Line {
  const remark = [mark === 'skipped' || mark === 'added' ? mark : '', by].filter(Boolean).join(', ');
  return clipped(
    [
      span(`${steers ? ' ' : SIGNS[mark]} `, mark === 'done' ? 'good' : 'dim'),
      span('  '.repeat(depth) + text, 'dim'),
      span(remark && `  ${remark}`, 'dim'),
    ],
    width,
  );
}

/** As many of the nearest paragraphs as fit whole. If even one is too long, it ends by saying where the rest is. */
function instructionRows(paragraphs: readonly string[], width: number, height: number): Line[] {
  const wrapped = paragraphs.map((text) => paragraph(text, width - 2).map((row) => [span('  '), ...row]));
  while (wrapped.length > 1 && wrapped.flat().length > height) wrapped.shift();
  const rows = wrapped.flat();
  if (rows.length <= height || height < 1) return rows.slice(0, Math.max(0, height));
  const more = span(' see [list]', 'dim');
  const last = clipped([...rows[height - 1], span(' '.repeat(width))], width - more.text.length);
  return [...rows.slice(0, height - 1), [...last, more]];
}

function currentRows({ text, by, instructions }: ChecklistRow, width: number, height: number): Line[] {
  const step = [span(`${SIGNS.current} ${text}`, 'title')];
  const whose = by ? [span(`  ${by}`, 'dim')] : [];
  const rows =
    widthOf([...step, ...whose]) <= width
      ? [[...step, ...whose]]
      : [...paragraph(step[0].text, width, 'title', 2).slice(0, 2), ...(by ? [clipped(whose, width)] : [])];
  return [...rows, ...instructionRows(instructions, width, height - rows.length)];
}

function linesOf(app: App, checklist: Checklist, width: number, height: number): Line[] {
  const rowsBehind = height >= LEAST_HEIGHT_FOR_BEHIND ? ROWS_BEHIND : 0;
  const past = checklist.items.filter(({ mark }) => mark !== 'noted');
  const lines = Array.from({ length: rowsBehind }, (_, at): Line => {
    const item = past[past.length - rowsBehind + at];
    return item ? rowOf(item, width) : [];
  });
  const current = currentRow(checklist, app.session);
  if (!current) {
    const heading = [span('No step is left.', 'title')];
    return [...lines, heading, ...instructionRows(checklist.place.closing, width, height - rowsBehind - 1)];
  }
  // A script's first paragraph is about the whole of it, unless the first step has no other.
  const instructions = current.instructions.slice(
    Number(past.length === 0 && current.instructions.length > 1),
  );
  // A box that has room for the steps behind also keeps a row for the step after this one.
  lines.push(
    ...currentRows({ ...current, instructions }, width, height - rowsBehind - Number(rowsBehind > 0)),
  );
  for (const item of checklist.place.toCome()) {
    if (lines.length >= height) break;
    lines.push(rowOf({ ...item, mark: 'to come' }, width));
  }
  return lines;
}

export function checklistPane(app: App, place: Place, checklist: Checklist): Pane {
  const { width, height } = inner(place, place.edge);
  const press = (label: string, command: string): Line => [button(label, () => app.run(command))];
  const moves = [press('next Alt-N', 'next'), press('skip Alt-K', 'skip')];
  const others = [press('list', 'show checklist'), press('end', 'follow end')];
  const buttons = joined([...moves, ...others]);
  const isBox = place.edge === 'box';
  const title = [span('Checklist', 'title'), span(` ${checklist.title}`)];
  return {
    ...place,
    title: clipped(title, Math.max(title[0].text.length + 1, width - 4 - (isBox ? 0 : widthOf(buttons) + 2))),
    ...(isBox ? { foot: buttons } : { corner: width > 2 * widthOf(joined(moves)) ? buttons : joined(moves) }),
    lines: linesOf(app, checklist, width, height),
  };
}
