// SIMH's .tap format. Words are 32 bits, little-endian. A record is its length, its data, a pad byte if the
// length is odd, and its length again.
import { type Item, MAX_ITEMS } from '../../hardware/devices/device.js';
import { dataOf, imageBytes, MARK } from '../../hardware/devices/tape.js';

const TAPE_MARK = 0;
const ERASE_GAP = 0xfffffffe;
const END_OF_MEDIUM = 0xffffffff;
const BAD_RECORD = 0x80000000;
const LENGTH_BITS = 0x00ffffff;
const WORD = 4;

export interface TapeImage {
  /** Everything before the damage, if there is any. */
  items: Item[];
  /** `offset` is where the record that cannot be read begins. */
  damage?: { offset: number; cause: string };
}

function flawIn(image: Buffer, offset: number, word: number): string | undefined {
  const length = word & LENGTH_BITS;
  if (word & ~(BAD_RECORD | LENGTH_BITS))
    return `#${word.toString(16).toUpperCase()} is neither a record length nor a marker`;
  const dataEnd = offset + WORD + length;
  const trailer = dataEnd + (length & 1);
  const holds = (at: number): boolean => at + WORD <= image.length && image.readUInt32LE(at) === word;
  if (holds(trailer)) return undefined;
  if (holds(dataEnd)) return `a record of ${length} bytes is missing its pad byte, at byte ${dataEnd}`;
  if (trailer + WORD > image.length)
    return `a record of ${length} bytes is cut off by the end of the file, at byte ${image.length}`;
  const other = image.readUInt32LE(trailer);
  const difference =
    (other ^ word) === (BAD_RECORD | 0)
      ? 'only one is flagged bad'
      : `${length} before it, ${other & ~BAD_RECORD} after it`;
  return `a record's two lengths differ: ${difference}, at byte ${trailer}`;
}

export function readTapeImage(image: Buffer): TapeImage {
  const items: Item[] = [];
  const damaged = (offset: number, cause: string): TapeImage => ({ items, damage: { offset, cause } });
  for (let offset = 0; offset < image.length; offset += imageBytes(items[items.length - 1])) {
    if (offset + WORD > image.length) return damaged(offset, 'the file is cut off in the middle of a length');
    const word = image.readUInt32LE(offset);
    if (word === END_OF_MEDIUM) break;
    if (items.length === MAX_ITEMS)
      return damaged(offset, `a tape is limited to ${MAX_ITEMS} records and marks`);
    if (word === TAPE_MARK) items.push(MARK);
    else if (word === ERASE_GAP) {
      let words = 1;
      while (
        offset + WORD * (words + 1) <= image.length &&
        image.readUInt32LE(offset + WORD * words) === ERASE_GAP
      )
        words++;
      items.push(Object.freeze({ is: 'gap', words }));
    } else {
      const flaw = flawIn(image, offset, word);
      if (flaw) return damaged(offset, flaw);
      const data = image.toString('latin1', offset + WORD, offset + WORD + (word & LENGTH_BITS));
      items.push(word & BAD_RECORD ? Object.freeze({ is: 'bad', data }) : data);
    }
  }
  return { items };
}

function word32(value: number): string {
  return String.fromCharCode(value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, value >>> 24);
}

/** One item's bytes in the image. The end of the file is the end of the medium, so nothing follows the last. */
export function encodeTapeItem(item: Item): string {
  if (typeof item !== 'string' && item.is !== 'bad')
    return item.is === 'mark' ? word32(TAPE_MARK) : word32(ERASE_GAP).repeat(item.words);
  const data = dataOf(item);
  const length = word32(typeof item === 'string' ? data.length : data.length | BAD_RECORD);
  return length + data + (data.length & 1 ? '\0' : '') + length;
}
