// Which rows of the traffic log are on view, and where its cursor is. Only those rows are ever decoded.
import { firstFrom } from '../base/sorted.js';
import { SECOND } from '../base/time.js';
import { stepsOf } from '../operator/traffic/decode.js';
import type { Entry, Fold } from '../operator/traffic/entry.js';
import { filtered } from '../operator/traffic/filtered.js';
import { isFolded, lastOf, lineAt } from '../operator/traffic/folds.js';
import { neverEndsAs } from '../operator/traffic/summary.js';
import type { App } from './app.js';
import { clamp } from './text.js';

/** A running program's transaction is not listed until it has ended or lasted this long, or it would only flicker. */
const FLEETING_NS = SECOND;
/**
 * Programs' unfinished transactions may take one row in so many, which leaves most of the pane to what has happened.
 */
const ROWS_PER_UNFINISHED = 3;
/** The observing site's two correlators send together. The steps of more than two would not fit even a tall pane. */
const MOST_SELF_OPENED = 2;

export interface Row {
  line: Fold;
  /** Set on the row of one member of an open fold. That row stands at the member's own time, among the other lines. */
  member?: Entry;
  /** 0 is the entry's own row; its steps count from 1. */
  step: number;
}

interface Seeking {
  test?: (entry: Entry) => boolean;
  /** Goes on past either end of the log. */
  round?: boolean;
  /** The entry under the cursor is tried first. */
  fromCursor?: boolean;
}

function toggled(ids: number[], id: number): number[] {
  return ids.includes(id) ? ids.filter((each) => each !== id) : [...ids, id];
}

function memberAt({ members }: Fold, id: number): number {
  return firstFrom(members, (entry) => entry.id, id);
}

/** Rows are in the order of this number. A fold's first member comes just after the fold's own row. */
function placeOf({ line, member }: Row): number {
  return member ? member.id + 0.5 : line.id;
}

/** Whether the row stands for several entries. */
export function isFoldRow({ line, member }: Row): boolean {
  return !member && isFolded(line);
}

/** The entry that a row shows. For a fold's own row, that is its latest member. */
export function entryAt({ line, member }: Row): Entry {
  return member ?? lastOf(line);
}

export class TrafficView {
  private shown: readonly Fold[] | undefined;
  /** Programs' unfinished transactions that have no row just now, because they are too new or there is no room. */
  private readonly unlisted = new Set<Entry>();
  private readonly selfOpened: readonly Entry[] = [];
  /** How many unfinished transactions are left out for want of room. */
  readonly crowdedOut: number = 0;

  constructor(private readonly app: App) {
    const { traffic, pacer, site, troubles } = app;
    const { cursor, filter } = app.ui.traffic;
    const isSlow = pacer.isWatchedClosely;
    if (traffic.unfinished.size === 0) return;
    const unfinished = [...traffic.unfinished].filter((each) => filter?.test(each) !== false);
    if (isSlow) {
      const open = unfinished.filter(({ state }) => state === 'open');
      this.selfOpened = open
        .filter(({ routine }) => !routine || open.length <= MOST_SELF_OPENED)
        .slice(-MOST_SELF_OPENED);
    }
    // Someone who is moving about in the log is shown all of it.
    if (cursor) return;
    const routine = unfinished.filter(
      (each) => each.routine && each.state !== 'broken' && !neverEndsAs(each, troubles),
    );
    const lasting =
      isSlow || !site.pending
        ? routine
        : routine.filter(({ events }) => site.nowNs - events[0].t >= FLEETING_NS);
    const room = Math.max(MOST_SELF_OPENED, Math.floor(app.rows.traffic / ROWS_PER_UNFINISHED));
    // Someone who is stepping wants the newest. Otherwise those that have waited longest tell most.
    const listed = isSlow ? lasting.slice(-room) : lasting.slice(0, room);
    for (const each of routine) if (!listed.includes(each)) this.unlisted.add(each);
    this.crowdedOut = lasting.length - listed.length;
  }

  get lines(): readonly Fold[] {
    const { filter } = this.app.ui.traffic;
    const { folds } = this.app.traffic;
    return (this.shown ??= filter ? filtered(folds, filter.test) : folds.lines);
  }

  /**
   * In slow motion or a pause, the newest transactions in progress open by themselves, though a program's do so only
   * while there are few. To toggle one of those closes it.
   */
  isOpen(row: Row): boolean {
    const { opened, unfolded } = this.app.ui.traffic;
    if (isFoldRow(row)) return unfolded.includes(row.line.id);
    const entry = entryAt(row);
    return entry.is === 'transaction' && opened.includes(entry.id) !== this.selfOpened.includes(entry);
  }

  private lastStep(row: Row): number {
    return !isFoldRow(row) && this.isOpen(row) ? stepsOf(entryAt(row)).length : 0;
  }

  private lineWithId(id: number): Fold | undefined {
    const line = this.lines.at(lineAt(this.lines, id));
    return line?.id === id ? line : undefined;
  }

  /** A filter that names a node makes lines of its own, which the entries do not know. */
  private lineOf({ fold }: Entry): Fold | undefined {
    return fold && (this.lineWithId(fold.id) ?? this.lines.find(({ members }) => members[0].fold === fold));
  }

  /** The nearest entry's or fold's row that stands before a place, or after it. */
  private beside(place: number, direction: -1 | 1): Row | undefined {
    const { lines } = this;
    const firstLine = direction > 0 ? lineAt(lines, Math.floor(place) + 1) : lineAt(lines, place) - 1;
    let nearest: Row | undefined;
    for (let at = firstLine; !nearest && at >= 0 && at < lines.length; at += direction)
      if (!this.unlisted.has(lines[at].members[0])) nearest = { line: lines[at], step: 0 };
    for (const id of this.app.ui.traffic.unfolded) {
      const line = this.lineWithId(id);
      if (!line || !isFolded(line)) continue;
      const at = direction > 0 ? memberAt(line, place) : memberAt(line, Math.floor(place)) - 1;
      if (at < 0 || at >= line.members.length) continue;
      const row = { line, member: line.members[at], step: 0 };
      if (!nearest || direction * (placeOf(row) - placeOf(nearest)) < 0) nearest = row;
    }
    return nearest;
  }

  private lastRowBefore(place: number): Row | undefined {
    const row = this.beside(place, -1);
    return row && { ...row, step: this.lastStep(row) };
  }

  /** The row under the cursor. While following, that is the last. If its entry has gone, it is the next. */
  get cursor(): Row | undefined {
    const { cursor } = this.app.ui.traffic;
    if (!cursor) return this.lastRowBefore(Infinity);
    const entry = this.app.traffic.find(cursor.id);
    const line = (cursor.onFold ? this.lineWithId(cursor.fold) : undefined) ?? (entry && this.lineOf(entry));
    if (!line) return this.beside(cursor.id, 1) ?? this.lastRowBefore(Infinity);
    const head = { line, step: 0 };
    const row = !cursor.onFold && isFolded(line) && this.isOpen(head) ? { ...head, member: entry } : head;
    return { ...row, step: Math.min(cursor.step, this.lastStep(row)) };
  }

  /** The entry under the cursor. On a fold, it is the member that was the latest when the cursor came to it. */
  get current(): Entry | undefined {
    const row = this.cursor;
    if (!row) return undefined;
    const { line, member } = row;
    return (
      member ?? line.members.at(memberAt(line, this.app.ui.traffic.cursor?.id ?? Infinity)) ?? lastOf(line)
    );
  }

  private above(row: Row): Row | undefined {
    return row.step > 0 ? { ...row, step: row.step - 1 } : this.lastRowBefore(placeOf(row));
  }

  private below(row: Row): Row | undefined {
    return row.step < this.lastStep(row) ? { ...row, step: row.step + 1 } : this.beside(placeOf(row), 1);
  }

  private walk(from: Row | undefined, rows: number): Row[] {
    const walked: Row[] = [];
    let row = from;
    while (row && walked.length < Math.abs(rows) && (row = rows < 0 ? this.above(row) : this.below(row)))
      walked.push(row);
    return walked;
  }

  /** Up to `height` rows, with the cursor's a third of the way down unless it is near an end of the log. */
  window(height: number, cursor = this.cursor): Row[] {
    if (!cursor || height < 1) return [];
    const below = this.walk(cursor, height - 1);
    const above = this.walk(
      cursor,
      -clamp(height - 1 - below.length, Math.floor((height - 1) / 3), height - 1),
    );
    return [...above.reverse(), cursor, ...below].slice(0, height);
  }

  moveTo(row: Row): void {
    const cursor = { id: entryAt(row).id, fold: row.line.id, onFold: isFoldRow(row), step: row.step };
    this.app.update((ui) => (ui.traffic.cursor = cursor));
  }

  moveToStart(): void {
    const line = this.lines.at(0);
    if (line) this.moveTo({ line, step: 0 });
  }

  /** Moves to an entry, opening its fold, and lifting a filter that would hide it. */
  show(entry: Entry): void {
    if (this.app.ui.traffic.filter?.test(entry) === false)
      this.app.update((ui) => (ui.traffic.filter = null));
    this.shown = undefined;
    const line = this.lineOf(entry);
    if (!line) return;
    this.app.update(({ traffic }) => {
      if (isFolded(line) && !traffic.unfolded.includes(line.id)) traffic.unfolded.push(line.id);
      traffic.cursor = { id: entry.id, fold: line.id, onFold: false, step: 0 };
    });
  }

  /** Returns whether the log has such an entry. */
  showLatest(test: (entry: Entry) => boolean): boolean {
    const entry = this.app.traffic.entries.findLast(test);
    if (entry) this.show(entry);
    return entry !== undefined;
  }

  /** Moves to the nearest earlier or later entry that passes the filter and the test. Returns whether it found one. */
  seek(direction: -1 | 1, { test, round, fromCursor }: Seeking = {}): boolean {
    const { entries } = this.app.traffic;
    const { filter, cursor } = this.app.ui.traffic;
    const { current } = this;
    const start = cursor && current ? entries.indexOf(current) : entries.length - 1;
    for (let tried = 0; tried < entries.length; tried++) {
      const at = start + direction * (fromCursor ? tried : tried + 1);
      if (!round && (at < 0 || at >= entries.length)) break;
      const entry = entries[(at + entries.length) % entries.length];
      if (filter?.test(entry) === false || test?.(entry) === false) continue;
      this.show(entry);
      return true;
    }
    return false;
  }

  /** Moving down from the last row follows the log again. */
  move(rows: number): void {
    const reached = this.walk(this.cursor, rows).at(-1);
    if (reached) this.moveTo(reached);
    else if (rows > 0) this.follow();
  }

  follow(): void {
    this.app.update((ui) => (ui.traffic.cursor = null));
  }

  /** Opens or closes a fold, or a transaction's steps. */
  toggle(): void {
    const { cursor } = this;
    if (!cursor) return;
    this.moveTo({ ...cursor, step: 0 });
    this.app.update(({ traffic }) => {
      if (isFoldRow(cursor)) traffic.unfolded = toggled(traffic.unfolded, cursor.line.id);
      else traffic.opened = toggled(traffic.opened, entryAt(cursor).id);
    });
  }

  /** Closes the fold that the cursor is in, from however deep. */
  fold(): void {
    const line = this.cursor?.line;
    if (!line || !isFolded(line) || !this.isOpen({ line, step: 0 })) return;
    this.moveTo({ line, step: 0 });
    this.toggle();
  }
}
