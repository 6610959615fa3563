import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runLine } from '../../../src/operator/language/interpreter.js';
import { operate } from '../../support/operator.js';

/** An operator whose folder has these files in `lib`. */
function withLibrary(files) {
  const op = operate({ files: {} });
  mkdirSync(join(op.folder, 'lib'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(op.folder, 'lib', name), text);
  return { op, has: (path) => existsSync(join(op.folder, path)) };
}

describe('a path', () => {
  test.each(['dump LP ${1}.txt', 'dump LP "${1}.txt"', 'set F ${1}\ndump LP ${F}.txt', 'do inner ${1}'])(
    'that begins with an argument is where the argument was given: %j',
    (script) => {
      const { op, has } = withLibrary({ s: script, inner: 'dump LP ${1}.txt' });
      op.do('do lib/s night');
      expect([has('night.txt'), has('lib/night.txt')]).toEqual([true, false]);
    },
  );

  test.each(['dump LP n${1}.txt', 'dump LP ${2:-night.txt}'])(
    "that is the script's own is beside it: %j",
    (script) => {
      const { op, has } = withLibrary({ s: script });
      op.do('do lib/s ight');
      expect([has('night.txt'), has('lib/night.txt')]).toEqual([false, true]);
    },
  );

  test('that is to be written whole never replaces a file beside the script', () => {
    const { op, has } = withLibrary({ s: 'save ${1} force', out: 'echo kept' });
    op.do('do lib/s out', 'do lib/out');
    expect(has('out')).toBe(true);
    expect(op.output.at(-1)).toBe('kept');
  });

  test('is found beside the script, unless the caller has one too', () => {
    const { op } = withLibrary({ s: 'do ${1}', job: 'echo beside' });
    op.do('do lib/s job');
    writeFileSync(join(op.folder, 'job'), 'echo mine');
    expect(op.do('do lib/s job').output).toEqual(['beside', 'mine']);
  });

  test.each(['attach MT1 "${1}"', 'dump LP "${1}"', 'set F "${1}"\nsave ${F}', 'do inner "${1}"'])(
    'is not made of an argument that is missing: %j',
    (script) => {
      const { op, has } = withLibrary({ s: script, inner: 'attach MT1 ${1}' });
      expect(op.refuses('do lib/s').message).toMatch(/\$\{1\} is not given/);
      expect([has('${1}'), has('lib/${1}')]).toEqual([false, false]);
    },
  );
});

describe('a default', () => {
  test.each([
    ['write LP ${1:-NONE}', 'GIVEN'],
    ['write LP ${2:-NONE}', 'NONE'],
    ['write LP "<${2:-TWO WORDS; MORE}>"', '<TWO WORDS; MORE>'],
    ['write LP ${2:-TWO, WORDS} count=5', 'TWO,'],
    ['write LP ${2:-"A; B"}', 'A; B'],
    ['write LP "<${NO:-}>"', '<>'],
    ['write LP ${NO:-${1}}', 'GIVEN'],
    ['set A SET\nwrite LP ${a:-NONE}', 'SET'],
    ['set A ""\nwrite LP "<${A:-NONE}>"', '<>'],
    ['${2:-MONTY}: if no finding cpu-halted\nwrite LP "IN"\nend', 'IN'],
    ['repeat ${2:-1}\nwrite ${3:-LP} "ONCE"\nend', 'ONCE'],
  ])('%j prints %j', (script, printed) => {
    const op = operate({ files: { s: script } }).do('do s GIVEN');
    expect(op.printed.map((line) => line.trimEnd())).toEqual([printed]);
  });

  test('may name the CPU', () => {
    expect(operate().do('${FAR:-MONTY}: deposit #2000 7').words('MONTY', 0x2000)).toEqual([7]);
  });
});

test.each(['${A}', '${A} ', '${B:-${A}}'])('a line of many %j is refused before it is built', (word) => {
  const op = operate().do('set A x', 'repeat 16', 'set A ${A}${A}', 'end');
  expect(op.refuses(`echo ${word.repeat(Math.floor(60_000 / word.length))}`).message).toMatch(
    /values on one line are limited/,
  );
});

test.each(['write LP "A"', 'copy CR LP', 'go'])(
  'typed when the clock is at its limit, %s says so',
  (line) => {
    const op = operate();
    const type = () => runLine(op.seat, line, { folder: '.', scripted: false, depth: 0 });
    type();
    expect(op.output.join()).not.toMatch(/limit/);
    op.do('wait 2400h');
    type();
    expect(op.output.join()).toMatch(/the clock has reached its limit of 100 days/);
  },
);
