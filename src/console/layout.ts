// Where everything goes on a screen of a given size.
import { clamp, type Pane, type Rect } from './text.js';
import type { Focus } from './ui.js';

export const MIN_WIDTH = 80;
export const MIN_HEIGHT = 24;
const PANEL_WIDTH = 60;
const PANEL_HEIGHT = 9;
/** Below the panels: what the devices, the log and the output need in boxes, and what they can make do with. */
const ROOMY_ROWS = 16;
const BOXED_ROWS = 12;
const GOAL_ROWS = 7;
const DEVICES_WIDTH = 44;
const MOST_STRIP_ROWS = 4;

export type Place = Rect & { edge: Pane['edge'] };

export interface Layout {
  status: Rect;
  footer: Rect;
  /** By CPU. */
  cpus: (Rect & { whole: boolean })[];
  devices?: Place;
  /** A drill's goals take the place of the links' load. */
  load?: Place;
  goals?: Place;
  traffic?: Place;
  output?: Place;
}

export interface Needs {
  cpus: number;
  selected: number;
  devices: number;
  links: number;
  drilling: boolean;
  focus: Focus;
  zoomed: boolean;
  /** Rows that the last command's output would like. */
  outputRows: number;
}

function cell(width: number, across: number, index: number, top: number, height: number): Rect {
  const [x, next] = [0, 1].map((step) => Math.floor((((index % across) + step) * width) / across));
  return { x, y: top + Math.floor(index / across) * height, width: next - x, height };
}

/** Whole panels for the group of CPUs that the selected one is in, and a strip for each of the rest. */
function placeCpus(width: number, height: number, { cpus, selected }: Needs): Layout['cpus'] {
  const across = clamp(Math.floor(width / PANEL_WIDTH), 1, cpus === 4 && width < 4 * PANEL_WIDTH ? 2 : cpus);
  const down = Math.max(1, Math.floor((height - 2 - ROOMY_ROWS) / PANEL_HEIGHT));
  const whole = Math.min(cpus, across * down);
  const first = Math.min(selected - (selected % whole), cpus - whole);
  const stripTop = 1 + Math.ceil(whole / across) * PANEL_HEIGHT;
  const stripsAcross = Math.ceil((cpus - whole) / MOST_STRIP_ROWS);
  return Array.from({ length: cpus }, (_, cpu) =>
    cpu >= first && cpu < first + whole
      ? { ...cell(width, across, cpu - first, 1, PANEL_HEIGHT), whole: true }
      : { ...cell(width, stripsAcross, cpu < first ? cpu : cpu - whole, stripTop, 1), whole: false },
  );
}

function stack(area: Rect, edge: Pane['edge'], upperRows: number): [Place | undefined, Place | undefined] {
  const lowerRows = area.height - upperRows;
  return [
    upperRows > 0 ? { ...area, edge, height: upperRows } : undefined,
    lowerRows > 0 ? { ...area, edge, y: area.y + upperRows, height: lowerRows } : undefined,
  ];
}

function boxed(area: Rect, needs: Needs): Partial<Layout> {
  const left = { ...area, width: Math.max(DEVICES_WIDTH, Math.floor(area.width * 0.3)) };
  const right = { ...area, x: left.width, width: area.width - left.width };
  const spare = area.height - (needs.devices + 3);
  const chartRows = needs.links > 0 && spare >= 3 ? Math.min(spare, needs.links + 2) : 0;
  const loadRows = needs.drilling ? Math.max(GOAL_ROWS, spare) : chartRows;
  const [devices, load] = stack(left, 'box', area.height - loadRows);
  const usual = Math.floor(area.height / 2);
  const wanted =
    needs.focus === 'output'
      ? area.height
      : needs.focus === 'traffic'
        ? 0
        : Math.max(usual, needs.outputRows + 2);
  const [traffic, output] = stack(right, 'box', area.height - clamp(wanted, 3, area.height - 3));
  return { devices, [needs.drilling ? 'goals' : 'load']: load, traffic, output };
}

/** With little room, the pane that has the focus takes all of it. */
function stacked(area: Rect, needs: Needs): Partial<Layout> {
  const { focus, outputRows, drilling } = needs;
  if (drilling) {
    const [goals, rest] = stack(area, 'none', 1);
    return { goals, ...stacked(rest ?? area, { ...needs, drilling: false }) };
  }
  if (focus !== 'entry') return { [focus]: { ...area, edge: 'rule' } };
  const deviceRows = area.height >= 9 ? 2 : 1;
  const usual = Math.ceil((area.height - deviceRows) / 2);
  if (outputRows + 1 > area.height - deviceRows - 2) return { output: { ...area, edge: 'rule' } };
  const [devices, rest] = stack(area, 'none', deviceRows);
  const [traffic, output] = stack(
    rest ?? area,
    'rule',
    area.height - deviceRows - Math.max(usual, outputRows + 1),
  );
  return { devices, traffic, output };
}

export function layOut(width: number, height: number, needs: Needs): Layout {
  const bars = {
    status: { x: 0, y: 0, width, height: 1 },
    footer: { x: 0, y: height - 1, width, height: 1 },
  };
  if (needs.zoomed && (needs.focus === 'traffic' || needs.focus === 'output')) {
    return { ...bars, cpus: [], [needs.focus]: { x: 0, y: 1, width, height: height - 2, edge: 'box' } };
  }
  const cpus = placeCpus(width, height, needs);
  const top = Math.max(...cpus.map((rect) => rect.y + rect.height));
  const area = { x: 0, y: top, width, height: height - 1 - top };
  return {
    ...bars,
    cpus,
    ...(width >= 2 * PANEL_WIDTH && area.height >= BOXED_ROWS ? boxed(area, needs) : stacked(area, needs)),
  };
}
