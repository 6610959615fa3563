// Where everything goes on a screen of a given size.
import type { MapRoom } from '../operator/views/map/map.js';
import { clamp, type Line, type Pane, type Rect } from './text.js';
import type { Focus } from './ui.js';

export const MIN_WIDTH = 80;
export const MIN_HEIGHT = 24;
const PANEL_WIDTH = 60;
const PANEL_HEIGHT = 9;
/** Below the panels: what the devices, the log and the output need if they are to have boxes. */
const BOXED_ROWS = 12;
const MOST_STRIP_ROWS = 5;
const LEAST_DEVICE_ROWS = 6;
const GOAL_ROWS = 7;
const DEVICES_WIDTH = 44;

export type Place = Rect & { edge: Pane['edge'] };

export interface Layout {
  status: Rect;
  footer: Rect;
  /** The CPUs that have whole panels. */
  panels: (Rect & { cpu: number })[];
  strips?: Rect & { lines: Line[] };
  map?: Place;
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
  /** Those in trouble, the gravest first. */
  ailing: number[];
  /** Makes the rows for the CPUs that have no panel. */
  strips(cpus: number[], width: number, mostRows: number): Line[];
  map: MapRoom;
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

/**
 * The log and the output keep a third of the height. Every CPU has a panel if that leaves them well over that. Otherwise
 * the selected one and those in trouble do, and as many of their fellows as fill the row.
 */
function placeCpus(
  width: number,
  height: number,
  needs: Needs,
): Pick<Layout, 'panels' | 'strips'> & { bottom: number } {
  const { cpus, selected, ailing } = needs;
  const across = clamp(Math.floor(width / PANEL_WIDTH), 1, cpus === 4 && width < 4 * PANEL_WIDTH ? 2 : cpus);
  const narrow = width < 2 * PANEL_WIDTH;
  const room = height - 2 - Math.ceil(height / 3) - (narrow ? 1 + Number(needs.drilling) : 0);
  const roomy = Math.ceil(cpus / across) * PANEL_HEIGHT <= Math.min(room, 0.55 * height);
  const group = selected - (selected % across);
  const wanted = [...new Set([selected, ...ailing])];
  const down = roomy
    ? Math.ceil(cpus / across)
    : clamp(Math.ceil(wanted.length / across), 1, Math.max(1, Math.floor((room - 1) / PANEL_HEIGHT)));
  const fellows = Array.from({ length: cpus }, (_, at) => (group + at) % cpus);
  const whole = [...new Set([...wanted, ...fellows])].slice(0, across * down).sort((a, b) => a - b);
  const panels = whole.map((cpu, at) => ({ ...cell(width, across, at, 1, PANEL_HEIGHT), cpu }));
  const y = 1 + down * PANEL_HEIGHT;
  const rest = [...Array(cpus).keys()].filter((cpu) => !whole.includes(cpu));
  const lines =
    rest.length > 0
      ? needs.strips(rest, width - 1, clamp(room - down * PANEL_HEIGHT, 1, MOST_STRIP_ROWS))
      : [];
  return { panels, strips: { x: 0, y, width, height: lines.length, lines }, bottom: y + lines.length };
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
  const goalRows = needs.drilling ? GOAL_ROWS : 0;
  const deviceRows = needs.devices + 3;
  const spare = area.height - goalRows - Math.min(deviceRows, LEAST_DEVICE_ROWS);
  // The map takes what the devices can spare, and has boxes if there is room for those too.
  const boxedMapRows = needs.map.height + 2 * needs.cpus + 2;
  const mapRows =
    needs.links === 0 || needs.map.width + 3 > left.width || needs.map.height + 2 > spare
      ? 0
      : boxedMapRows + deviceRows + goalRows <= area.height
        ? boxedMapRows
        : needs.map.height + 2;
  const unused = area.height - deviceRows - mapRows;
  const chartRows = needs.links > 0 && unused >= 3 ? Math.min(unused, needs.links + 2) : 0;
  const loadRows = needs.drilling ? Math.max(goalRows, unused) : chartRows;
  const [upper, load] = stack(left, 'box', area.height - loadRows);
  const [devices, map] = stack(upper ?? left, 'box', area.height - loadRows - mapRows);
  const usual = Math.floor(area.height / 2);
  const wanted =
    needs.focus === 'output'
      ? area.height
      : needs.focus === 'traffic'
        ? 0
        : Math.max(usual, needs.outputRows + 2);
  const [traffic, output] = stack(right, 'box', area.height - clamp(wanted, 3, area.height - 3));
  return { devices, map, [needs.drilling ? 'goals' : 'load']: load, traffic, output };
}

/** With little room, the pane that has the focus takes all of it. */
function stacked(area: Rect, needs: Needs, third: number): Partial<Layout> {
  const { focus, outputRows, drilling } = needs;
  if (drilling) {
    const [goals, rest] = stack(area, 'none', 1);
    return { goals, ...stacked(rest ?? area, { ...needs, drilling: false }, third) };
  }
  if (focus !== 'entry') return { [focus]: { ...area, edge: 'rule' } };
  const deviceRows = area.height - 2 >= third ? 2 : 1;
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
    return { ...bars, panels: [], [needs.focus]: { x: 0, y: 1, width, height: height - 2, edge: 'box' } };
  }
  const { bottom: top, ...cpus } = placeCpus(width, height, needs);
  const area = { x: 0, y: top, width, height: height - 1 - top };
  return {
    ...bars,
    ...cpus,
    ...(width >= 2 * PANEL_WIDTH && area.height >= BOXED_ROWS
      ? boxed(area, needs)
      : stacked(area, needs, Math.ceil(height / 3))),
  };
}
