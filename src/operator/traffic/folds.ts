// The log's lines: each is one entry, or a fold of entries that repeat one another.
import { firstFrom } from '../../base/sorted.js';
import { SECOND } from '../../base/time.js';
import { OPERATION } from '../../link/tables.js';
import { headerOf, isError } from './decode.js';
import type { Entry, Fold } from './entry.js';

/** A line further than this from the end is well out of view, so a repeat starts a new line and does not join it. */
const REACH = 200;
/** A fold remembers what it dropped at so many points, for `back`. Beyond that it thins them, to keep its size fixed. */
const MOST_TALLIES = 64;

export function countOf({ members, dropped }: Fold): number {
  return members.length + (dropped.at(-1)?.total ?? 0);
}

export function lineAt(lines: readonly Fold[], place: number): number {
  return firstFrom(lines, (line) => line.place, place);
}

/** Repeats have the same key: they differ only in data, length, position and node. A change of state has none. */
function keyOf(entry: Entry): string | undefined {
  if (entry.is === 'note') {
    const [event] = entry.events;
    if (event.type === 'warning') return `${event.cpu} ${event.message.replace(/\b\d+/g, '')}`;
    return event.type === 'array' ? `${event.cpu} ${event.array} ${event.change}` : undefined;
  }
  const { link, from, operation, state } = entry;
  const header = headerOf(entry);
  if (!header) return `${link} ${from} ${operation} ${state}`;
  const outcome = operation === OPERATION.sendAck ? header.status : isError(entry);
  return `${link} ${from} ${operation} ${state} ${header.rex} ${header.file} ${header.options} ${outcome}`;
}

/** Whether it is a change of state, such as an abort. Traffic before and after one is counted apart. */
function endsFolds(entry: Entry): boolean {
  return entry.is === 'note' && keyOf(entry) === undefined;
}

export class Folds {
  lines: Fold[] = [];
  /** The lines before this place stay as they are until `edition` changes. */
  fixedBefore = 0;
  edition = 0;
  private readonly growing = new Map<string, Fold>();

  /** Gives a new entry a line of its own. */
  add(entry: Entry): void {
    const fold = { id: entry.id, place: entry.id, members: [entry], dropped: [] };
    entry.fold = fold;
    this.lines.push(fold);
    this.fixedBefore = endsFolds(entry)
      ? entry.id
      : Math.max(this.fixedBefore, this.lines.at(-REACH)?.place ?? 0);
  }

  changed(entry: Entry): void {
    if (entry.id < this.fixedBefore) this.edition++;
  }

  /** To be called when nothing more will happen to an entry. It then joins the line of any entries that it repeats. */
  settle(entry: Entry, era: number): void {
    const own = entry.fold;
    const key = keyOf(entry);
    if (!own || own.key || !key || own.place < this.fixedBefore) return;
    const fold = this.growing.get(key);
    if (!fold || fold.place < this.fixedBefore)
      return void this.growing.set(key, Object.assign(own, { key, era }));
    const { lines } = this;
    const { members } = fold;
    // A steady stream keeps its line still. After a lull or a command, the line comes down to where it is seen.
    const lull = entry.events[0].t - members[members.length - 1].events[0].t > SECOND;
    if ((lull || fold.era !== era) && fold.place < own.place) {
      lines.splice(lines.lastIndexOf(fold), 1);
      lines[lines.lastIndexOf(own)] = fold;
      fold.place = own.place;
    } else lines.splice(lines.lastIndexOf(own), 1);
    fold.era = era;
    if (members[members.length - 1].id < entry.id) members.push(entry);
    else
      members.splice(
        firstFrom(members, ({ id }) => id, entry.id),
        0,
        entry,
      );
    entry.fold = fold;
  }

  /** Lets entries go to save memory. They did happen, so their folds go on counting them. */
  drop(gone: ReadonlySet<Entry>): void {
    for (const fold of this.lines) {
      const lost = fold.members.filter((entry) => gone.has(entry));
      if (lost.length === 0) continue;
      const { upTo = 0, total = 0 } = fold.dropped.at(-1) ?? {};
      if (fold.dropped.length >= MOST_TALLIES) fold.dropped = fold.dropped.filter((_, at) => at % 2);
      fold.dropped.push({ upTo: Math.max(upTo, lost[lost.length - 1].id), total: total + lost.length });
    }
    this.remove(gone);
  }

  /** Takes back these entries, and whatever was counted after `serial`. `replay` adds those that go on. */
  cutBack(gone: ReadonlySet<Entry>, serial: number, replay: () => void): void {
    this.remove(gone);
    for (const fold of this.lines) {
      fold.atLeast ||= fold.dropped.some(({ upTo }) => upTo > serial);
      fold.dropped = fold.dropped.filter(({ upTo }) => upTo <= serial);
      fold.place = Math.min(fold.place, fold.members[fold.members.length - 1].id);
    }
    this.fixedBefore = Infinity;
    replay();
    this.lines.sort((a, b) => a.place - b.place);
    this.fixedBefore = this.lines.findLast(({ members }) => endsFolds(members[0]))?.place ?? 0;
  }

  private remove(gone: ReadonlySet<Entry>): void {
    for (const fold of this.lines) fold.members = fold.members.filter((entry) => !gone.has(entry));
    this.lines = this.lines.filter(({ members }) => members.length > 0);
    this.growing.clear();
    for (const fold of this.lines) if (fold.key) this.growing.set(fold.key, fold);
    this.edition++;
  }
}
