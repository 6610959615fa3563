// The TPC tape format. A record is a 16-bit length, little-endian, and its data padded to even. A length of 0 is a mark.
// The format has no checks, so whether a file is one can be told only from how plausible its lengths are.
import { type Item, MAX_ITEMS } from '../../hardware/devices/device.js';
import { MARK } from '../../hardware/devices/tape.js';
import { type TapeImage, TOO_MANY_ITEMS } from './tape-image.js';

const LENGTH_BYTES = 2;
/** SIMH takes this for the end of the medium. It is a length only where the file has room for such a record. */
const END_OF_MEDIUM = 0xffff;
/** Two characters of text never make a length below this, since the least of them is a tab. */
const LEAST_TEXT_LENGTH = 0x0900;
/** Long records are nearly always a whole number of disk blocks. */
const BLOCK_BYTES = 512;
/** Four times the longest record that a REX can move. A SIMH length is taken to be less than this. */
const LIKELY_SIMH_LENGTH = 1 << 18;

/** The upper half of a SIMH length, good or bad, which is what a damaged .tap would give as a record's first bytes. */
function beginsLikeSimh(record: string): boolean {
  return /^\0[\0\x80]?$/.test(record.slice(0, 2));
}

function followLengths(image: Buffer): TapeImage {
  const items: Item[] = [];
  let offset = 0;
  const damaged = (cause: string): TapeImage => ({ items, damage: { offset, cause } });
  while (offset < image.length) {
    if (offset + LENGTH_BYTES > image.length) return damaged('the file is cut off in the middle of a length');
    const length = image.readUInt16LE(offset);
    const start = offset + LENGTH_BYTES;
    const end = start + length + (length & 1);
    if (length === END_OF_MEDIUM && start === image.length) break;
    if (items.length === MAX_ITEMS) return damaged(TOO_MANY_ITEMS);
    if (end > image.length) {
      const hasEnded = length === END_OF_MEDIUM || (items.at(-1) === MARK && items.at(-2) === MARK);
      return damaged(
        hasEnded
          ? 'what follows the end of the tape is not a whole record'
          : `a record of ${length} bytes is cut off by the end of the file, at byte ${image.length}`,
      );
    }
    items.push(length === 0 ? MARK : image.toString('latin1', start, start + length));
    offset = end;
  }
  return { items };
}

/** Whether a file whose lengths do not lead to its end begins as a tape would, and as other files seldom do. */
function beginsLikeTpc(image: Buffer, marks: number, { length }: string): boolean {
  const nextAt = (marks + 1) * LENGTH_BYTES + length + (length & 1);
  const next = nextAt + LENGTH_BYTES <= image.length ? image.readUInt16LE(nextAt) : undefined;
  // A SIMH mark is two of these marks.
  const simhLength = image.readUInt32LE((marks - (marks % 2)) * LENGTH_BYTES) & 0x7fffffff;
  if (simhLength < LIKELY_SIMH_LENGTH) return next === length;
  return next === 0 || length < LEAST_TEXT_LENGTH || length % BLOCK_BYTES === 0 || isBlocking(length, next);
}

/** Two records of one length, unless that length is only a run of one byte, such as the blanks in a text. */
function isBlocking(length: number, next: number | undefined): boolean {
  return next === length && length >> 8 !== (length & 0xff);
}

/** Undefined if the file is more likely something else. */
export function readTpcImage(image: Buffer): TapeImage | undefined {
  const tape = followLengths(image);
  const { items } = tape;
  const records = items.filter((item) => typeof item === 'string');
  if (records.length === 0 || tape.damage?.cause === TOO_MANY_ITEMS) return undefined;
  if (tape.damage) return beginsLikeTpc(image, items.indexOf(records[0]), records[0]) ? tape : undefined;
  if (!beginsLikeSimh(records[0])) return tape;
  const convincing = items.at(-1) === MARK && 2 * records.filter(beginsLikeSimh).length <= records.length;
  return convincing ? tape : undefined;
}
