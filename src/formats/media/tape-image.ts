// SIMH's .tap format. Words are 32 bits, little-endian. A record is its length, its data, a pad byte if the
// length is odd, and its length again. The top four bits of a length or marker are its class.
import { type Item, MAX_ITEMS } from '../../hardware/devices/device.js';
import { dataOf, MARK } from '../../hardware/devices/tape.js';

const TAPE_MARK = 0;
const ERASE_GAP = 0xfffffffe;
const END_OF_MEDIUM = 0xffffffff;
/** What is left when a record overwrites half a word of a gap: two bytes, and then the rest of the gap. */
const HALF_GAP = 0xfffeffff;
/** From here up, a word that is none of the markers above is illegal when read forward. */
const FIRST_ILLEGAL = 0xfffe0000;
const BAD_RECORD = 0x80000000;
const LENGTH_BITS = 0x0fffffff;
const STANDARD_LENGTH_BITS = 0x00ffffff;
const CLASS = { good: 0, privateMarker: 7, bad: 8, reservedMarker: 15 };
const WORD = 4;

export interface TapeImage {
  /** Everything before the damage, if there is any. */
  items: Item[];
  /** `offset` is where the record that cannot be read begins. `reused` if a tape mark comes just before it. */
  damage?: { offset: number; cause: string; reused?: boolean };
}

export const TOO_MANY_ITEMS = `a tape is limited to ${MAX_ITEMS} records and marks`;

function holds(image: Buffer, at: number, word: number): boolean {
  return at + WORD <= image.length && image.readUInt32LE(at) === word;
}

function notAnObject(word: number): string {
  return `#${word.toString(16).toUpperCase()} is neither a record length nor a marker`;
}

/** Why the record that begins with `word` does not have it again at `trailer`. */
function flawIn(image: Buffer, word: number, dataEnd: number, trailer: number): string {
  const length = word & LENGTH_BITS;
  if (holds(image, dataEnd, word))
    return `a record of ${length} bytes is missing its pad byte, at byte ${dataEnd}`;
  if (word & ~(BAD_RECORD | STANDARD_LENGTH_BITS)) return notAnObject(word);
  if (trailer + WORD > image.length)
    return `a record of ${length} bytes is cut off by the end of the file, at byte ${image.length}`;
  const other = image.readUInt32LE(trailer);
  const difference =
    (other ^ word) === (BAD_RECORD | 0)
      ? 'only one is flagged bad'
      : `${length} before it, ${other & ~BAD_RECORD} after it`;
  return `a record's two lengths differ: ${difference}, at byte ${trailer}`;
}

function skipped(image: Buffer, from: number, to: number): Item {
  return Object.freeze({ is: 'skipped', image: image.toString('latin1', from, to) });
}

/** A private or reserved marker. It is one word with no check on it, so stray data can pass for one. */
function isLoneMarker(item: Item | undefined): boolean {
  return typeof item === 'object' && item.is === 'skipped' && item.image.length === WORD;
}

/**
 * E11's form is SIMH's without the pad bytes, so it is read with `padded` false. An item's size always counts its pad,
 * so only in a SIMH image do the sizes add up to the offsets in the file.
 */
export function readTapeImage(image: Buffer, padded = true): TapeImage {
  const items: Item[] = [];
  let offset = 0;
  const damaged = (flaw: string): TapeImage => {
    const end = offset;
    for (; isLoneMarker(items.at(-1)); offset -= WORD) items.pop();
    const cause = offset === end ? flaw : notAnObject(image.readUInt32LE(offset));
    return { items, damage: { offset, cause, reused: items.at(-1) === MARK } };
  };
  while (offset < image.length) {
    if (offset + WORD > image.length) return damaged('the file is cut off in the middle of a length');
    const word = image.readUInt32LE(offset);
    if (word === END_OF_MEDIUM) break;
    if (items.length === MAX_ITEMS) return { items, damage: { offset, cause: TOO_MANY_ITEMS } };
    const kind = word >>> 28;
    let end = offset + WORD;
    if (word === TAPE_MARK) items.push(MARK);
    else if (word === ERASE_GAP) {
      while (holds(image, end, ERASE_GAP)) end += WORD;
      items.push(Object.freeze({ is: 'gap', words: (end - offset) / WORD }));
    } else if (word === HALF_GAP && holds(image, offset + WORD / 2, ERASE_GAP)) {
      // It makes sense only with the gap word after it, so no write may come between the two.
      items.push(skipped(image, offset, (end += WORD / 2)));
    } else if (word >= FIRST_ILLEGAL) return damaged(notAnObject(word));
    else if (kind === CLASS.privateMarker || kind === CLASS.reservedMarker)
      items.push(skipped(image, offset, end));
    else {
      const dataEnd = end + (word & LENGTH_BITS);
      const trailer = dataEnd + (padded ? word & 1 : 0);
      if (!holds(image, trailer, word)) return damaged(flawIn(image, word, dataEnd, trailer));
      end = trailer + WORD;
      if (kind === CLASS.good || kind === CLASS.bad) {
        const data = image.toString('latin1', offset + WORD, dataEnd);
        items.push(kind === CLASS.bad ? Object.freeze({ is: 'bad', data }) : data);
      } else if (!padded && word & 1) {
        // It gains its pad, so that it can be written to a SIMH image as it stands.
        const bytes = `${image.toString('latin1', offset, dataEnd)}\0${word32(word)}`;
        items.push(Object.freeze({ is: 'skipped', image: bytes }));
      } else items.push(skipped(image, offset, end));
    }
    offset = end;
  }
  return items.length > 0 && items.every(isLoneMarker) ? damaged('') : { items };
}

function word32(value: number): string {
  return String.fromCharCode(value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, value >>> 24);
}

/** One item's bytes in the image. The end of the file is the end of the medium, so nothing follows the last. */
export function encodeTapeItem(item: Item): string {
  if (typeof item !== 'string' && item.is === 'skipped') return item.image;
  if (typeof item !== 'string' && item.is !== 'bad')
    return item.is === 'mark' ? word32(TAPE_MARK) : word32(ERASE_GAP).repeat(item.words);
  const data = dataOf(item);
  const length = word32(typeof item === 'string' ? data.length : data.length | BAD_RECORD);
  return length + data + (data.length & 1 ? '\0' : '') + length;
}
