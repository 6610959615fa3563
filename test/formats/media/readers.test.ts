// What each reader makes of odd and damaged bytes, with no site round it.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readAwsImage } from '../../../src/formats/media/aws-image.js';
import { readCards } from '../../../src/formats/media/cards.js';
import { encodeMedium, readDiskImage } from '../../../src/formats/media/encode.js';
import { recogniseTape } from '../../../src/formats/media/recognise-tape.js';
import { readTapeImage } from '../../../src/formats/media/tape-image.js';
import { readTpcImage } from '../../../src/formats/media/tpc-image.js';
import { MARK as MARK_ITEM } from '../../../src/hardware/devices/tape.js';
import { refusal } from '../../support/operator.js';
import { aws, bytes, e11, GAP, half, MARK, ofClass, record, tape, tpc, word } from '../../support/tapes.js';

const encoded = (format, items) => Buffer.concat([...encodeMedium(format, items)]);
const recognised = (image) => recogniseTape(image, 't');

function withByte(image, at, byte) {
  const copy = Buffer.from(image);
  copy[at] = byte;
  return copy;
}

describe('a SIMH image', () => {
  const HALF_GAP = word(0xfffeffff);

  test.each([
    [
      'a length that only one end flags',
      tape(word(2), bytes('AB'), word(2 ** 31 + 2)),
      'only one is flagged bad',
    ],
    ['the first illegal word', tape(word(0xfffe0000), 'NEXT'), '#FFFE0000 is neither'],
    [
      'an illegal word that overlaps a gap word',
      tape(word(0xfffe0001), half(0xffff)),
      '#FFFE0001 is neither',
    ],
    ['half a gap with no gap after it', tape(HALF_GAP, 'NEXT'), '#FFFEFFFF is neither'],
    ['a lone marker and then rubbish', tape(word(0x7000000a), bytes('x')), '#7000000A is neither'],
  ])('is damaged by %s', (_, rest, cause) => {
    expect(readTapeImage(tape('GOOD', rest))).toEqual({
      items: ['GOOD'],
      damage: { offset: 12, cause: expect.stringContaining(cause), reused: false },
    });
  });

  test('keeps a private record that comes just before damage', () => {
    expect(readTapeImage(tape(ofClass(3, 'MINE'), bytes('x'))).damage.offset).toBe(12);
  });

  test('is sound with markers among its records, and is written back the same', () => {
    const image = tape(
      word(0x70000001),
      record('BAD', { bad: true }),
      ofClass(3, 'ODD'),
      half(0xffff),
      GAP,
      'A',
    );
    const { items, damage } = readTapeImage(image);
    expect(damage).toBeUndefined();
    expect(encoded('tape', items)).toEqual(image);
  });

  test('has one item for a run of gap words, and one for half a gap with the word after it', () => {
    expect(readTapeImage(tape(GAP, GAP, GAP, 'A', half(0xffff), GAP, 'B')).items).toEqual([
      { is: 'gap', words: 3 },
      'A',
      { is: 'skipped', image: '\xff\xff\xfe\xff\xff\xff' },
      'B',
    ]);
  });
});

describe('an E11 image', () => {
  test('gains the pad byte of a private record when it is converted', () => {
    const length = word(3 * 2 ** 28 + 3);
    const { items } = recognised(tape(length, bytes('O\xe9D'), length, ofClass(3, 'EVEN'), e11('A')));
    expect(encoded('tape', items)).toEqual(tape(ofClass(3, 'O\xe9D'), ofClass(3, 'EVEN'), 'A'));
  });

  test('is still one when it is cut off', () => {
    expect(recognised(tape(e11('ODD'), e11('SECOND').subarray(0, 7)))).toMatchObject({
      form: 'an E11 image',
      items: ['ODD'],
      damage: { offset: 11 },
    });
  });
});

describe('an AWS image', () => {
  const [WHOLE, FIRST, LAST, IS_MARK, PACKED] = [0xa0, 0x80, 0x20, 0x40, 0xa1];
  /** They take 18 bytes, so the third header has the length before it at 20, its flags at 22 and its zero at 23. */
  const TWO = [
    ['ONE', WHOLE],
    ['TWO', WHOLE],
  ];
  const THREE = aws(...TWO, ['THREE', WHOLE]);
  const UNRELATED = 'the header at byte 18 does not follow';

  test.each([
    ['a cut in a header', THREE.subarray(0, 21), 'in the middle of a header'],
    ['a cut in a record', THREE.subarray(0, 26), 'by the end of the file, at byte 26'],
    ['a missing last piece', aws(...TWO, ['TH', FIRST]), 'before the last piece'],
    ['a missing first piece', aws(...TWO, ['EE', LAST]), UNRELATED],
    ['a wrong length for the piece before', withByte(THREE, 20, 9), UNRELATED],
    ['a flag that is not in use', withByte(THREE, 22, WHOLE + 4), UNRELATED],
    ['a header that does not end in zero', withByte(THREE, 23, 1), UNRELATED],
    ['a mark with data', aws(...TWO, ['X', IS_MARK]), UNRELATED],
  ])('with %s keeps the records before it', (_, image, cause) => {
    expect(readAwsImage(image)).toEqual({
      items: ['ONE', 'TWO'],
      damage: { offset: 18, cause: expect.stringContaining(cause), reused: false },
    });
  });

  test('with damage just after a mark is a reused tape', () => {
    const image = tape(aws(...TWO, ['', IS_MARK]), bytes('old data'));
    expect(readAwsImage(image).damage).toMatchObject({ offset: 24, reused: true });
  });

  test('with an empty record has a bad record there, and not a mark', () => {
    expect(readAwsImage(aws(['', WHOLE], ['A', WHOLE]))).toEqual({ items: [{ is: 'bad', data: '' }, 'A'] });
  });

  test.each(['ODD', 'EVEN', 'EV\x04E'])('may hold only the record %j', (text) => {
    expect(readAwsImage(aws([text, WHOLE]))).toEqual({ items: [text] });
  });

  test('may hold only a mark', () =>
    expect(readAwsImage(aws(['', IS_MARK]))).toEqual({ items: [MARK_ITEM] }));

  test.each(['OD\x03', 'EV\x04\0'])(
    'is not believed if its only record, %j, ends like a SIMH length',
    (text) => {
      expect(readAwsImage(aws([text, WHOLE]))).toBeUndefined();
      expect(readAwsImage(aws([text, WHOLE], [text, WHOLE]))).toEqual({ items: [text, text] });
    },
  );

  test('is believed on the word of one header only if that leads to a whole record', () => {
    const followed = (flags) => readAwsImage(tape(aws(['ONE', flags]), bytes('other bytes')));
    for (const flags of [0x80, PACKED]) expect(followed(flags), `flags ${flags}`).toBeUndefined();
    expect(followed(WHOLE)).toMatchObject({ items: ['ONE'], damage: { offset: 9 } });
  });

  test('is HET if any piece is compressed', () => {
    expect(readAwsImage(aws(['packed', PACKED]))).toBe('HET');
    expect(readAwsImage(aws(...TWO, ['packed', PACKED], ['', IS_MARK]).subarray(0, -1))).toBe('HET');
  });
});

describe('a TPC image', () => {
  const read = (...records) => readTpcImage(tape(...records.map(tpc)));

  test.each([
    ['begins with a plain record', ['A\0', '\0\0']],
    ['begins with a record that only starts like a SIMH length', ['\0A']],
    ['begins like SIMH, but ends in a mark, and half its records are plain', ['\0\0', 'AB', '']],
  ])('is believed if it %s', (_, records) => {
    expect(read(...records)).toEqual({ items: records.map((text) => text || MARK_ITEM) });
  });

  test.each([
    ['has only marks', ['', '']],
    ['begins like SIMH and ends in no mark', ['\0', '', 'AB']],
    ['has mostly records that begin like SIMH', ['\0\0', '\0\x80', 'AB', '']],
  ])('is not believed if it %s', (_, records) => expect(read(...records)).toBeUndefined());
});

describe('an image of another form', () => {
  const PLAIN = tape('ONE', MARK);
  /** The start of a record in even parity, and so many bytes in even parity, odd parity and of zero. */
  const sevenTrack = (even, odd = 0, zeros = 0) =>
    bytes('\x83' + 'A'.repeat(even) + 'C'.repeat(odd) + '\0'.repeat(zeros));

  test.each([
    ['compressed with xz', bytes('\xfd7zXZ\0 and so on')],
    ['compressed with gzip more than once', gzipSync(gzipSync(PLAIN))],
    ['a P7B image', sevenTrack(40, 2)],
    ['a P7B image', bytes('\x80AAAAAA')],
  ])('is refused as %s', (what, image) => expect(refusal(() => recognised(image)).message).toContain(what));

  test.each([
    ...['\x1f\x8b\x08', 'BZh9', '\xfd7zXZ\0', 'PK\x03\x04'].map((magic) => [
      `has ${JSON.stringify(magic)} after its start`,
      bytes(`x${magic} and so on`),
    ]),
    ['has too many bytes of the wrong parity for P7B', sevenTrack(40, 3)],
    ['has too many zeros for P7B', sevenTrack(40, 0, 3)],
    ['has only starts of P7B records', bytes('\x83'.repeat(40))],
  ])('is a damaged SIMH image if it %s', (_, image) => {
    expect(recognised(image)).toEqual({ items: [], damage: expect.objectContaining({ offset: 0 }) });
  });

  test('is named with what gzip holds', () => {
    expect(recognised(gzipSync(PLAIN)).form).toBe('a SIMH image compressed with gzip');
  });
});

describe('a deck', () => {
  const cards = (...lines) => readCards({ file: 'd', lines });

  test('keeps leading blanks and all 80 columns, and is written back a card to a line', () => {
    const full = 'X'.repeat(80);
    expect(encoded('cards', cards('  A  ', `${full} `)).toString()).toBe(`  A\n${full}\n`);
  });

  test('is refused for its first column as for its last, and for no more than 20 lines', () => {
    const { problems } = refusal(() => cards('é', ...Array(30).fill('X'.repeat(81))));
    expect(problems).toHaveLength(20);
    expect(problems[0]).toMatchObject({ line: 1, column: 1 });
    expect(problems[1]).toMatchObject({ line: 2, message: expect.stringContaining('this line has 81') });
  });
});

test('a disk image is cut into sectors, and a short last one is filled with zeros', () => {
  const [first, second] = ['A', '\xe9'].map((byte) => byte.repeat(256));
  expect(readDiskImage(bytes(`${first}${second}C`))).toEqual([first, second, 'C'.padEnd(256, '\0')]);
});

test('a large medium is written in a few pieces, with every byte as it was', () => {
  const records = Array.from({ length: 600 }, (_, at) => `${at}`.padEnd(1000, '\xe9'));
  const pieces = [...encodeMedium('tape', records)];
  expect(pieces).toHaveLength(3);
  expect(Buffer.concat(pieces).equals(tape(...records)), 'the pieces make up the image').toBe(true);
});
