// The TPC tape format. A record is a 16-bit length, little-endian, and its data padded to even. A length of 0 is a mark.
import { type Item, MAX_ITEMS } from '../../hardware/devices/device.js';
import { MARK } from '../../hardware/devices/tape.js';
import type { TapeImage } from './tape-image.js';

const LENGTH_BYTES = 2;

/** The upper half of a SIMH length, good or bad, which is what a damaged .tap would give as a record's first bytes. */
function beginsLikeSimh(record: string): boolean {
  return /^\0[\0\x80]?$/.test(record.slice(0, 2));
}

/** The format has no checks, so this is undefined unless the lengths lead exactly to the end of the file. */
export function readTpcImage(image: Buffer): TapeImage | undefined {
  const items: Item[] = [];
  for (let offset = 0; offset < image.length;) {
    if (offset + LENGTH_BYTES > image.length || items.length === MAX_ITEMS) return undefined;
    const length = image.readUInt16LE(offset);
    const start = offset + LENGTH_BYTES;
    offset = start + length + (length & 1);
    if (offset > image.length) return undefined;
    items.push(length === 0 ? MARK : image.toString('latin1', start, start + length));
  }
  const records = items.filter((item) => typeof item === 'string');
  if (records.length === 0) return undefined;
  if (!beginsLikeSimh(records[0])) return { items };
  const convincing = items.at(-1) === MARK && 2 * records.filter(beginsLikeSimh).length <= records.length;
  return convincing ? { items } : undefined;
}
