// One file behind a medium, brought up to date as the medium changes.
import {
  constants,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { InputError } from '../base/problem.js';
import {
  commonLength,
  forkRoll,
  itemsFrom,
  lengthOf,
  newRoll,
  type Roll,
  sameItems,
  truncate,
} from '../base/roll.js';
import { encodeMedium, type MediumFormat } from '../formats/media/encode.js';
import type { Item } from '../hardware/devices/device.js';
import { attempt, withFile } from './read.js';
import { tapeBytes, UPDATES } from './in-place.js';
import { lock } from './lock.js';
import { peekFile } from './write.js';

export const APPEND = constants.O_WRONLY | constants.O_APPEND | constants.O_NONBLOCK;

/** Changes when anything else writes the file. */
function stampOf(path: string): string {
  const stats = attempt('reach', path, () => statSync(path, { throwIfNoEntry: false }));
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : '';
}

export class MediumFile {
  readonly real: string;
  /** What the file holds; for paper, beyond what it held at attach. */
  private held: Roll<Item>;
  /** For a tape: where its last item ends. */
  private heldBytes: number;
  /** As we last left it. */
  private stamp: string;
  private unlock: () => void;
  /** For paper: how many bytes have been appended, and whether the file's old last line needed ending. */
  private appended = 0;
  private lead: string;

  /** It is locked until it is closed. */
  constructor(
    readonly path: string,
    readonly format: MediumFormat,
    items: Roll<Item>,
  ) {
    this.real = attempt('reach', path, () => (statSync(path).isFile() ? realpathSync(path) : path));
    this.held = forkRoll(items);
    this.heldBytes = format === 'tape' ? tapeBytes(items) : 0;
    this.unlock = lock(path);
    this.stamp = stampOf(this.real);
    const { size } = statSync(path);
    this.lead = format === 'paper' && size > 0 && !'\n\f'.includes(peekFile(path, size - 1, 1)) ? '\n' : '';
  }

  holds(items: Roll<Item>): boolean {
    return sameItems(items, this.held);
  }

  /** If something else has changed the file, nothing in it is overwritten. If it has gone, it is made again. */
  write(items: Roll<Item>): void {
    const { format } = this;
    const stamp = stampOf(this.real);
    const untouched = stamp === '' || stamp === this.stamp;
    if (!untouched && (format !== 'paper' || commonLength(items, this.held) < lengthOf(this.held)))
      throw new InputError(`cannot write ${this.path}: something else has changed it`);
    if (stamp === '') this.makeAgain();
    try {
      attempt('write', this.path, () =>
        withFile(this.real, format === 'paper' ? APPEND : 'r+', (descriptor) => {
          if (format === 'tape' || format === 'disk')
            this.heldBytes = UPDATES[format](descriptor, this.held, this.heldBytes, items);
          else this.print(descriptor, items, commonLength(items, this.held));
          this.held = forkRoll(items);
          if (fstatSync(descriptor).isFile()) fdatasyncSync(descriptor);
        }),
      );
    } finally {
      if (untouched) this.stamp = stampOf(this.real);
    }
  }

  close(): void {
    this.unlock();
  }

  private makeAgain(): void {
    attempt('write', this.path, () => withFile(this.real, 'a', () => {}));
    const unlock = lock(this.real);
    this.unlock();
    Object.assign(this, { unlock, held: newRoll(), heldBytes: 0, appended: 0, lead: '' });
  }

  /** Takes back the lines after the first `kept`, then appends. A failure takes back what it had half written. */
  private print(descriptor: number, items: Roll<Item>, kept: number): void {
    const regular = fstatSync(descriptor).isFile();
    if (regular && kept < lengthOf(this.held)) {
      const surplus = [...encodeMedium('paper', itemsFrom(this.held, kept))].reduce(
        (sum, piece) => sum + piece.length,
        0,
      );
      const cut = kept === 0 ? this.appended : surplus;
      ftruncateSync(descriptor, Math.max(0, fstatSync(descriptor).size - cut));
      this.appended -= cut;
      truncate(this.held, kept);
    }
    const { size } = fstatSync(descriptor);
    try {
      if (this.appended === 0 && kept < lengthOf(items)) writeFileSync(descriptor, this.lead);
      for (const piece of encodeMedium('paper', itemsFrom(items, kept))) writeFileSync(descriptor, piece);
    } catch (error) {
      if (regular) ftruncateSync(descriptor, size);
      throw error;
    }
    this.appended += fstatSync(descriptor).size - size;
  }
}
