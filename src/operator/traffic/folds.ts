// The log's lines: each is one entry, or a fold of entries that repeat one another.
import { firstFrom } from '../../base/sorted.js';
import { SECOND } from '../../base/time.js';
import { OPERATION } from '../../link/tables.js';
import { bytesOf, headerOf, isError } from './decode.js';
import type { Entry, Fold } from './entry.js';

/** A line further than this from the end is well out of view, so a repeat starts a new line and does not join it. */
const REACH = 200;
/** To someone who is watching, a gap of up to a second is no lull, however fast the repeats before it were. */
const SHORTEST_LULL_NS = SECOND;
/** One entry has no rhythm to judge by. This admits the observing site's slowest, a tape record every 10 seconds. */
const LONGEST_FIRST_GAP_NS = 15 * SECOND;
/**
 * A fold remembers what it dropped at so many points, for `back`. Beyond that it thins them, to keep its size fixed.
 * The number was chosen by judgement. With fewer, a fold's count after `back` would be rougher.
 */
const MOST_TALLIES = 64;

export function countOf({ members, dropped }: Fold): number {
  return members.length + (dropped.at(-1)?.total ?? 0);
}

/** Whether the line stands for several entries. */
export function isFolded(fold: Fold): boolean {
  return countOf(fold) > 1 || fold.atLeast === true;
}

/** The index of the first line that stands at this id or after it. */
export function lineAt(lines: readonly Fold[], id: number): number {
  return firstFrom(lines, (line) => line.id, id);
}

export function lastOf({ members }: Fold): Entry {
  return members[members.length - 1];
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

/** Whether a repeat at this time keeps up the fold's rhythm. A gap of over twice its mean gap is a lull. */
function keepsRhythm(fold: Fold, t: number): boolean {
  const lastNs = lastOf(fold).events[0].t;
  const gaps = countOf(fold) - 1;
  const longestNs = gaps === 0 ? LONGEST_FIRST_GAP_NS : (2 * (lastNs - fold.t)) / gaps;
  return t - lastNs <= Math.max(SHORTEST_LULL_NS, longestNs);
}

function lineFor(entry: Entry): Fold {
  return (entry.fold = { id: entry.id, t: entry.events[0].t, members: [entry], dropped: [] });
}

/**
 * A line never moves, and whether an entry joins one depends only on the entries. So a replay folds as the first run
 * did.
 */
export class Folds {
  lines: Fold[] = [];
  /** The lines before this id stay as they are until `edition` changes. */
  fixedBefore = 0;
  edition = 0;
  /** The latest line of each key. */
  private readonly growing = new Map<string, Fold>();

  /** Gives a new entry a line of its own. */
  add(entry: Entry): void {
    this.lines.push(lineFor(entry));
    entry.fixedBefore = this.fixedBefore = endsFolds(entry)
      ? entry.id
      : Math.max(this.fixedBefore, this.lines.at(-REACH)?.id ?? 0);
  }

  /** To be called when an entry changes. If its line was counted as fixed, a new edition begins. */
  changed(entry: Entry): void {
    if (entry.id < this.fixedBefore) this.edition++;
  }

  /**
   * To be called when nothing more will happen to an entry. If it is a steady repeat, it joins the line of its like.
   */
  settle(entry: Entry): void {
    const own = entry.fold;
    if (!entry.routine || !own || own.key || own.id < this.fixedBefore) return;
    const key = keyOf(entry);
    if (!key) return;
    const fold = this.growing.get(key);
    // One that a later repeat has overtaken was held up, which is worth a line.
    if (fold && lastOf(fold).id > entry.id) return;
    if (!fold || fold.id < this.fixedBefore || !keepsRhythm(fold, own.t)) {
      own.key = key;
      this.growing.set(key, own);
      return;
    }
    if (bytesOf(entry) !== bytesOf(lastOf(fold))) fold.sizeVariesFrom ??= entry.id;
    this.lines.splice(this.lines.lastIndexOf(own), 1);
    fold.members.push(entry);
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

  /** Goes back to the event `serial`. Entries that were not finished then have lines of their own again. */
  cutBack(serial: number, unfinished: readonly Entry[]): void {
    const later = this.lines.flatMap(({ members }) => members.filter(({ id }) => id > serial));
    this.remove(new Set([...later, ...unfinished]));
    for (const fold of this.lines) {
      if (fold.dropped.some(({ upTo }) => upTo > serial)) fold.atLeast = true;
      else if ((fold.sizeVariesFrom ?? 0) > Math.max(lastOf(fold).id, fold.dropped.at(-1)?.upTo ?? 0))
        fold.sizeVariesFrom = undefined;
      fold.dropped = fold.dropped.filter(({ upTo }) => upTo <= serial);
    }
    this.lines = [...this.lines, ...unfinished.map(lineFor)].sort((a, b) => a.id - b.id);
    this.fixedBefore = this.lines.reduce((most, fold) => Math.max(most, lastOf(fold).fixedBefore ?? 0), 0);
  }

  private remove(gone: ReadonlySet<Entry>): void {
    for (const entry of gone) entry.fold = undefined;
    for (const fold of this.lines) fold.members = fold.members.filter((entry) => !gone.has(entry));
    this.lines = this.lines.filter(({ members }) => members.length > 0);
    this.growing.clear();
    for (const fold of this.lines) if (fold.key) this.growing.set(fold.key, fold);
    this.edition++;
  }
}
