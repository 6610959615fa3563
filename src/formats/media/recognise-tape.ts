// Tells the forms of tape image apart by their content. A sound SIMH image is never taken for anything else.
import { plural } from '../../base/plural.js';
import { InputError } from '../../base/problem.js';
import { isRecordItem } from '../../hardware/devices/tape.js';
import { readAwsImage } from './aws-image.js';
import { gunzip, GZIP } from './gzip.js';
import { readTapeImage, type TapeImage } from './tape-image.js';
import { readTpcImage } from './tpc-image.js';

export interface RecognisedTape extends TapeImage {
  /** Fits after "is": "an AWS image". Absent for a plain SIMH image, the only form that is written. */
  form?: string;
}

const ARCHIVES: [magic: RegExp, what: string][] = [
  [/^BZh[1-9]/, 'compressed with bzip2'],
  [/^\xfd7zXZ\0/, 'compressed with xz'],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, 'a zip archive'],
  [GZIP, 'compressed with gzip more than once'],
];
const FILLER_WORD = 4;
const P7B_SAMPLE = 4096;
const P7B_RECORD_START = 0x80;

function parity(bits: number): number {
  return bits === 0 ? 0 : (bits & 1) ^ parity(bits >> 1);
}

/** Seven tracks to a byte, with the top bit set where a record starts. Each record keeps to one parity. */
function isP7b(image: Buffer): boolean {
  const sample = image.subarray(0, P7B_SAMPLE);
  let [expected, agreeing, differing] = [0, 0, 0];
  for (const byte of sample) {
    if (byte & P7B_RECORD_START) expected = parity(byte & ~P7B_RECORD_START);
    else if (byte !== 0 && parity(byte) === expected) agreeing++;
    else differing++;
  }
  // Both shares were chosen by judgement. They allow for some bad frames, and random bytes agree only half the time.
  return sample[0] >= P7B_RECORD_START && agreeing >= sample.length / 3 && differing <= agreeing / 20;
}

function asGzip(image: Buffer, file: string): RecognisedTape {
  const { unpacked, flaw } = gunzip(image, file);
  const tape = recognise(unpacked, file, true);
  const form = `${tape.form ?? 'a SIMH image'} compressed with gzip`;
  if (!flaw) return { ...tape, form };
  if (!tape.items.some(isRecordItem))
    throw new InputError(`${file} is a damaged gzip file with no whole record: ${flaw}`);
  return { items: tape.items, form, damage: { offset: tape.damage?.offset ?? unpacked.length, cause: flaw } };
}

/** Blank media and padded copies end in one word over and over, which would otherwise be taken for a length. */
function namingFiller(tape: RecognisedTape, image: Buffer): RecognisedTape {
  const { items, damage } = tape;
  const rest = image.subarray(damage?.offset ?? image.length);
  const repeats =
    rest.length >= 2 * FILLER_WORD && rest.subarray(FILLER_WORD).equals(rest.subarray(0, -FILLER_WORD));
  // A tail that is too short to repeat a word is known for filler only if all its bits are set.
  const isFiller = repeats || (rest.length > 1 && rest.every((byte) => byte === 0xff));
  const records = isFiller ? items.filter(isRecordItem).length : 0;
  if (!damage || records === 0) return tape;
  const cause = `only filler follows its ${records === 1 ? 'one record' : plural(records, 'record')}`;
  return { ...tape, damage: { ...damage, cause } };
}

/** Undefined if it is not E11. An image with both padded and unpadded records is a damaged SIMH image. */
function asE11(image: Buffer, simhDamageAt: number): RecognisedTape | undefined {
  const tape = readTapeImage(image, false);
  const stop = tape.damage?.offset;
  if (stop !== undefined && (stop <= simhDamageAt || readTapeImage(image.subarray(stop)).items.length > 0))
    return undefined;
  return { ...tape, form: 'an E11 image' };
}

function recognise(image: Buffer, file: string, unpacked: boolean): RecognisedTape {
  const simh = readTapeImage(image);
  if (!simh.damage) return simh;
  const e11 = asE11(image, simh.damage.offset);
  // A record whose two lengths agree is no accident.
  if (e11 || simh.items.some(isRecordItem)) return namingFiller(e11 ?? simh, image);

  const head = image.toString('latin1', 0, 8);
  if (!unpacked && GZIP.test(head)) return asGzip(image, file);
  const archive = ARCHIVES.find(([magic]) => magic.test(head));
  if (archive) throw new InputError(`${file} is ${archive[1]}; unpack it, and attach the tape image inside`);
  const aws = readAwsImage(image);
  if (aws === 'HET')
    throw new InputError(
      `${file} is a HET image, which modlink cannot read; Hercules's "hetupd -d" makes it AWS`,
    );
  const tpc = readTpcImage(image);
  const isWholeTpc = tpc && !tpc.damage;
  if (aws && !(aws.damage && aws.items.length === 1 && isWholeTpc))
    return namingFiller({ ...aws, form: 'an AWS image' }, image);
  if (!isWholeTpc && isP7b(image))
    throw new InputError(
      `${file} is a P7B image of a 7-track tape, which modlink cannot read; convert it to SIMH's .tap`,
    );
  return tpc ? namingFiller({ ...tpc, form: 'a TPC image' }, image) : simh;
}

/** Refuses a form that it knows but cannot read. Anything unknown is a damaged SIMH image. */
export function recogniseTape(image: Buffer, file: string): RecognisedTape {
  return recognise(image, file, false);
}
