// The AWS tape format. A record is one or more pieces, each after a header of six bytes: its length and that of
// the piece before (16 bits, little-endian), flags, and a zero. HET is the same with its pieces compressed.
import { type Item, MAX_ITEMS } from '../../hardware/devices/device.js';
import { MARK } from '../../hardware/devices/tape.js';
import { type TapeImage, TOO_MANY_ITEMS } from './tape-image.js';

const HEADER = 6;
const FLAG = { first: 0x80, mark: 0x40, last: 0x20, compressed: 0x03, unused: 0x1c };

/** In a SIMH image a record with no data would be a mark, unless it is flagged. */
const EMPTY_RECORD: Item = Object.freeze({ is: 'bad', data: '' });

/** A SIMH record whose data begins like flags passes for an AWS record, but then its second length ends that record. */
function endsLikeSimh(image: Buffer): boolean {
  const length = image.readUInt16LE(0);
  const last = HEADER + length - 1;
  return length > 0 && (length & 1 ? image[last] === image[0] : image.readUInt16LE(last - 1) === length);
}

/** Undefined unless the first header is borne out by a second, by a whole record or by the end of the file. */
export function readAwsImage(image: Buffer): TapeImage | 'HET' | undefined {
  const items: Item[] = [];
  let headers = 0;
  let start = 0;
  let data: string | undefined;
  let compressed = false;
  const isBorneOut = (): boolean =>
    headers > 1 || (typeof items[0] === 'string' && !compressed && !endsLikeSimh(image));
  const damaged = (cause: string): TapeImage | undefined =>
    !isBorneOut() ? undefined : { items, damage: { offset: start, cause, reused: items.at(-1) === MARK } };
  for (let offset = 0, previous = 0; offset < image.length; offset += HEADER + previous) {
    if (offset + HEADER > image.length) return damaged('the file is cut off in the middle of a header');
    const length = image.readUInt16LE(offset);
    const flags = image[offset + 4];
    const isMark = flags === FLAG.mark && length === 0;
    const begins = isMark || (flags & FLAG.first) !== 0;
    const wellFormed = image[offset + 5] === 0 && (isMark || !(flags & (FLAG.mark | FLAG.unused)));
    if (!wellFormed || image.readUInt16LE(offset + 2) !== previous || begins !== (data === undefined))
      return damaged(`the header at byte ${offset} does not follow from the one before`);
    compressed ||= (flags & FLAG.compressed) !== 0;
    const end = offset + HEADER + length;
    if (compressed && (headers > 0 || end === image.length)) return 'HET';
    headers++;
    if (end > image.length)
      return damaged(`a record is cut off by the end of the file, at byte ${image.length}`);
    if (items.length === MAX_ITEMS) return { items, damage: { offset: start, cause: TOO_MANY_ITEMS } };
    if (!isMark) data = (data ?? '') + image.toString('latin1', offset + HEADER, end);
    if (isMark || flags & FLAG.last) {
      items.push(isMark ? MARK : data || EMPTY_RECORD);
      [data, start] = [undefined, end];
    }
    previous = length;
  }
  if (headers === 1 && endsLikeSimh(image)) return undefined;
  return data === undefined ? { items } : damaged('the file ends before the last piece of a record');
}
