// The map of a site. Each CPU has a row, or a box if there is room, and its cables run down from it and then across.
//
//      BOSS ● LP TY                      M is the master's end, and an arrow shows who is sending.
//   ┌──┤                               A cable that closes a ring runs down a lane at the left.
//   │  ├M━━ TRAP ━━━ MONTY ●
//   │  └M─◄─ 19/s ── CORA ●
//   └────────────────┘
import { ASCII } from '../../../base/ascii.js';
import { wrap } from '../../../base/layout.js';
import type { Role } from '../../../formats/theme.js';
import { endsOf } from '../../../hardware/cable.js';
import { troublesAt } from '../../../recovery/report.js';
import type { Site } from '../../../site/site.js';
import type { Seat } from '../../seat/seat.js';
import type { SeenTrouble } from '../../secrecy/sight.js';
import { Canvas, type MapSpan, RIGHT, type Thing, UP } from './canvas.js';
import { type Activity, type CableFacts, cableFacts, type CpuFacts, cpuFacts, type Ink } from './facts.js';
import { type Branch, type Shape, shapeOf } from './shape.js';

export interface SiteMap {
  lines: MapSpan[][];
  /** Each CPU and link, from top to bottom, with its row. */
  things: { thing: Thing; row: number }[];
}

export interface MapRoom {
  width: number;
  /** It has boxes if they fit in this. It may be taller all the same. */
  height: number;
}

const MOST_LANES = 6;
const LONGEST_CABLE = 22;
const SHORTEST_CABLE = 4;
/** Room for both ends' marks and the longest label. */
const LABELLED_CABLE = 12;
const BOX_ROWS = 3;

function widthOfInk(inks: readonly Ink[]): number {
  return inks.reduce((sum, { text }) => sum + text.length + 1, 0);
}

class MapMaker {
  readonly canvas: Canvas;
  readonly things: SiteMap['things'] = [];
  private readonly shape: Shape;
  private readonly lanes: number[];
  private readonly boxed: boolean;
  private readonly step: number;
  /** By CPU: the column that its cables run down, and the row that they start from. */
  private readonly trunks: { x: number; y: number }[] = [];
  private readonly laneTops = new Map<number, number>();
  private readonly captions: { y: number; cable: CableFacts; labelled: boolean; thing: Thing }[] = [];
  private y = 0;

  constructor(
    private readonly cpus: CpuFacts[],
    private readonly cables: CableFacts[],
    { width, height }: MapRoom,
  ) {
    const { branches, extras } = (this.shape = shapeOf(
      cpus.length,
      cables.map(({ ends }) => ends),
    ));
    this.canvas = new Canvas(width);
    this.lanes = extras.slice(0, MOST_LANES);
    const depth = Math.max(...branches.map((branch) => branch.depth));
    const spare =
      width -
      this.lanes.length -
      Math.max(...cpus.map(({ name }) => name.text.length)) -
      (width < 60 ? 16 : 30);
    this.step = Math.max(SHORTEST_CABLE, Math.min(LONGEST_CABLE, Math.floor(spare / Math.max(1, depth))));
    this.boxed = BOX_ROWS * cpus.length + extras.length + this.lanes.length <= height;
    for (const branch of branches) this.addBranch(branch);
    this.addCaptions();
  }

  private addBranch({ cpu, depth, parent }: Branch): void {
    const x = (this.lanes.length > 0 ? this.lanes.length + 2 : 0) + depth * this.step;
    const row = this.y + (this.boxed ? 1 : 0);
    if (parent) this.addCable(parent.cable, parent.cpu, row, x - 1);
    this.addCpu(cpu, x, row, parent !== undefined);
    for (const cable of this.shape.extras)
      if (this.cables[cable].ends.includes(cpu)) this.addExtra(cable, cpu);
  }

  private addCpu(cpu: number, x: number, row: number, hangs: boolean): void {
    const { canvas, boxed } = this;
    const { name, lamp, details } = this.cpus[cpu];
    const thing = { cpu };
    const left = boxed || hangs ? x + 1 : x;
    const heading = boxed ? [] : [name, lamp];
    const shown = [...heading];
    const room = canvas.width - left - (boxed ? 3 : 0) - (hangs && this.step < LABELLED_CABLE ? 7 : 0);
    for (const [at, detail] of details.entries()) {
      const more = { text: `+${details.length - at}`, role: 'dim' as const };
      const fits = widthOfInk([...shown, detail, ...(at < details.length - 1 ? [more] : [])]) - 1 <= room;
      shown.push(fits ? detail : more);
      if (!fits) break;
    }
    if (boxed) {
      const right = Math.min(canvas.width - 1, x + 2 + Math.max(widthOfInk(shown), name.text.length + 4));
      const role = name.role === 'error' ? 'error' : 'border';
      for (const y of [row - 1, row + 1]) canvas.across(y, x, right, role, thing);
      for (const column of [x, right]) canvas.down(column, row - 1, row + 1, role, thing);
      if (hangs) canvas.write(x, row, { text: '┤', role }, thing);
      const end = canvas.write(x + 1, row - 1, { ...name, text: ` ${name.text} ` }, thing);
      canvas.write(end, row - 1, { ...lamp, text: `${lamp.text} ` }, thing);
    }
    shown.reduce((column, ink) => canvas.write(column, row, ink, thing) + 1, boxed ? x + 2 : left);
    this.things.push({ thing, row });
    this.trunks[cpu] = { x: boxed || hangs ? x + 1 : x, y: row + (boxed ? 1 : 0) };
    this.y = this.trunks[cpu].y + 1;
  }

  /** Draws the trunk of a CPU down to a row, and returns its column. */
  private trunkTo(cpu: number, y: number, role: Role, thing: Thing): number {
    const { x, y: top } = this.trunks[cpu];
    this.canvas.down(x, this.boxed ? top : top + 1, y, role, thing);
    if (!this.boxed) this.canvas.join(x, top + 1, UP, role, thing);
    return x;
  }

  /** From the trunk of the CPU at one end, rightwards to a column. */
  private addCable(index: number, from: number, y: number, to: number): Thing {
    const { canvas } = this;
    const cable = this.cables[index];
    const { line, label, masters, sending } = cable;
    const thing = { link: cable.name };
    const near = cable.ends.indexOf(from);
    const x = this.trunkTo(from, y, line.role, thing);
    canvas.join(x, y, RIGHT, line.role, thing);

    const cells = Array.from({ length: to - x }, () => line.text);
    const labelled = cells.length >= LABELLED_CABLE - 2;
    if (labelled && label) cells.splice((cells.length - label.length) >> 1, label.length, ...label);
    const inset = cells.length >= 4 ? 1 : 0;
    if (sending[1 - near]) cells[inset] = '◄';
    if (sending[near]) cells[cells.length - 1 - inset] = '►';
    if (masters[near]) cells[0] = 'M';
    if (masters[1 - near]) cells[cells.length - 1] = 'M';
    canvas.write(x + 1, y, { text: cells.join(''), role: line.role }, thing);
    this.things.push({ thing, row: y });
    this.captions.push({ y, cable, labelled, thing });
    return thing;
  }

  /** One end of a cable that is no part of the tree. With no lane left for it, it is drawn once, and names its far end. */
  private addExtra(index: number, cpu: number): void {
    const { canvas } = this;
    const cable = this.cables[index];
    const near = cable.ends.indexOf(cpu);
    const lane = this.lanes.indexOf(index);
    if (lane < 0 && near > 0) return;
    const y = this.y++;
    if (lane < 0) {
      const end = this.trunks[cpu].x + Math.min(this.step, LABELLED_CABLE);
      const thing = this.addCable(index, cpu, y, end);
      return void canvas.write(
        end + 1,
        y,
        { text: ` to ${this.cpus[cable.ends[1]].name.text}`, role: 'dim' },
        thing,
      );
    }
    const { role } = cable.line;
    const thing = { link: cable.name };
    const x = this.trunkTo(cpu, y, role, thing);
    canvas.across(y, lane, x, role, thing);
    if (cable.masters[near]) canvas.write(x - 1, y, { text: 'M', role }, thing);
    if (cable.sending[near]) canvas.write(x - 2, y, { text: '◄', role }, thing);
    const top = this.laneTops.get(index);
    if (top !== undefined) return canvas.down(lane, top, y, role, thing);
    this.laneTops.set(index, y);
    this.things.push({ thing, row: y });
    this.captions.push({ y, cable, labelled: false, thing });
  }

  /** At the right: what would not fit on a cable, and its name if there is room. */
  private addCaptions(): void {
    const { canvas, captions } = this;
    const column = Math.max(0, ...captions.map(({ y }) => canvas.endOf(y))) + 2;
    const widest = Math.max(
      0,
      ...captions.map(({ cable, labelled }) => cable.name.length + (labelled ? 0 : 7)),
    );
    const named = column + widest <= canvas.width;
    for (const { y, cable, labelled, thing } of captions) {
      const x = named ? canvas.write(column, y, { text: cable.name, role: 'dim' }, thing) : canvas.endOf(y);
      if (!labelled && cable.label)
        canvas.write(x + 1, y, { text: cable.label, role: cable.line.role }, thing);
    }
  }
}

export function mapOf(
  { session: { site }, sight }: Seat,
  troubles: readonly SeenTrouble[],
  activity: Activity,
  room: MapRoom,
): SiteMap {
  const state = site.quickState;
  const { canvas, things } = new MapMaker(
    cpuFacts(state, troubles),
    cableFacts(state, troubles, activity, sight),
    room,
  );
  return { lines: canvas.lines, things };
}

export const MAP_KEY = "M master end   ► sending   ■ another CPU's node   x trapped   ! offline";

const TEXT_ROOM = { width: 80, height: 24 };

export function mapInText(seat: Seat): string[] {
  const { lines } = mapOf(seat, seat.sight.troubles(troublesAt(seat.session.site)), seat.session, TEXT_ROOM);
  return [
    ...lines.map((line) => line.map(({ text }) => text).join('')),
    ...wrap(MAP_KEY, TEXT_ROOM.width),
  ].map((line) => line.replace(/[^ -~]/g, (sign) => ASCII[sign] ?? '?').trimEnd());
}

/** The least room in which nothing is cut off. */
export function leastMapRoom({ quickState: state }: Site): MapRoom {
  const { branches, extras } = shapeOf(
    state.cpus.length,
    state.cables.map((cable) => endsOf(state, cable).map(([{ index }]) => index)),
  );
  const lanes = Math.min(extras.length, MOST_LANES);
  const widths = branches.map(({ cpu, depth }) => depth * SHORTEST_CABLE + state.cpus[cpu].name.length);
  return {
    width: lanes + Math.max(...widths) + LABELLED_CABLE,
    height: state.cpus.length + extras.length + lanes,
  };
}
