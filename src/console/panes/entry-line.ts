// A panel's REX entry line.
import type { SiteCpu } from '../../site/state.js';
import type { App } from '../app.js';
import { visiblePart } from '../editor.js';
import { entryOf } from '../entry.js';
import { type Line, span } from '../text.js';

export function entryLine(app: App, cpu: SiteCpu, width: number): { line: Line; cursor?: number } {
  const active = cpu === app.cpu && app.ui.focus === 'entry' && app.ui.sheets.length === 0;
  const editing = entryOf(app, cpu.index);
  const lineCount = editing.text.split('\n').length;
  const prompt = lineCount > 1 ? `REX (${lineCount} lines)> ` : 'REX> ';
  const { text, cursor } = visiblePart(editing, width - prompt.length);
  return {
    line: [span(prompt, active ? 'focus' : 'dim'), span(text, 'paper')],
    cursor: active ? prompt.length + cursor : undefined,
  };
}
