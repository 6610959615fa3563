// What is in use at this moment, in three columns: slots, nodes and the queues of devices.
import { plural } from '../../../base/plural.js';
import { deviceQueues, nodeUse, slotUse, type Use } from '../../../operator/views/monitor.js';
import type { App } from '../../app.js';
import { type Line, paragraph, span } from '../../text.js';
import { shareOf, sideBySide } from '../side-by-side.js';

const HEADINGS = [
  ['Slots in use', "Each holds another CPU's request."],
  ['Nodes in use', 'Each stands for one I/O request.'],
  ['Device queues', 'Requests that are not yet finished.'],
];

function gauges(app: App, uses: Use[], width: number): Line[] {
  const labelWidth = Math.max(...uses.map(({ label }) => label.length)) + 1;
  const digits = Math.max(...uses.map(({ total }) => String(total).length));
  // After the gauge come a space, two numbers with a stroke between them, and a space before the next column.
  const gaugeWidth = width - labelWidth - 2 * digits - 3;
  return uses.map(({ label, used, total }) => [
    span(label.padEnd(labelWidth)),
    ...app.frontend.chart({ is: 'gauge', width: gaugeWidth, used, total })[0],
    span(` ${String(used).padStart(digits)}/${total}`),
  ]);
}

function queues(app: App, width: number, mostRows: number): Line[] {
  const all = deviceQueues(app.session);
  if (all.length === 0) return [[span('All are empty.')]];
  const labelWidth = Math.max(...all.map(({ label }) => label.length)) + 1;
  const lines = all.map(({ label, requests, offline }): Line => {
    const state = offline ? ', offline' : '';
    const inWords = label.padEnd(labelWidth) + plural(requests, 'request');
    const fits = inWords.length + state.length <= width;
    return [span(fits ? inWords : label.padEnd(labelWidth) + String(requests)), span(state, 'error')];
  });
  if (lines.length <= mostRows) return lines;
  return [
    ...lines.slice(0, mostRows - 1),
    [span(`${lines.length - mostRows + 1} more on the next tab`, 'dim')],
  ];
}

/** When it is `steady`, its height does not change as queues come and go. */
export function inUse(app: App, width: number, { steady = false } = {}): Line[] {
  const third = shareOf(width, HEADINGS.length);
  const slots = slotUse(app.site);
  const nodes = nodeUse(app.site);
  const headings = HEADINGS.map(([title, meaning]) => [
    [span(title, 'title')],
    ...paragraph(meaning, third, 'dim'),
  ]);
  const bodies = [
    slots.length > 0 ? gauges(app, slots, third) : [[span('This site has none.')]],
    gauges(app, nodes, third),
    queues(app, third, steady ? Math.max(slots.length, nodes.length) : Infinity),
  ];
  return [headings, bodies].flatMap((blocks) => sideBySide(blocks.map((lines) => ({ lines, width: third }))));
}
