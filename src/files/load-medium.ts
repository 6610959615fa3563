// Reading a file as a medium, when it is attached.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { InputError } from '../base/problem.js';
import { readCards } from '../formats/media/cards.js';
import { type MediumFormat, readDiskImage } from '../formats/media/encode.js';
import type { Item } from '../hardware/devices/device.js';
import { MAX_SECTORS, SECTOR_BYTES } from '../hardware/devices/disk.js';
import { type Access, loadTape } from './load-tape.js';
import { APPEND } from './medium-file.js';
import { nearFile } from './near-file.js';
import { readBytes, readTextFile } from './read.js';
import { attempt, succeeds, withFile } from './system.js';
import { peekFile } from './write.js';

export interface Loaded {
  items: Item[];
  writable: boolean;
  /** Anything that the operator should know. */
  note?: string;
  /** The file was missing, and has been made. */
  created?: boolean;
}

const TEXT_SAMPLE_BYTES = 512;

export function mayWrite(path: string): boolean {
  return succeeds(() => accessSync(path, constants.W_OK));
}

function loadDisk(path: string): Pick<Loaded, 'items' | 'note'> {
  const image = readBytes(path, MAX_SECTORS * SECTOR_BYTES);
  const short = image.length % SECTOR_BYTES !== 0;
  return {
    items: readDiskImage(image),
    note: short ? `${path} ends in mid-sector; the rest of that sector reads as zeros.` : undefined,
  };
}

function load(path: string, format: MediumFormat, access: Access): Loaded {
  if (format === 'cards') return { items: readCards(readTextFile(path)), writable: false };
  if (access === 'memory' && (format === 'paper' || !existsSync(path))) return { items: [], writable: false };
  if (access === 'write' && !existsSync(path)) attempt('create', path, () => withFile(path, 'a', () => {}));
  const stats = attempt('read', path, () => statSync(path));
  if (format === 'paper') {
    attempt('write', path, () => withFile(path, APPEND, () => {}));
    if (stats.isFile() && attempt('read', path, () => peekFile(path, 0, TEXT_SAMPLE_BYTES)).includes('\0')) {
      throw new InputError(`cannot print to ${path}: it holds something other than UTF-8 text`);
    }
    return { items: [], writable: true };
  }
  if (access === 'write' && !stats.isFile() && !stats.isDirectory())
    throw new InputError(`cannot write ${path}: it is not a regular file`);
  const { locked, ...loaded } =
    format === 'tape' ? loadTape(path, access) : { ...loadDisk(path), locked: false };
  if (locked) return { ...loaded, writable: false };
  if (access !== 'write' || mayWrite(path)) return { ...loaded, writable: access === 'write' };
  const note = `${path} may not be written, so it is write-locked. ${loaded.note ?? ''}`.trimEnd();
  return { ...loaded, writable: false, note };
}

/** A missing file is created if it is to be written. A file that exists is not touched. */
export function loadMedium(path: string, format: MediumFormat, access: Access): Loaded {
  if (existsSync(path)) return load(path, format, access);
  const loaded = load(path, format, access);
  const near = nearFile(path);
  const note = near ? `there was no ${path}, so the medium is blank; did you mean ${near}?` : loaded.note;
  return { ...loaded, note, created: access === 'write' };
}
