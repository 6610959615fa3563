// Where everything goes on a screen of a given size. Sizes follow from the screen, the site and the operator's focus,
// and never from what has been said or has gone wrong, so nothing jumps.
import { clamp, type Pane, type Rect } from './text.js';
import type { Focus } from './ui.js';

export const MIN_WIDTH = 80;
export const MIN_HEIGHT = 24;
/** A panel's lamps and links side by side, which lets two panels share 120 columns. */
export const PANEL_WIDTH = 60;
export const PANEL_HEIGHT = 9;
/** With rows of their own for the instruction and the registers. */
export const TALL_PANEL_HEIGHT = 12;
/** More strips than this would be a list that nobody reads. The map page has them all. */
const MOST_STRIP_ROWS = 5;
/** A box with four devices. It scrolls for the rest. */
const LEAST_DEVICE_ROWS = 6;
/** Room for the map's "└─ 19/s ─ MONTY  1 node trapped in BOSS". The output then still has room for a line of core. */
const LEFT_WIDTH = 46;
/** A box with five rows. Goals that have been met scroll out of it. */
const GOAL_ROWS = 7;
/** A box for the current step, a few lines of instruction, and the steps on either side of it. */
const CHECKLIST_ROWS = 16;
/** A rule, the current step, and two rows of its instruction. */
const SHORT_CHECKLIST_ROWS = 4;
/** Two rules, a line of the log, and a command with its reply. With less, the output has it all. */
const LEAST_FOR_LOG_AND_OUTPUT = 6;

export type Place = Rect & { edge: Pane['edge'] };

export interface Layout {
  status: Rect;
  footer: Rect;
  /** The CPUs that have whole panels. */
  panels: (Rect & { cpu: number })[];
  /** For the other CPUs, each in a strip of one row, where there is no map to show them. */
  strips?: Rect;
  map?: Place;
  devices?: Place;
  goals?: Place;
  checklist?: Place;
  traffic?: Place;
  output?: Place;
}

export interface Needs {
  cpus: number;
  selected: number;
  /** Those in trouble, the causes first. */
  ailing: number[];
  /** Those that had panels in the last frame, unless the CPUs in trouble have changed since. */
  shown: number[];
  /** The fewest rows that the map can have. A site with no link has no map. */
  map?: number;
  devices: number;
  drilling: boolean;
  /** A checklist is open. */
  following: boolean;
  focus: Focus;
  zoomed: boolean;
  /** The operator has asked to read a long reply. */
  reading: boolean;
}

export function stripsAcross(width: number): number {
  return Math.max(1, Math.floor(width / PANEL_WIDTH));
}

function isWide(width: number): boolean {
  return width >= 2 * PANEL_WIDTH;
}

/** The rows that the left column needs if it is to have the map. */
function rowsWithMap({ map, devices, drilling, following }: Needs): number {
  return map
    ? map +
        2 +
        Math.min(Math.max(1, devices) + 2, LEAST_DEVICE_ROWS) +
        (drilling ? GOAL_ROWS : 0) +
        (following ? CHECKLIST_ROWS : 0)
    : Infinity;
}

/**
 * How many panels there are across and down, and how many rows of strips. The log and the output keep a third of the
 * height.
 */
function panelGrid(
  width: number,
  height: number,
  needs: Needs,
): { across: number; down: number; panelHeight: number; stripRows: number } {
  const { cpus } = needs;
  // Four panels are better as a square than as three and one.
  const across = clamp(Math.floor(width / PANEL_WIDTH), 1, cpus === 4 && width < 4 * PANEL_WIDTH ? 2 : cpus);
  // A narrow screen also keeps a row for the devices and one for a drill's goals.
  const room = height - 2 - Math.ceil(height / 3) - (isWide(width) ? 0 : 2);
  const all = Math.ceil(cpus / across);
  if (all * TALL_PANEL_HEIGHT <= height / 2)
    return { across, down: all, panelHeight: TALL_PANEL_HEIGHT, stripRows: 0 };
  const short = { across, panelHeight: PANEL_HEIGHT };
  if (all * PANEL_HEIGHT <= room) return { ...short, down: all, stripRows: 0 };
  const aboveMap = isWide(width)
    ? Math.floor(Math.min(room, height - 2 - rowsWithMap(needs)) / PANEL_HEIGHT)
    : 0;
  if (aboveMap > 0) return { ...short, down: aboveMap, stripRows: 0 };
  const stripsFor = (down: number): number =>
    Math.min(MOST_STRIP_ROWS, Math.ceil((cpus - across * down) / stripsAcross(width)));
  let down = 1;
  while ((down + 1) * PANEL_HEIGHT + stripsFor(down + 1) <= room) down++;
  return { ...short, down, stripRows: clamp(room - down * PANEL_HEIGHT, 1, Math.max(1, stripsFor(down))) };
}

/**
 * Where there are fewer panels than CPUs, they go to the selected one, then to those in trouble, then to its
 * neighbours.
 */
function cpusWithPanels({ cpus, selected, ailing, shown }: Needs, count: number): number[] {
  // To select a panel that is on view must not move it from under the mouse.
  if (shown.length === count && shown.includes(selected) && shown.every((cpu) => cpu < cpus)) return shown;
  const group = selected - (selected % count);
  const neighbours = Array.from({ length: cpus }, (_, at) => (group + at) % cpus);
  return [...new Set([selected, ...ailing, ...neighbours])].slice(0, count).sort((a, b) => a - b);
}

/**
 * Cuts an area into places of these heights, from the top. The one whose height is `rest` takes what the others leave.
 */
function stack(area: Rect, ...parts: [rows: number | 'rest', edge: Pane['edge']][]): (Place | undefined)[] {
  const rest = parts.reduce((left, [rows]) => (rows === 'rest' ? left : left - rows), area.height);
  let { y } = area;
  return parts.map(([rows, edge]) => {
    const height = rows === 'rest' ? rest : rows;
    y += height;
    return height > 0 ? { ...area, y: y - height, height, edge } : undefined;
  });
}

/**
 * A drill's goals, the checklist, the devices and the map. Beside a checklist, the goals and the devices may shrink to
 * a line.
 */
function leftColumn(left: Rect, needs: Needs): Partial<Layout> {
  const { focus, drilling, following, map: mapNeeds } = needs;
  const goalRows = drilling ? Math.min(GOAL_ROWS, left.height - 3) : 0;
  const checklistRows = following ? CHECKLIST_ROWS : 0;
  if (following && left.height < goalRows + checklistRows + LEAST_DEVICE_ROWS) {
    const inDevices = focus === 'devices';
    const [goals, checklist, devices] = stack(
      left,
      [Number(drilling), 'none'],
      inDevices ? [SHORT_CHECKLIST_ROWS, 'rule'] : ['rest', 'box'],
      inDevices ? ['rest', 'box'] : [1, 'none'],
    );
    return { goals, checklist, devices };
  }
  const besideDevices = left.height - goalRows - checklistRows - Math.max(1, needs.devices) - 2;
  const mapRows = mapNeeds && rowsWithMap(needs) <= left.height ? Math.max(mapNeeds + 2, besideDevices) : 0;
  const [goals, checklist, devices, map] = stack(
    left,
    [goalRows, 'box'],
    [checklistRows, 'box'],
    ['rest', 'box'],
    [mapRows, 'box'],
  );
  return { goals, checklist, devices, map };
}

/**
 * The rows of the column that go to the output and not to the log. Whichever of them has the focus leaves the other a
 * single line in its box. A long reply that is being read takes the whole column.
 */
function rowsForOutput({ height }: Rect, { focus, reading }: Needs): number {
  if (focus === 'traffic') return 3;
  if (reading) return height;
  return focus === 'output' ? height - 3 : height >> 1;
}

/** A wide screen has `leftColumn` at the left, and the log above the output at the right. */
function twoColumns(area: Rect, needs: Needs): Partial<Layout> {
  const left = { ...area, width: Math.max(LEFT_WIDTH, Math.floor(area.width / 3)) };
  const right = { ...area, x: left.width, width: area.width - left.width };
  const [traffic, output] = stack(right, ['rest', 'box'], [rowsForOutput(area, needs), 'box']);
  return { ...leftColumn(left, needs), traffic, output };
}

/** With little room, the pane that the operator has turned to takes all of it. */
function oneColumn(area: Rect, { focus, reading, drilling, following }: Needs): Partial<Layout> {
  const goalRows = Number(drilling);
  if (focus !== 'entry' || reading) {
    const [goals, only] = stack(area, [goalRows, 'none'], ['rest', 'rule']);
    return { goals, [focus === 'entry' ? 'output' : focus]: only };
  }
  const checklistRows = following ? SHORT_CHECKLIST_ROWS : 0;
  const rest = area.height - goalRows - checklistRows - 1;
  const outputRows = following && rest < LEAST_FOR_LOG_AND_OUTPUT ? rest : Math.ceil(rest / 2);
  const [devices, goals, checklist, traffic, output] = stack(
    area,
    [1, 'none'],
    [goalRows, 'none'],
    [checklistRows, 'rule'],
    ['rest', 'rule'],
    [outputRows, 'rule'],
  );
  return { goals, checklist, devices, traffic, output };
}

export function layOut(width: number, height: number, needs: Needs): Layout {
  const bars = {
    status: { x: 0, y: 0, width, height: 1 },
    footer: { x: 0, y: height - 1, width, height: 1 },
  };
  if (needs.zoomed && (needs.focus === 'traffic' || needs.focus === 'output'))
    return { ...bars, panels: [], [needs.focus]: { x: 0, y: 1, width, height: height - 2, edge: 'box' } };
  const { across, down, panelHeight, stripRows: wantedStrips } = panelGrid(width, height, needs);
  const stripRows = needs.reading ? 0 : wantedStrips;
  const edge = (column: number): number => Math.floor((column * width) / across);
  const panels = cpusWithPanels(needs, across * down).map((cpu, at) => {
    const column = at % across;
    return {
      cpu,
      x: edge(column),
      y: 1 + Math.floor(at / across) * panelHeight,
      width: edge(column + 1) - edge(column),
      height: panelHeight,
    };
  });
  const top = 1 + down * panelHeight;
  const [strips, area] = stack(
    { x: 0, y: top, width, height: height - 1 - top },
    [stripRows, 'none'],
    ['rest', 'none'],
  );
  return { ...bars, panels, strips, ...(area && (isWide(width) ? twoColumns : oneColumn)(area, needs)) };
}
