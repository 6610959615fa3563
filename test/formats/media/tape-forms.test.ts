import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { recogniseTape } from '../../../src/formats/media/recognise-tape.js';
import { imageBytes } from '../../../src/hardware/devices/tape.js';
import { operate } from '../../support/operator.js';
import { aws, bytes, e11, GAP, half, MARK, ofClass, record, tape, tpc, word } from '../../support/tapes.js';

const holding = (image) => operate({ files: { t: image } });
const file = (op, name) => readFileSync(join(op.folder, name));
const dumped = (op, device) => file(op.do(`dump ${device} out force`), 'out');

const EXTENDED = tape(
  ofClass(14, 'LABEL'),
  'ONE',
  half(0xffff),
  GAP,
  GAP,
  ofClass(3, 'MINE'),
  word(0x70000001),
  ofClass(9, ''),
  word(0xf0000002),
  'TWO',
  MARK,
);

test('a drive passes over the extended objects both ways, and the image and a snapshot keep them', () => {
  const op = holding(EXTENDED).do('attach MT1 t', 'copy MT1 MT2 all', 'save s', 'restore s');
  expect(dumped(op, 'MT2')).toEqual(tape('ONE', 'TWO', MARK));
  expect(dumped(op, 'MT1')).toEqual(EXTENDED);
  expect(op.do(...Array(3).fill('backrecord MT1'), 'read MT1').read).toBe('ONE');
  expect(recogniseTape(EXTENDED, 't').items.reduce((sum, item) => sum + imageBytes(item), 0)).toBe(
    EXTENDED.length,
  );
});

test.each(['BOSS', 'MONTY'])('a copy on %s leaves out a bad record with no data', (cpu) => {
  const empty = record('', { bad: true });
  const op = holding(tape(empty, 'A', empty, 'B')).do('attach MT1 t', `${cpu}: copy MT1 MT2 all`);
  expect(dumped(op, 'MT2')).toEqual(tape('A', 'B'));
  expect(op.of('warning').map(({ message }) => /record (\d).*no data/.exec(message)?.[1])).toEqual([
    '1',
    '3',
  ]);
});

test.each(['old data', 'zzzzzzzzold data', 'x'])(
  'a reused tape that ends in "%s" attaches with a warning',
  (old) => {
    const op = holding(tape('NEW', MARK, bytes(old))).do(
      'attach MT1 t',
      'advfile MT1',
      'write MT1 "MORE"',
      'detach MT1',
    );
    expect(op.output.join()).toMatch(/reused tape.*offset 16/);
    expect(file(op, 't')).toEqual(tape('NEW', MARK, 'MORE'));
  },
);

test('a file that merely begins with zeros is never written', () => {
  expect(holding(tape(MARK, bytes('a disk image'))).do('attach MT1 t', 'weof MT1').last.status).toBe(0x9000);
});

const PLAIN = tape(MARK, 'ODD', 'EVEN', MARK);
const FORMS = {
  E11: tape(MARK, e11('ODD'), e11('EVEN'), MARK),
  TPC: tape(...['', 'ODD', 'EVEN', ''].map(tpc)),
  AWS: aws(['', 0x40], ['ODD', 0xa0], ['E', 0x80], ['VE', 0], ['N', 0x20], ['', 0x40]),
};

test.each([
  ...Object.entries(FORMS),
  ['gzip', gzipSync(PLAIN)],
  ['AWS image compressed', gzipSync(FORMS.AWS)],
])('%s is write-locked, or taken into memory, and dump converts it', (form, image) => {
  const op = holding(image).do('attach MT1 t', 'weof MT1');
  expect(op.last.status).toBe(0x9000);
  expect(dumped(op, 'MT1')).toEqual(PLAIN);
  expect(op.output.join()).toContain(form);
  expect(op.do('attach MT1 t memory', 'weof MT1', 'detach MT1').last.status).toBe(0);
  expect(file(op, 't')).toEqual(image);
});

test.each([
  ['HET', aws(['packed', 0xa1], ['', 0x40])],
  ['P7B', bytes('\xc1\x42\x44\x47\x48\x8f')],
  ['bzip2', bytes('BZh91AY&SY')],
  ['zip', bytes('PK\x03\x04 and so on')],
  ['damaged gzip', gzipSync(PLAIN).subarray(0, 20)],
  ['may not be a tape', bytes('plain text')],
  ['may not be a tape', bytes('text')],
])('a refusal says "%s", and offers no salvage', (what, image) => {
  const { message } = holding(image).refuses('attach MT1 t');
  expect(message).toContain(what);
  expect(message).not.toContain('salvage');
});

test('a SIMH image, whole or cut anywhere, is taken for no other form', () => {
  for (const data of ['\0'.repeat(8), '\xa0\0ABC', '\x02\0\x02\0']) {
    const image = tape(data, data, MARK, data);
    for (let end = 0; end <= image.length; end++)
      expect(recogniseTape(image.subarray(0, end), 't').form).toBeUndefined();
  }
  expect(recogniseTape(tape('X'.repeat(0x088b1f)), 't').form).toBeUndefined();
});

test('a long record stops a local copy, and the buffer that it suggests carries it, across a snapshot', () => {
  const image = tape('A', 'B'.repeat(65_535), 'C'.repeat(20_001), MARK);
  const op = holding(image).do('attach MT1 t');
  expect(op.refuses('copy MT1 MT2 all').message).toContain('buffer=#2000');
  op.do('backrecord MT1', 'copy MT1 MT2 buffer=#2000 all nowait');
  expect(op.refuses('copy CR LP buffer=#3000').message).toContain('still using that core');
  expect(dumped(op.do('save s', 'restore s', 'wait 1min'), 'MT2').equals(image)).toBe(true);
});

const RECORDS = ['A LABEL OF 17 ...', 'D'.repeat(40), '', 'ODD', 'LAST', '', ''];
const BUILDERS = {
  SIMH: (records) => tape(...records.map((each) => each || MARK)),
  E11: (records) => tape(...records.map((each) => (each ? e11(each) : MARK))),
  TPC: (records) => tape(...records.map(tpc)),
  AWS: (records) => aws(...records.map((each) => [each, each ? 0xa0 : 0x40])),
};
const recordsIn = (image) =>
  recogniseTape(image, 't').items.map((item) => (typeof item === 'string' ? item : ''));

test.each(Object.entries(BUILDERS))(
  '%s, cut anywhere after its first record, gives the whole records',
  (_, build) => {
    const image = build(RECORDS);
    for (let end = build(RECORDS.slice(0, 1)).length; end <= image.length; end++) {
      const whole = RECORDS.filter((__, at) => build(RECORDS.slice(0, at + 1)).length <= end);
      expect(recordsIn(image.subarray(0, end)), `cut at ${end}`).toEqual(whole);
    }
  },
);

test.each(Object.entries(BUILDERS))('%s with a tail is salvaged whole, in gzip too', (_, build) => {
  for (const records of [RECORDS, RECORDS.slice(0, 2), RECORDS.slice(0, 1)]) {
    for (const tail of ['what the reel held before', '\x1a', '\xe5'.repeat(30)]) {
      const image = tape(build(records), bytes(tail));
      for (const each of [image, gzipSync(image), tape(gzipSync(build(records)), bytes(tail))])
        expect(dumped(holding(each).do('attach MT1 t salvage'), 'MT1'), tail).toEqual(BUILDERS.SIMH(records));
    }
  }
});

test('a gzip file that is cut off is refused, and salvage gives its whole records', () => {
  const image = gzipSync(tape('FIRST', 'SECOND', 'THIRD'), { level: 0 });
  const op = holding(image.subarray(0, image.indexOf('THIRD')));
  expect(op.refuses('attach MT1 t').message).toMatch(/the gzip file is cut off.*salvage/);
  expect(dumped(op.do('attach MT1 t salvage'), 'MT1')).toEqual(tape('FIRST', 'SECOND'));
});

test('a TPC image may end in a word of ones, and one that is cut off is attached only by salvage', () => {
  const ended = holding(tape(FORMS.TPC, half(0xffff))).do('attach MT1 t');
  expect(dumped(ended, 'MT1')).toEqual(PLAIN);
  expect(holding(BUILDERS.TPC(RECORDS).subarray(0, 30)).refuses('attach MT1 t').message).toMatch(
    /a TPC image, is damaged at byte offset 20: a record of 40 bytes is cut off.*salvage/,
  );
});

test.each(['some words of text\n', ' '])('a long file of %j is not taken for a damaged TPC image', (text) => {
  expect(recogniseTape(bytes(text.repeat(100_001)), 't').form).toBeUndefined();
});

test.each([2, 3])('%i bytes of filler are named as such', (length) => {
  const { message } = holding(tape('ONE', Buffer.alloc(length, 0xff))).refuses('attach MT1 t');
  expect(message).toContain('only filler follows its one record');
});

test.each([word(0xffff), word(0xe5e5e5e5), bytes('    ')])('filler is named as such', (filler) => {
  const { message } = holding(tape('ONE', filler, filler, filler)).refuses('attach MT1 t');
  expect(message).toContain('byte offset 12: only filler follows its one record');
});
