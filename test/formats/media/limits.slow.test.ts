// Images that would fill the memory, if they were read to the end.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/base/limits.js';
import { readAwsImage } from '../../../src/formats/media/aws-image.js';
import { readCards } from '../../../src/formats/media/cards.js';
import { recogniseTape } from '../../../src/formats/media/recognise-tape.js';
import { readTapeImage } from '../../../src/formats/media/tape-image.js';
import { readTpcImage } from '../../../src/formats/media/tpc-image.js';
import { MAX_ITEMS } from '../../../src/hardware/devices/device.js';
import { refusal } from '../../support/operator.js';
import { aws, MARK, tpc } from '../../support/tapes.js';

const oneTooMany = (mark) => Buffer.alloc(mark.length * (MAX_ITEMS + 1), mark);

test.each([
  ['SIMH', readTapeImage, MARK],
  ['AWS', readAwsImage, aws(['', 0x40])],
])('%s marks are read as far as the limit on items', (_, read, mark) => {
  expect(read(oneTooMany(mark)).damage).toEqual({
    offset: mark.length * MAX_ITEMS,
    cause: `a tape is limited to ${MAX_ITEMS} records and marks`,
  });
});

test('a file with more items than that is not taken for TPC', () => {
  expect(readTpcImage(Buffer.concat([tpc('AB'), oneTooMany(tpc(''))]))?.items.length).toBeUndefined();
});

test('a deck with more cards than that is refused at the first card too many', () => {
  expect(refusal(() => readCards({ file: 'd', lines: Array(MAX_ITEMS + 1) })).problems).toMatchObject([
    { file: 'd', line: MAX_ITEMS + 1, message: `a deck is limited to ${MAX_ITEMS} cards` },
  ]);
});

test('a gzip file is unpacked no further than the limit on a medium', () => {
  const megabyte = gzipSync(Buffer.alloc(2 ** 20, 0xff));
  const image = Buffer.concat(Array(LIMITS.mediumFileBytes / 2 ** 20 + 1).fill(megabyte));
  expect(refusal(() => recogniseTape(image, 't')).message).toContain(
    'unpacked, it is over the limit of 256 MB',
  );
});
