// Lamps and node gauges. Each state has a glyph of its own, so none is told by colour alone.
import type { CpuName, PanelTask } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { type Line, type Span, span } from '../text.js';

/** The usual number of nodes. A task with more has them counted. */
const MOST_NODE_GLYPHS = 8;

export function lamp(lit: boolean, glowing = false): Span {
  return lit ? span('●', 'lamp') : glowing ? span('◐', 'glow') : span('○', 'unlit');
}

/** Most significant bit first, in groups of four. */
export function bank(bits: number, glyph: (mask: number) => Span): Line {
  const line: Line = [];
  for (let bit = bits - 1; bit >= 0; bit--) {
    line.push(glyph(1 << bit));
    if (bit % 4 === 0 && bit > 0) line.push(span(' '));
  }
  return line;
}

export function lamps(value: number, bits: number, glowing = 0): Line {
  return bank(bits, (mask) => lamp((value & mask) !== 0, (glowing & mask) !== 0));
}

/** A task, its state and its nodes: ■ at home, □ in use, x trapped. Where those will not fit, it counts the last two. */
export function taskGauge(app: App, cpu: CpuName, task: PanelTask, brief: boolean): Line {
  const { state, nodes, backlog } = task;
  const lost = new Set(
    app.troubles
      .filter((each) => each.kind === 'trapped-node' && each.cpu === cpu.name)
      .map(({ node }) => node),
  );
  const trapped = task.out.filter((node) => lost.has(node)).length;
  const busy = Math.max(0, nodes.total - nodes.free - trapped);
  const gauge =
    brief || nodes.total > MOST_NODE_GLYPHS
      ? [span(busy ? ` ${busy} out` : '', 'warn'), span(trapped ? ` ${trapped} trapped` : '', 'error')]
      : [
          span(' '),
          span('■'.repeat(nodes.free), 'good'),
          span('□'.repeat(busy), 'warn'),
          span('x'.repeat(trapped), 'error'),
        ];
  const stopped = state === 'aborted' || state === 'aborting';
  return [
    span(task.name, 'title'),
    span(` ${state}`, stopped ? 'error' : 'text'),
    ...gauge,
    span(backlog ? ` +${backlog}` : '', 'warn'),
  ];
}
