// A panel's REX entry line, with a hint of what may come next.
import { isUnfinished } from '../../operator/language/blocks.js';
import { completeLine } from '../../operator/language/completion.js';
import type { CpuName } from '../../operator/views/panel.js';
import { type App, TYPED } from '../app.js';
import { visiblePart } from '../editor.js';
import { entryOf } from '../entry.js';
import { type Line, span } from '../text.js';
import { nextToTry } from './welcome.js';

/** Longer lines are data, and parsing one for every frame would be felt. */
const LONGEST_HINTED = 200;

function hintFor(app: App, text: string, lineCount: number): string {
  if (text === '') return nextToTry(app);
  if (text.includes('\n') && isUnfinished(text.split('\n'))) return '  Type the next line, or end';
  if (lineCount > 1) return '  Enter runs them; Ctrl-G drops them';
  if (!/[\s=]$/.test(text) || text.length > LONGEST_HINTED) return '';
  const { hint } = completeLine(app.seat, text, TYPED);
  return hint && `<${hint}>`;
}

export function entryLine(app: App, cpu: CpuName, width: number): { line: Line; cursor?: number } {
  const { focus, sheets, prompt } = app.ui;
  const active = cpu.index === app.cpu.index && focus === 'entry' && sheets.length === 0 && !prompt;
  const editing = entryOf(app, cpu.index);
  const lineCount = editing.text.trimEnd().split('\n').length;
  const label = lineCount > 1 ? `REX (${lineCount} lines)> ` : 'REX> ';
  // After a paste that ends in a newline, the last line pasted stays on view.
  const trailing =
    editing.text.endsWith('\n') &&
    editing.cursor === editing.text.length &&
    !isUnfinished(editing.text.split('\n'))
      ? 1
      : 0;
  const { text, cursor } = visiblePart(
    { ...editing, cursor: editing.cursor - trailing },
    width - label.length,
  );
  const hint = active && editing.cursor === editing.text.length ? hintFor(app, editing.text, lineCount) : '';
  return {
    line: [
      span(label, active ? 'focus' : 'dim'),
      span(text, 'paper'),
      span(hint.slice(0, width - label.length - text.length), 'dim'),
    ],
    cursor: active ? label.length + cursor : undefined,
  };
}
