// A kill at any instant: the update is cut off after each of its system calls in turn, and half-way through each write.
import fs, { readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readTapeImage } from '../../src/formats/media/tape-image.js';
import { operate } from '../support/operator.js';
import { END, tape } from '../support/tapes.js';

/** Makes every long write a partial one, and calls `look` after each write and truncation, until the test ends. */
function watchWrites(look = () => {}) {
  const { writeSync, ftruncateSync } = fs;
  const watched = { bytes: 0 };
  fs.writeSync = (descriptor, bytes, offset, length, position) => {
    const done = writeSync(descriptor, bytes, offset, length > 8 ? length >> 1 : length, position);
    watched.bytes += done;
    look();
    return done;
  };
  fs.ftruncateSync = (...args) => {
    ftruncateSync(...args);
    look();
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    Object.assign(fs, { writeSync, ftruncateSync });
    syncBuiltinESMExports();
  });
  return watched;
}

test.each([
  ['appending', tape('A', 'BB'), 2],
  ['appending over an end-of-medium marker', tape('A', 'BB', END), 2],
  ['rewriting with less', tape('A', 'B'.repeat(200), 'C'), 1],
  ['rewriting with more', tape('A', 'B'), 1],
])('at every instant of %s, the image is the old one, its kept part or the new one', (_, old, kept) => {
  const op = operate({ files: { t: old } }).do(
    'attach MT1 t',
    ...Array(kept).fill('advrecord MT1'),
    'write MT1 "FIRST NEW ONE"',
    'write MT1 "SECOND"',
  );
  const before = readTapeImage(old).items;
  const allowed = [before, before.slice(0, kept), [...before.slice(0, kept), 'FIRST NEW ONE', 'SECOND']];
  const seen = [];
  watchWrites(() => seen.push(readTapeImage(readFileSync(join(op.folder, 't')))));
  op.do('detach MT1');
  for (const { items, damage } of seen) {
    expect(damage).toBeUndefined();
    expect(allowed).toEqual(expect.arrayContaining([items]));
  }
  expect(seen.length).toBeGreaterThan(4);
  expect(readFileSync(join(op.folder, 't'))).toEqual(tape(...allowed[2]));
});

test('a record added to a long tape, or a sector changed on a large disk, writes little more than itself', () => {
  const op = operate({ files: { t: tape(...Array(5000).fill('RECORD')), d: Buffer.alloc(1 << 20) } });
  op.do('attach MT1 t', 'attach DA d', 'advfile MT1', 'write MT1 "NEW!"', 'write DA "X" position=7');
  const written = watchWrites();
  op.do('detach MT1');
  expect(written.bytes).toBe(12 + 4 + 256);
});
