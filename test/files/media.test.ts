import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../src/operator/language/command.js';
import { operate } from '../support/operator.js';
import { END, GAP, MARK, record, tape, word } from '../support/tapes.js';
import { ownStateFolder } from '../support/state-folder.js';
import { posixTest } from '../support/platform.js';

const withFiles = (files = {}) => operate({ files });
const file = (op, name) => readFileSync(join(op.folder, name));
const text = (op, name) => file(op, name).toString();

describe('a tape image', () => {
  const MIXED = tape(
    GAP,
    'ODD',
    GAP,
    GAP,
    MARK,
    record('BAD', { bad: true, pad: 0xff }),
    'LAST',
    END,
    'BEYOND',
  );

  test('is read and spaced both ways, past gaps, with marks and bad records', () => {
    const op = withFiles({ 'a.tap': MIXED }).do(
      'attach MT1 a.tap',
      ...Array(5).fill('read MT1'),
      'backfile MT1',
      'backrecord MT1',
      'backrecord MT1',
      'read MT1 2',
    );
    expect(op.results.map(({ status, length, position }) => [status, length, position])).toEqual([
      [0, 3, 1],
      [0x20, 0, 2],
      [0xa000, 3, 3],
      [0, 4, 4],
      [0x40, 0, 4],
      [0, 0, 1],
      [0, 0, 0],
      [0x10, 0, 0],
      [0x4000, 2, 1],
    ]);
    expect(file(op.do('detach MT1'), 'a.tap')).toEqual(MIXED);
  });

  test('keeps what lies before a write, and loses what lies beyond', () => {
    const op = withFiles({ 'a.tap': MIXED }).do(
      'attach MT1 a.tap',
      'advfile MT1',
      'advrecord MT1',
      'write MT1 "NEW"',
      'weof MT1',
      'detach MT1',
    );
    expect(file(op, 'a.tap')).toEqual(
      tape(GAP, 'ODD', GAP, GAP, MARK, record('BAD', { bad: true, pad: 255 }), 'NEW', MARK),
    );
  });

  test('is created if missing, but not if it is only to be read', () => {
    const op = withFiles().do('attach MT1 "né w.tap"');
    expect(file(op, 'né w.tap')).toHaveLength(0);
    expect(op.refuses('attach MT2 none.tap readonly').message).toContain('no such file');
  });

  test('is write-locked when read-only', () => {
    const op = withFiles({ 'a.tap': tape('A') }).do(
      'attach MT1 a.tap readonly',
      'write MT1 "X"',
      'weof MT1',
      'detach MT1',
    );
    expect(op.results.map(({ status }) => status)).toEqual([0x9000, 0x9000]);
    expect(file(op, 'a.tap')).toEqual(tape('A'));
  });

  test.each([
    ['cut off', record('SECOND').subarray(0, 9), /cut off/],
    ['cut off in a length', Buffer.alloc(2), /cut off/],
    [
      'with lengths that differ',
      Buffer.concat([word(2), Buffer.from('AB'), word(4)]),
      /lengths differ: 2 before it, 4 after it/,
    ],
    [
      'with a missing pad',
      Buffer.concat([word(3), Buffer.from('ABC'), word(3), record('ODD')]),
      /missing its pad/,
    ],
    ['that is not a tape', Buffer.from('plain text'), /neither a record length nor a marker/],
  ])('%s is refused with its offset, left untouched, and can be salvaged', (_, damage, cause) => {
    const image = tape('GOOD', damage);
    const op = withFiles({ 'a.tap': image }).do('write MT1 "SCRATCH"');
    expect(op.refuses('attach MT1 a.tap').message).toMatch(
      new RegExp(`a.tap is damaged at byte offset 12: .*${cause.source}`),
    );
    expect(op.do('rewind MT1', 'read MT1').read).toBe('SCRATCH');
    expect(op.do('attach MT1 a.tap salvage', 'read MT1').read).toBe('GOOD');
    expect(op.do('write MT1 "X"', 'detach MT1').last.status).toBe(0x9000);
    expect(file(op, 'a.tap')).toEqual(image);
  });
});

describe('a card deck', () => {
  test('is padded to 80 columns, with blank lines kept, tabs expanded and a final Ctrl-Z ignored', () => {
    const op = withFiles({ d: 'A\tB\r\n\r\nlast\x1a' }).do('attach CR d');
    expect([1, 2, 3].map(() => op.do('read CR 80').read)).toEqual(
      ['A       B', '', 'last'].map((card) => card.padEnd(80)),
    );
    expect(op.last.t).toBe(600e6);
    expect(op.do('read CR 80').last.status).toBe(0x60);
  });

  test('is skipped a card at a time or all at once, and a second replaces the first', () => {
    const op = withFiles({ d: '1\n2\n3\n4', e: 'E' }).do(
      'attach CR d',
      'advrecord CR',
      'rewind CR',
      'read CR 1',
    );
    expect(op.read).toBe('2');
    expect(op.last.status).toBe(0x4000);
    expect(op.do('advfile CR', 'read CR').last.status).toBe(0x60);
    expect(op.do('attach CR d', 'attach CR e', 'read CR 1').read).toBe('E');
  });

  test('is refused, with line and column, for a long line or a character outside ASCII', () => {
    expect(withFiles({ d: `ok\n${'X'.repeat(81)}\ncafé` }).refuses('attach CR d').message).toMatch(
      /d:2: column 81: .*\n.*d:3: column 4: .*U\+00E9/,
    );
  });
});

test('printing appends one line a record, trimmed, and control bytes stay text', () => {
  const op = withFiles({ p: 'old' }).do(
    'attach LP p',
    'write LP "café  "',
    'deposit #2000 #410A #1B42',
    'write LP buffer=#2000 count=4',
    'home LP',
    'write LP ""',
    'detach LP',
  );
  expect(text(op, 'p')).toBe('old\ncafé\nA..B\n\f\n');
});

test('printing onto a file that is not text is refused', () => {
  expect(withFiles({ 'a.tap': tape('A') }).refuses('attach LP a.tap').message).toContain(
    'other than UTF-8 text',
  );
});

test("a disk is a flat image of 256-byte sectors, addressed by the UFT's position", () => {
  const op = withFiles({ d: 'A'.repeat(256) }).do(
    'attach DA d',
    'MONTY: write DA "XY" position=2',
    'read DA 512 position=2',
    'detach DA',
  );
  expect(op.last.status).toBe(0x40);
  expect(op.last.length).toBe(256);
  expect(text(op, 'd')).toEqual('A'.repeat(256) + '\0'.repeat(256) + 'XY'.padEnd(256, '\0'));
});

describe('copy', () => {
  const TAPE = tape('ONE', 'TWO!', MARK, MARK, 'THREE', MARK);
  const copied = (...commands) =>
    file(
      withFiles({ 'a.tap': TAPE }).do('attach MT1 a.tap', 'attach MT2 b.tap', ...commands, 'detach MT2'),
      'b.tap',
    );

  test.each(['BOSS', 'MONTY', 'CORA'])('on %s takes a file without its mark, or all of a tape', (cpu) => {
    expect(copied(`${cpu}: copy MT1 MT2`)).toEqual(tape('ONE', 'TWO!'));
    expect(copied(`${cpu}: copy MT1 MT2 all`)).toEqual(TAPE);
  });

  test('prints a deck from a non-MAX CPU', () => {
    expect(withFiles({ d: 'A\n\nB' }).do('attach CR d', 'CORA: copy CR LP').printed).toEqual(['A', '', 'B']);
  });

  test('carries its place on a disk', () => {
    const op = withFiles({ 'a.tap': tape('A'.repeat(300), 'B') }).do(
      'attach MT1 a.tap',
      'attach DA d',
      'copy MT1 DA',
      'copy DA MT2',
      'dump MT2 b.tap',
    );
    expect(file(op, 'b.tap')).toEqual(
      tape('A'.repeat(256), 'A'.repeat(44).padEnd(256, '\0'), 'B'.padEnd(256, '\0')),
    );
  });

  test.each([
    ['MONTY', 256],
    ['BOSS', 16_384],
  ])('on %s never cuts a record over %i bytes', (cpu, limit) => {
    const op = withFiles({ 'a.tap': tape('X'.repeat(limit), 'Y'.repeat(limit + 1)) }).do(
      'attach MT1 a.tap',
      'attach MT2 b.tap',
    );
    const error = op.refuses(`${cpu}: copy MT1 MT2`);
    expect(error).toBeInstanceOf(Failure);
    expect(error.message).toContain(`record 2 is over the limit of ${limit} bytes`);
    expect(file(op.do('detach MT2'), 'b.tap')).toEqual(tape('X'.repeat(limit)));
  });

  test('copies a bad record with a warning', () => {
    const op = withFiles({ 'a.tap': tape(record('BAD', { bad: true })) }).do(
      'attach MT1 a.tap',
      'copy MT1 LP',
    );
    expect(op.printed).toEqual(['BAD']);
    expect(op.of('warning')[0].message).toContain('record 1 is flagged bad');
  });

  test('fails when it is stuck or cannot write, and can be cancelled', () => {
    const op = withFiles({ 'a.tap': TAPE }).do('attach MT1 a.tap', 'offline LP');
    expect(op.refuses('copy MT1 LP').message).toContain("stuck: BOSS's LP is offline");
    expect(op.do('cancel', 'online LP', 'wait').printed).toEqual(['ONE']);
    expect(op.refuses('copy MT1 CR').message).toContain('writing record 1 gave error, inoperable');
  });
});

describe('attached files', () => {
  posixTest('one file cannot be attached twice for writing, by any name', () => {
    const op = withFiles({ 'a.tap': tape('A') }).do(
      'attach MT1 a.tap',
      'attach MT1 a.tap',
      'attach MT2 a.tap readonly',
    );
    symlinkSync('a.tap', join(op.folder, 'soft'));
    linkSync(join(op.folder, 'a.tap'), join(op.folder, 'hard'));
    for (const command of [
      'attach MT2 ./a.tap',
      'attach DA soft',
      'MONTY: attach MT3 hard',
      'save a.tap force',
      'dump MT2 a.tap force',
    ]) {
      expect(op.refuses(command).message).toContain("already attached for writing to BOSS's MT1");
    }
  });

  posixTest('a symbolic link stays a link, and no temporary file is left', () => {
    const op = withFiles({ 'a.tap': '' });
    symlinkSync('a.tap', join(op.folder, 'link'));
    op.do('attach MT1 link', 'write MT1 "A"', 'detach MT1');
    expect(lstatSync(join(op.folder, 'link')).isSymbolicLink()).toBe(true);
    expect(file(op, 'a.tap')).toEqual(tape('A'));
    expect(readdirSync(op.folder).sort()).toEqual(['a.tap', 'link']);
  });

  test('a folder that goes missing is a clear error, and the data stays in memory', () => {
    const op = withFiles();
    const rescued = ownStateFolder();
    expect(op.refuses('attach MT1 sub/a.tap').message).toMatch(/cannot create .*no such file or folder/);
    mkdirSync(join(op.folder, 'sub'));
    op.do('attach MT1 sub/a.tap', 'write MT1 "KEPT"');
    rmSync(join(op.folder, 'sub'), { recursive: true });
    expect(op.refuses('detach MT1').message).toMatch(/no such file or folder.*still in memory/);
    expect(file(op.do('dump MT1 b.tap', 'detach MT1 force'), 'b.tap')).toEqual(tape('KEPT'));
    expect(rescued()).toEqual([tape('KEPT')]);
  });

  test.runIf(existsSync('/dev/full'))('so is a full disk', () => {
    const op = withFiles().do('attach LP /dev/full', 'write LP "KEPT"');
    expect(op.refuses('detach LP').message).toContain('the disk is full');
    expect(text(op.do('dump LP p'), 'p')).toBe('KEPT\n');
  });

  test('a file that something else has changed is not overwritten', () => {
    const op = withFiles().do('attach MT1 a.tap', 'write MT1 "OURS"');
    writeFileSync(join(op.folder, 'a.tap'), tape('THEIRS'));
    expect(op.refuses('detach MT1').message).toContain('something else has changed it');
    expect(file(op, 'a.tap')).toEqual(tape('THEIRS'));
  });

  test('dump and save replace a file only when forced', () => {
    const op = withFiles({ mine: 'precious' });
    for (const command of ['dump MT1 mine', 'save mine'])
      expect(op.refuses(command).message).toContain('already exists');
    expect(text(op.do('save s', 'save s', 'dump LP mine force'), 'mine')).toBe('');
  });
});
