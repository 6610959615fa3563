// The map of a site. Each CPU has a row, with what is wrong with it straight after its name.
//
//   BOSS  [CAUSE] its LKT is down               ┌─ ANT01          ┌─┬ ANT01
//    ├━━━━━━━━ MONTY  1 node trapped in BOSS    │   │             │ ├ ANT02
//    └─ 19/s ─ CORA                             │  ANT02          └─┴ ANT03
//                                               │   │
//   A hub has branches. A chain or a ring is    └─ ANT03          Where rows are short, a
//   one column.                                                   rail joins its CPUs.
import { ASCII } from '../../../base/ascii.js';
import { wrap } from '../../../base/layout.js';
import type { Role } from '../../../formats/theme.js';
import { endsOf } from '../../../hardware/cable.js';
import { troublesAt } from '../../../recovery/outages.js';
import type { Site } from '../../../site/site.js';
import type { Seat } from '../../seat/seat.js';
import type { SeenTrouble } from '../../secrecy/sight.js';
import { ailmentInks } from '../ailments.js';
import { Canvas, LEFT, type MapSpan, RIGHT, type Thing, UP } from './canvas.js';
import { type CableFacts, cableFacts, type CpuFacts, cpuFacts, type HasSent } from './facts.js';
import { type Branch, shapeOf } from './shape.js';

export interface SiteMap {
  lines: MapSpan[][];
  /** Each CPU and link, from top to bottom, with its row. */
  things: { thing: Thing; row: number }[];
}

export interface MapRoom {
  width: number;
  /** The map gives cables rows of their own if that fits in this height. It may be taller all the same. */
  height: number;
}

/** A branch has room for "UNPLUGGED". Deep trees shorten theirs, as far as a joint and one dash. */
const FULL_BRANCH = 12;
const SHORTEST_BRANCH = 4;
/** Room for "1 node trapped in CORBIN", which branches give way to. */
const ROOM_FOR_WORDS = 24;
/** The devices stand this far to the right of the names, which is clear of a cause with its badge. */
const DEVICES_OFFSET = 34;
/** The columns to the left of the names in which a ring is closed. Beside a rail it takes one fewer. */
const RING_MARGIN = 3;

function lineRole({ trouble }: CableFacts): Role {
  return trouble ? 'error' : 'dim';
}

/** Whether its label is a warning in place of its load: it is unplugged, hung, or where the trouble began. */
function isBroken({ label }: CableFacts): boolean {
  return label.role !== 'text';
}

function depthOf({ sides, below, stubs }: Branch): number {
  return Math.max(
    stubs.length > 0 ? 1 : 0,
    below ? depthOf(below) : 0,
    ...sides.map((side) => 1 + depthOf(side)),
  );
}

function hasRing(branch: Branch | undefined): boolean {
  return branch !== undefined && (branch.ring !== undefined || hasRing(branch.below));
}

class MapMaker {
  readonly canvas: Canvas;
  readonly things: SiteMap['things'] = [];
  /** Where each CPU's name begins. */
  private readonly places: { cpu: number; x: number; y: number }[] = [];
  private readonly footnotes: { cable: CableFacts; thing: Thing }[] = [];
  private readonly branchWidth: number;
  private y = 0;

  /**
   * With `spaced`, each cable that runs straight down has a row of its own. With `airy`, a row also parts the branches.
   */
  constructor(
    private readonly cpus: CpuFacts[],
    private readonly cables: CableFacts[],
    width: number,
    private readonly spaced: boolean,
    private readonly airy: boolean,
  ) {
    const trees = shapeOf(
      cpus.length,
      cables.map(({ ends }) => ends),
    );
    const margin = trees.some(hasRing) ? RING_MARGIN - Number(!spaced) : 0;
    const spare = width - margin - Math.max(...cpus.map(({ name }) => name.length)) - ROOM_FOR_WORDS;
    const fitting = Math.floor(spare / Math.max(1, ...trees.map(depthOf)));
    this.branchWidth = Math.max(SHORTEST_BRANCH, Math.min(FULL_BRANCH, fitting));
    this.canvas = new Canvas(width);
    for (const tree of trees) this.addColumn(tree, margin);
    this.addWords();
  }

  /** A CPU, and all that go on straight below it. `left` is the column's first cell. */
  private addColumn(top: Branch, left: number): void {
    const { canvas } = this;
    const railed = !this.spaced && top.below !== undefined;
    const x = railed ? left + 2 : left;
    let ring: (NonNullable<Branch['ring']> & { y: number }) | undefined;
    for (let branch: Branch | undefined = top; branch; branch = branch.below) {
      const { cpu, below }: Branch = branch;
      const y = this.y++;
      if (railed) canvas.join(left, y, RIGHT | (branch === top && top.cable !== undefined ? LEFT : 0), 'dim');
      const { name } = this.cpus[cpu];
      const thing = { cpu };
      canvas.write(x, y, { text: name, role: 'title' }, thing);
      this.things.push({ thing, row: y });
      this.places.push({ cpu, x, y });
      const closed = ring?.to === cpu ? ring : undefined;
      if (closed) this.closeRing(closed.cable, closed.y, y, railed ? left : left - 2);
      ring = closed ? undefined : (ring ?? (branch.ring && { ...branch.ring, y }));
      this.addBranches(branch, x + 1, y);
      if (below?.cable !== undefined) this.addDrop(below.cable, cpu, railed ? left : x + 1, y, railed);
    }
  }

  private addBranches({ cpu, sides, stubs }: Branch, trunk: number, top: number): void {
    for (const { cable, to } of stubs) {
      const end = this.addBranch(cable, cpu, trunk, top);
      this.canvas.write(end, this.y++, { text: `to ${this.cpus[to].name}`, role: 'dim' });
    }
    for (const side of sides) this.addColumn(side, this.addBranch(side.cable ?? 0, cpu, trunk, top));
  }

  /** A cable down the trunk and then to the right, on the next row. Returns the column after it. */
  private addBranch(index: number, from: number, trunk: number, top: number): number {
    const { canvas } = this;
    const cable = this.cables[index];
    const { trouble, sending, ends, label } = cable;
    const thing = { link: cable.name };
    const length = this.branchWidth - 3;
    const fits = label.text.length <= length;
    // A broken cable must say so. If it is too short for the word, that takes a row above it.
    if (!fits && isBroken(cable)) canvas.write(trunk + 2, this.y++, label, thing);
    else if (this.airy) this.y++;
    const { y } = this;
    canvas.join(trunk, top + 1, UP, 'dim');
    canvas.down(trunk, top + 1, y, 'dim');
    canvas.join(trunk, y, RIGHT, 'dim', thing);
    const dash = trouble === 'pulled' ? '╌' : trouble ? '━' : '─';
    canvas.write(trunk + 1, y, { text: dash.repeat(length), role: lineRole(cable) }, thing);
    const near = ends.indexOf(from);
    if (sending[1 - near]) canvas.write(trunk + 1, y, { text: '◄', role: 'lamp' }, thing);
    if (sending[near]) canvas.write(trunk + length, y, { text: '►', role: 'lamp' }, thing);
    const text = label.text && label.text.length + 4 <= length ? ` ${label.text} ` : label.text;
    if (fits) canvas.write(trunk + 1 + ((length - text.length) >> 1), y, { ...label, text }, thing);
    this.things.push({ thing, row: y });
    return trunk + length + 2;
  }

  /** A cable straight down, from the CPU on row `top` to the one that comes next. */
  private addDrop(index: number, from: number, x: number, top: number, railed: boolean): void {
    const { canvas } = this;
    const cable = this.cables[index];
    const { trouble, sending, ends, label } = cable;
    const thing = { link: cable.name };
    const hasRow = !railed || isBroken(cable);
    const y = hasRow ? this.y++ : this.y;
    if (railed) canvas.down(x, top, this.y, lineRole(cable), thing);
    else canvas.down(x, top + 1, y, 'dim');
    this.things.push({ thing, row: y });
    if (!hasRow) return;
    const near = ends.indexOf(from);
    const arrow = !trouble && (sending[near] ? '↓' : sending[1 - near] && '↑');
    const line = trouble === 'pulled' ? '╎' : trouble ? '┃' : '│';
    canvas.write(x, y, arrow ? { text: arrow, role: 'lamp' } : { text: line, role: lineRole(cable) }, thing);
    canvas.write(x + 2, y, label, thing);
  }

  /** The cable down the margin. If it is broken, a row below the ring says so. */
  private closeRing(index: number, top: number, bottom: number, right: number): void {
    const { canvas } = this;
    const cable = this.cables[index];
    const thing = { link: cable.name };
    canvas.down(0, top, bottom, lineRole(cable), thing);
    for (const y of [top, bottom]) canvas.across(y, 0, right, lineRole(cable), thing);
    this.things.push({ thing, row: bottom });
    if (isBroken(cable)) this.footnotes.push({ cable, thing });
  }

  /** What is wrong with each CPU, then its devices where there is room, and then the rings' footnotes. */
  private addWords(): void {
    const { canvas, cpus, places } = this;
    const endOfName = ({ cpu, x }: (typeof places)[number]): number => x + cpus[cpu].name.length;
    const devicesX = Math.max(...places.map(endOfName)) + DEVICES_OFFSET;
    const listsDevices = devicesX + Math.max(...cpus.map(({ devices }) => devices.length)) <= canvas.width;
    for (const { cpu, x, y } of places) {
      const { ailment, holding, devices } = cpus[cpu];
      const thing = this.things.find((each) => 'cpu' in each.thing && each.thing.cpu === cpu)?.thing;
      const from = Math.max(...places.filter((each) => each.x === x).map(endOfName)) + 2;
      const room = (listsDevices && devices ? devicesX - 2 : canvas.width) - from;
      const inks = ailment
        ? ailmentInks(ailment, room)
        : holding.length <= room
          ? [{ text: holding, role: 'dim' as const }]
          : [];
      inks.reduce((column, ink) => canvas.write(column, y, ink, thing), from);
      if (listsDevices) canvas.write(devicesX, y, { text: devices, role: 'dim' }, thing);
    }
    for (const { cable, thing } of this.footnotes) {
      const end = canvas.write(0, this.y, { text: `cable ${cable.name} `, role: 'text' }, thing);
      canvas.write(end, this.y++, cable.label, thing);
    }
  }
}

export function mapOf(
  seat: Seat,
  troubles: readonly SeenTrouble[],
  room: MapRoom,
  hasSent?: HasSent,
): SiteMap {
  const cpus = cpuFacts(seat.session.site, troubles);
  const cables = cableFacts(seat, troubles, hasSent);
  const { least, spaced } = mapHeights(seat.session.site);
  const { canvas, things } = new MapMaker(
    cpus,
    cables,
    room.width,
    spaced <= room.height,
    2 * least <= room.height,
  );
  return { lines: canvas.lines, things };
}

/** The rows that a sound site's map takes, with and without rows for the cables that run straight down. */
export function mapHeights({ quickState: state }: Site): { spaced: number; least: number } {
  const ends = state.cables.map((cable) => endsOf(state, cable).map(([{ index }]) => index));
  const all = (branch: Branch): Branch[] => [
    branch,
    ...[...branch.sides, ...(branch.below ? [branch.below] : [])].flatMap(all),
  ];
  const branches = shapeOf(state.cpus.length, ends).flatMap(all);
  const least = branches.reduce((rows, { stubs }) => rows + 1 + stubs.length, 0);
  return { least, spaced: least + branches.filter(({ below }) => below).length };
}

/** It explains no mark that this seat cannot be shown. */
export function mapLegend({ sight }: Seat): string {
  const cause = sight.seesCauses ? '[CAUSE] is where the trouble began. ' : '';
  return `${cause}A red or heavy cable is hung, or has a trapped node. 19/s is its load, and an arrow shows who is sending.`;
}

/** Text has no bottom edge, so its cables always have their rows. */
const TEXT_ROOM = { width: 80, height: Infinity };

export function mapInText(seat: Seat): string[] {
  const { lines } = mapOf(seat, seat.sight.troubles(troublesAt(seat.session.site)), TEXT_ROOM);
  return [
    ...lines.map((line) => line.map(({ text }) => text).join('')),
    ...wrap(mapLegend(seat), TEXT_ROOM.width),
  ].map((line) => line.replace(/[^ -~]/g, (sign) => ASCII[sign] ?? '?').trimEnd());
}
