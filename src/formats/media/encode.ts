// Any medium as the bytes of a file, and a disk image back again.
import { type Bytes, bytesToText, textToBytes } from '../../base/bytes.js';
import { itemsFrom, type Roll } from '../../base/roll.js';
import type { DeviceKind, Item } from '../../hardware/devices/device.js';
import { SECTOR_BYTES } from '../../hardware/devices/disk.js';
import { dataOf } from '../../hardware/devices/tape.js';
import { encodeTapeItem } from './tape-image.js';

export type MediumFormat = DeviceKind['format'];

/** Large enough that writes are few, and small enough that a whole reel is never held as one string. */
const PIECE_BYTES = 1 << 18;

const ENCODERS: Record<MediumFormat, (item: Item) => Bytes> = {
  tape: encodeTapeItem,
  disk: dataOf,
  cards: (item) => `${dataOf(item)}\n`,
  // A record stays one line of text, whatever bytes it holds.
  paper: (item) => (typeof item === 'string' ? `${textToBytes(bytesToText(item))}\n` : '\f'),
};

/** In pieces of whole items, so that a large medium never needs a second copy in memory. */
export function* encodeMedium(format: MediumFormat, items: Iterable<Item>): Generator<Buffer> {
  let piece = '';
  for (const item of items) {
    if ((piece += ENCODERS[format](item)).length < PIECE_BYTES) continue;
    yield Buffer.from(piece, 'latin1');
    piece = '';
  }
  if (piece) yield Buffer.from(piece, 'latin1');
}

/** Whether items that were read from a file begin with all of a medium's. */
export function beginsWith(format: MediumFormat, found: readonly Item[], items: Roll<Item>): boolean {
  const encode = ENCODERS[format];
  let at = 0;
  for (const item of itemsFrom(items)) {
    const other = found[at++];
    if (other === undefined || (other !== item && encode(other) !== encode(item))) return false;
  }
  return true;
}

/** A last sector that is short is filled with zeros. */
export function readDiskImage(image: Buffer): Bytes[] {
  return Array.from({ length: Math.ceil(image.length / SECTOR_BYTES) }, (_, sector) =>
    image.toString('latin1', sector * SECTOR_BYTES, (sector + 1) * SECTOR_BYTES).padEnd(SECTOR_BYTES, '\0'),
  );
}
