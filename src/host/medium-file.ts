// One host file behind a medium: reading it at attach, and bringing it up to date afterwards.
import {
  accessSync,
  constants,
  existsSync,
  fstatSync,
  ftruncateSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { LIMITS } from '../base/limits.js';
import { InputError } from '../base/problem.js';
import { commonLength, forkRoll, itemsFrom, lengthOf, type Roll, sameItems, truncate } from '../base/roll.js';
import { readCards } from '../formats/media/cards.js';
import { encodeMedium, type MediumFormat, readDiskImage } from '../formats/media/encode.js';
import { readTapeImage } from '../formats/media/tape-image.js';
import type { Item } from '../hardware/devices/device.js';
import { MAX_SECTORS, SECTOR_BYTES } from '../hardware/devices/disk.js';
import { attempt, readBytes, readTextFile, withFile } from './files.js';
import { peekFile, replaceFile } from './write.js';

export type Access = 'write' | 'readonly' | 'salvage' | 'memory';

export interface Loaded {
  items: Item[];
  writable: boolean;
  /** Anything that the operator should know. */
  note?: string;
}

const APPEND = constants.O_WRONLY | constants.O_APPEND | constants.O_NONBLOCK;
const TEXT_SAMPLE = 512;

function mayWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function loadTape(path: string, access: Access): Pick<Loaded, 'items' | 'note'> {
  const { items, damage } = readTapeImage(readBytes(path, LIMITS.mediumFileBytes));
  if (!damage) return { items };
  const flaw = `${path} is damaged at byte offset ${damage.offset}: ${damage.cause}`;
  if (access !== 'salvage')
    throw new InputError(`${flaw}. Add "salvage" to attach what comes before that, read-only`);
  return { items, note: `${flaw}. What comes before that is attached.` };
}

function loadDisk(path: string): Pick<Loaded, 'items' | 'note'> {
  const image = readBytes(path, MAX_SECTORS * SECTOR_BYTES);
  const short = image.length % SECTOR_BYTES !== 0;
  return {
    items: readDiskImage(image),
    note: short ? `${path} ends in mid-sector; the rest of that sector reads as zeros.` : undefined,
  };
}

/** A missing file is created if it is to be written. A file that exists is not touched. */
export function loadMedium(path: string, format: MediumFormat, access: Access): Loaded {
  if (format === 'cards') return { items: readCards(readTextFile(path)), writable: false };
  if (access === 'memory' && (format === 'paper' || !existsSync(path))) return { items: [], writable: false };
  if (access === 'write' && !existsSync(path)) attempt('create', path, () => withFile(path, 'a', () => {}));
  const stats = attempt('read', path, () => statSync(path));
  if (format === 'paper') {
    attempt('write', path, () => withFile(path, APPEND, () => {}));
    if (stats.isFile() && attempt('read', path, () => peekFile(path, 0, TEXT_SAMPLE)).includes('\0')) {
      throw new InputError(`cannot print to ${path}: it holds something other than UTF-8 text`);
    }
    return { items: [], writable: true };
  }
  if (access === 'write' && !stats.isFile() && !stats.isDirectory())
    throw new InputError(`cannot write ${path}: it is not a regular file`);
  const loaded = format === 'tape' ? loadTape(path, access) : loadDisk(path);
  if (access !== 'write' || mayWrite(path)) return { ...loaded, writable: access === 'write' };
  return { ...loaded, writable: false, note: `${path} may not be written, so it is write-locked.` };
}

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
