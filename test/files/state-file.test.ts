import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { StateFile } from '../../src/files/state-file.js';
import { ownPath } from '../../src/files/state-folder.js';
import { posixTest } from '../support/platform.js';
import { scratch } from '../support/operator.js';

const FORMAT = {
  version: 2,
  empty: () => ({ items: [] }),
  read: ({ items }) => (Array.isArray(items) ? { items } : undefined),
};
const holding = (version, ...items) => JSON.stringify({ version, items });

function stateFile(files = {}, format = FORMAT, name = 'kept') {
  const folder = scratch(files);
  const path = join(folder, name);
  const warnings = [];
  const file = new StateFile(path, format, (message) => warnings.push(message));
  return {
    folder,
    path,
    warnings,
    file,
    add: (item) => file.update(({ items }) => ({ items: [...items, item] })),
    onDisk: () => JSON.parse(readFileSync(path, 'utf8')),
  };
}

test('the first change makes the file and its folder, with no warning', () => {
  const { add, onDisk, warnings } = stateFile({}, FORMAT, 'new/kept');
  add('A');
  expect(onDisk()).toEqual({ version: 2, items: ['A'] });
  expect(warnings).toEqual([]);
});

test.each([
  ['an older version', holding(1, 'A')],
  ['a byte-order mark', `\ufeff${holding(2, 'A')}`],
  ['UTF-16', Buffer.from(`\ufeff${holding(2, 'A')}`, 'utf16le')],
])('a file with %s is read, and written as the newest version', (_, kept) => {
  const { add, onDisk } = stateFile({ kept });
  add('B');
  expect(onDisk()).toEqual({ version: 2, items: ['A', 'B'] });
});

test('a byte-order mark inside a value is part of the value', () => {
  expect(stateFile({ kept: holding(2, 'A\ufeff') }).file.read()).toEqual({ items: ['A\ufeff'] });
});

test('a file from a newer modlink is left alone, with one warning, and changes live on in memory', () => {
  const { add, file, onDisk, warnings } = stateFile({ kept: holding(3, 'THEIRS') });
  add('A');
  add('B');
  expect(file.read()).toEqual({ items: ['A', 'B'] });
  expect(onDisk()).toEqual({ version: 3, items: ['THEIRS'] });
  expect(warnings).toEqual([expect.stringMatching(/from a newer modlink, so nothing new will be kept/)]);
});

test.each(['{', 'null', '[]', '{"items":[]}', '{"version":2}', holding(0), holding('1'), holding('3')])(
  'the damaged file %s is set aside, beside those that were set aside before',
  (kept) => {
    const { add, folder, onDisk, warnings } = stateFile({ kept, 'kept.damaged': '1', 'kept.damaged-2': '2' });
    add('A');
    expect(onDisk()).toEqual({ version: 2, items: ['A'] });
    expect(readdirSync(folder).sort()).toEqual(['kept', 'kept.damaged', 'kept.damaged-2', 'kept.damaged-3']);
    expect(readFileSync(join(folder, 'kept.damaged-3'), 'utf8')).toBe(kept);
    expect(warnings).toEqual([expect.stringMatching(/set aside as .*kept\.damaged-3\.$/)]);
  },
);

test('a bug in reading a format is not passed off as trouble with the file', () => {
  const read = () => {
    throw new TypeError('a bug');
  };
  expect(() => stateFile({ kept: holding(2) }, { ...FORMAT, read }).file.read()).toThrow('a bug');
});

posixTest(
  'a new file is private, and a new folder is open only to those who may write the one above it',
  () => {
    for (const [above, made] of [
      [0o755, 0o700],
      [0o775, 0o770],
      [0o1777, 0o1777],
    ]) {
      const { add, folder, path } = stateFile({}, FORMAT, 'modlink/kept');
      chmodSync(folder, above);
      add('A');
      expect([dirname(path), path].map((each) => statSync(each).mode & 0o7777)).toEqual([made, 0o600]);
    }
  },
);

posixTest("a login leaves another's file alone, and keeps its own beside it", () => {
  const path = join(scratch({ 'history.json': '' }), 'history.json');
  expect(ownPath(path)).toBe(path);
  const another = vi.spyOn(process, 'geteuid').mockReturnValue(54321);
  onTestFinished(() => another.mockRestore());
  expect(ownPath(path)).toBe(join(dirname(path), 'history-54321.json'));
});
