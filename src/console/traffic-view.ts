// Which rows of the traffic log are on view, and where its cursor is. Only those rows are ever decoded.
import { firstFrom } from '../base/sorted.js';
import { stepsOf } from '../operator/traffic/decode.js';
import type { Entry, Fold } from '../operator/traffic/entry.js';
import { filtered } from '../operator/traffic/filtered.js';
import { countOf, lineAt } from '../operator/traffic/folds.js';
import type { App } from './app.js';
import { clamp } from './text.js';

export interface Row {
  /** Which of the log's lines. */
  index: number;
  /** Within an open fold, which of its members. */
  member?: number;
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

function memberFrom({ members }: Fold, id: number): number {
  return Math.min(
    firstFrom(members, (entry) => entry.id, id),
    members.length - 1,
  );
}

export class TrafficView {
  constructor(private readonly app: App) {}

  private shown: readonly Fold[] | undefined;

  get lines(): readonly Fold[] {
    const { filter } = this.app.ui.traffic;
    const { folds } = this.app.traffic;
    return (this.shown ??= filter ? filtered(folds, filter.test) : folds.lines);
  }

  /** Whether the row stands for several entries. */
  isFold({ index, member }: Row): boolean {
    const fold = this.lines.at(index);
    return member === undefined && fold !== undefined && (countOf(fold) > 1 || fold.atLeast === true);
  }

  /** A fold shows its latest. */
  entryAt({ index, member }: Row): Entry {
    const { members } = this.lines[index];
    return members[member ?? members.length - 1];
  }

  /** In slow motion or a pause, the transaction in progress opens by itself. */
  isOpen(row: Row): boolean {
    const { paused, speed } = this.app.pacer;
    const { opened, unfolded } = this.app.ui.traffic;
    if (this.isFold(row)) return unfolded.includes(this.lines[row.index].id);
    const entry = this.entryAt(row);
    if (entry.is === 'note') return false;
    return opened.includes(entry.id) !== (entry.state === 'open' && (paused || speed < 1));
  }

  private lastStep(row: Row): number {
    return !this.isFold(row) && this.isOpen(row) ? stepsOf(this.entryAt(row)).length : 0;
  }

  private isUnfolded(index: number): boolean {
    return this.isFold({ index, step: 0 }) && this.isOpen({ index, step: 0 });
  }

  private lastRow(index: number, member?: number): Row {
    member ??= this.isUnfolded(index) ? this.lines[index].members.length - 1 : undefined;
    return { index, member, step: this.lastStep({ index, member, step: 0 }) };
  }

  /** The row under the cursor. While following, that is the last. */
  get cursor(): Row {
    const { lines, app } = this;
    const { cursor } = app.ui.traffic;
    if (lines.length === 0) return { index: -1, step: 0 };
    if (!cursor) return this.lastRow(lines.length - 1);
    const entry = app.traffic.find(cursor.id) ?? app.traffic.find(cursor.fold);
    const index = lineAt(lines, entry?.fold?.place ?? cursor.id);
    if (index === lines.length) return this.lastRow(index - 1);
    const member = !cursor.onFold && this.isUnfolded(index) ? memberFrom(lines[index], cursor.id) : undefined;
    return { index, member, step: Math.min(cursor.step, this.lastStep({ index, member, step: 0 })) };
  }

  /** On a fold, the member that it showed when the cursor came to it. */
  get current(): Entry | undefined {
    const fold = this.lines.at(this.cursor.index);
    return fold?.members[memberFrom(fold, this.app.ui.traffic.cursor?.id ?? Infinity)];
  }

  private above({ index, member, step }: Row): Row | undefined {
    if (step > 0) return { index, member, step: step - 1 };
    if (member !== undefined) return member > 0 ? this.lastRow(index, member - 1) : { index, step: 0 };
    return index > 0 ? this.lastRow(index - 1) : undefined;
  }

  private below(row: Row): Row | undefined {
    const { index, member = -1, step } = row;
    if (step < this.lastStep(row)) return { ...row, step: step + 1 };
    if (this.isUnfolded(index) && member + 1 < this.lines[index].members.length)
      return { index, member: member + 1, step: 0 };
    return index < this.lines.length - 1 ? { index: index + 1, step: 0 } : undefined;
  }

  private walk(from: Row, rows: number): Row[] {
    const walked: Row[] = [];
    let row = from.index < 0 ? undefined : from;
    while (row && walked.length < Math.abs(rows) && (row = rows < 0 ? this.above(row) : this.below(row)))
      walked.push(row);
    return walked;
  }

  /** Up to `height` rows, with the cursor near the middle unless it is near an end. */
  window(height: number): Row[] {
    if (this.lines.length === 0 || height < 1) return [];
    const { cursor } = this;
    const below = this.walk(cursor, height - 1);
    const above = this.walk(
      cursor,
      -clamp(height - 1 - below.length, Math.floor((height - 1) / 3), height - 1),
    );
    return [...above.reverse(), cursor, ...below].slice(0, height);
  }

  moveTo(row: Row): void {
    if (row.index < 0 || row.index >= this.lines.length) return;
    const cursor = {
      id: this.entryAt(row).id,
      fold: this.lines[row.index].id,
      onFold: this.isFold(row),
      step: row.step,
    };
    this.app.update((ui) => (ui.traffic.cursor = cursor));
  }

  /** Moves to an entry, opening its fold, and lifting a filter that would hide it. */
  show(entry: Entry): void {
    const { fold } = entry;
    if (!fold) return;
    this.shown = undefined;
    this.app.update(({ traffic }) => {
      if (traffic.filter?.test(entry) === false) traffic.filter = null;
      if (countOf(fold) > 1 && !traffic.unfolded.includes(fold.id)) traffic.unfolded.push(fold.id);
      traffic.cursor = { id: entry.id, fold: fold.id, onFold: false, step: 0 };
    });
  }

  /** Returns whether the log has such an entry. */
  showLatest(test: (entry: Entry) => boolean): boolean {
    const entry = this.app.traffic.entries.findLast(test);
    if (entry) this.show(entry);
    return entry !== undefined;
  }

  /** The next entry in time, earlier or later, that passes the filter and the test. */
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
    const row = { ...this.cursor, step: 0 };
    if (row.index < 0) return;
    this.moveTo(row);
    this.app.update(({ traffic }) => {
      if (this.isFold(row)) traffic.unfolded = toggled(traffic.unfolded, this.lines[row.index].id);
      else traffic.opened = toggled(traffic.opened, this.entryAt(row).id);
    });
  }

  /** Closes the fold that the cursor is in, from however deep. */
  fold(): void {
    const { index } = this.cursor;
    if (index < 0 || !this.isUnfolded(index)) return;
    this.moveTo({ index, step: 0 });
    this.toggle();
  }
}
