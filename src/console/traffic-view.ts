// Which rows of the traffic log are on view, and where its cursor is. Only those rows are ever decoded.
import { stepsOf } from '../operator/traffic/decode.js';
import type { Entry } from '../operator/traffic/log.js';
import type { App } from './app.js';
import { clamp } from './text.js';

/** `step` 0 is the entry's own line; its steps count from 1. */
export interface Row {
  index: number;
  step: number;
}

export class TrafficView {
  readonly entries: readonly Entry[];

  constructor(private readonly app: App) {
    const { filter } = app.ui.traffic;
    this.entries = filter ? app.traffic.entries.filter(filter.test) : app.traffic.entries;
  }

  /** In slow motion or a pause, the transaction in progress opens by itself. */
  isOpen(entry: Entry): boolean {
    const { paused, speed } = this.app.pacer;
    if (entry.is === 'note') return false;
    return (
      this.app.ui.traffic.opened.includes(entry.id) !== (entry.state === 'open' && (paused || speed < 1))
    );
  }

  private lastStep(index: number): number {
    const entry = this.entries[index];
    return entry && this.isOpen(entry) ? stepsOf(entry).length : 0;
  }

  /** The row under the cursor. While following, that is the last. */
  get cursor(): Row {
    const { cursor } = this.app.ui.traffic;
    const found = cursor ? this.entries.findIndex(({ id }) => id >= cursor.id) : -1;
    const index = found < 0 ? this.entries.length - 1 : found;
    return { index, step: Math.min(found < 0 ? Infinity : (cursor?.step ?? 0), this.lastStep(index)) };
  }

  get current(): Entry | undefined {
    return this.entries[this.cursor.index];
  }

  private beside({ index, step }: Row, direction: number): Row | undefined {
    if (direction < 0)
      return step > 0
        ? { index, step: step - 1 }
        : index > 0
          ? { index: index - 1, step: this.lastStep(index - 1) }
          : undefined;
    if (step < this.lastStep(index)) return { index, step: step + 1 };
    return index < this.entries.length - 1 ? { index: index + 1, step: 0 } : undefined;
  }

  private walk(from: Row, rows: number): Row[] {
    const walked: Row[] = [];
    for (let row: Row | undefined = from; walked.length < Math.abs(rows) && (row = this.beside(row, rows));)
      walked.push(row);
    return walked;
  }

  /** Up to `height` rows, with the cursor near the middle unless it is near an end. */
  window(height: number): Row[] {
    if (this.entries.length === 0 || height < 1) return [];
    const { cursor } = this;
    const below = this.walk(cursor, height - 1);
    const above = this.walk(
      cursor,
      -clamp(height - 1 - below.length, Math.floor((height - 1) / 3), height - 1),
    );
    return [...above.reverse(), cursor, ...below].slice(0, height);
  }

  moveTo({ index, step }: Row): void {
    const entry = this.entries[index];
    if (entry) this.app.update((ui) => (ui.traffic.cursor = { id: entry.id, step }));
  }

  /** Moving down from the last row follows the log again. */
  move(rows: number): void {
    const reached = this.walk(this.cursor, rows).at(-1);
    if (reached) this.moveTo(reached);
    else if (rows > 0) this.follow();
  }

  showLatest(test: (entry: Entry) => boolean): boolean {
    const index = this.entries.findLastIndex(test);
    this.moveTo({ index, step: 0 });
    return index >= 0;
  }

  follow(): void {
    this.app.update((ui) => (ui.traffic.cursor = null));
  }

  toggle(): void {
    const entry = this.current;
    if (!entry) return;
    this.moveTo({ index: this.cursor.index, step: 0 });
    this.app.update(({ traffic }) => {
      const others = traffic.opened.filter((id) => id !== entry.id);
      traffic.opened = others.length < traffic.opened.length ? others : [...others, entry.id];
    });
  }
}
