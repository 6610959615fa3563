// What takes the footer's place for a while: a prompt, the candidates for a completion, or the Alt keys.
import { visiblePart } from '../editor.js';
import { keyName } from '../keys/binding.js';
import { type Line, type Pane, type Rect, span, widthOf } from '../text.js';
import type { Prompt, Ui } from '../ui.js';

export function promptPane({ label, editing, repeats, error, preview }: Prompt, rect: Rect): Pane {
  const head = `${label}: `;
  const { text, cursor } = visiblePart(editing, rect.width - head.length - 2);
  const after = error ? span(` ${error} `, 'alarm') : span(preview?.(editing.text, repeats) ?? '', 'key');
  return {
    ...rect,
    edge: 'none',
    fill: 'bar',
    lines: [[span(head, 'key'), span(`${text}  `, 'bar'), after]],
    cursor: { x: head.length + cursor, y: 0 },
  };
}

export function candidatesPane({ candidates, chosen }: NonNullable<Ui['completion']>, rect: Rect): Pane {
  const line: Line = candidates.map((word, at) =>
    span(` ${word.replace(/^.*\/(?=.)/, '').trim()} `, at === chosen ? 'selected' : 'bar'),
  );
  let first = 0;
  while (first < chosen && widthOf(line.slice(first, chosen + 1)) >= rect.width - 1) first++;
  return { ...rect, edge: 'none', fill: 'bar', lines: [line.slice(first, first + rect.width)] };
}

export function altPane(keys: string[], rect: Rect): Pane {
  const line = [span('Alt with: ', 'key'), span(keys.map(keyName).join(' '), 'bar')];
  return { ...rect, edge: 'none', fill: 'bar', lines: [line] };
}
