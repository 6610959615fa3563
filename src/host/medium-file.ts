// One host file behind a medium, brought up to date as the medium changes.
import { constants, fstatSync, ftruncateSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../base/problem.js';
import { commonLength, forkRoll, itemsFrom, lengthOf, type Roll, sameItems, truncate } from '../base/roll.js';
import { encodeMedium, type MediumFormat } from '../formats/media/encode.js';
import type { Item } from '../hardware/devices/device.js';
import { attempt, withFile } from './files.js';
import { peekFile, replaceFile } from './write.js';

export const APPEND = constants.O_WRONLY | constants.O_APPEND | constants.O_NONBLOCK;

/** Changes when anything else writes the file. */
export function stampOf(path: string): string {
  const stats = attempt('reach', path, () => statSync(path, { throwIfNoEntry: false }));
  return stats ? `${stats.size} ${stats.mtimeMs}` : '';
}

export class MediumFile {
  readonly real: string;
  /** What the file holds; for paper, beyond what it held at attach. */
  private held: Roll<Item>;
  /** For paper: how many bytes have been appended, and whether the file's old last line needed ending. */
  private appended = 0;
  private readonly lead: string;

  constructor(
    readonly path: string,
    readonly format: MediumFormat,
    items: Roll<Item>,
  ) {
    this.real = attempt('reach', path, () => (statSync(path).isFile() ? realpathSync(path) : path));
    this.held = forkRoll(items);
    const { size } = statSync(path);
    this.lead = format === 'paper' && size > 0 && !'\n\f'.includes(peekFile(path, size - 1, 1)) ? '\n' : '';
  }

  holds(items: Roll<Item>): boolean {
    return sameItems(items, this.held);
  }

  /** `untouched` is whether the file is as we last left it. If not, nothing in it is overwritten. */
  write(items: Roll<Item>, untouched: boolean): void {
    const kept = commonLength(items, this.held);
    if (!untouched && (this.format !== 'paper' || kept < lengthOf(this.held))) {
      throw new InputError(`cannot write ${this.path}: something else has changed it`);
    }
    if (this.format !== 'paper') replaceFile(this.real, encodeMedium(this.format, itemsFrom(items)));
    else
      attempt('write', this.path, () =>
        withFile(this.real, APPEND | constants.O_CREAT, (file) => this.print(file, items, kept)),
      );
    this.held = forkRoll(items);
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
