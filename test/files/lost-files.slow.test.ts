// What other programs, and a full disk, do to attached files.
import fs, {
  appendFileSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSite } from '../../src/cli/api.js';
import { InputError } from '../../src/base/problem.js';
import { isLocked } from '../support/locks.js';
import { operate, refusal, scratch } from '../support/operator.js';
import { posixTest } from '../support/platform.js';
import { ownStateFolder } from '../support/state-folder.js';
import { bytes, tape } from '../support/tapes.js';

const sector = (text) => bytes(text.padEnd(256, '\0'));
const MEDIA = {
  MT1: { old: tape('OLD'), writes: ['advrecord MT1', 'write MT1 "NEW"'], whole: tape('OLD', 'NEW') },
  DA: {
    old: sector('OLD'),
    writes: ['write DA "NEW" position=1'],
    whole: tape(sector('OLD'), sector('NEW')),
  },
  LP: { old: bytes('OLD'), writes: ['write LP "NEW"'], whole: bytes('OLD\nNEW\n') },
};

function replace(path, content) {
  writeFileSync(`${path}.new`, content);
  renameSync(`${path}.new`, path);
}

const HARMS = {
  emptied: (path) => truncateSync(path),
  truncated: (path) => truncateSync(path, 2),
  replaced: (path) => replace(path, tape('THEIRS')),
};

function closing({ session, output }) {
  try {
    output.push(...session.media.close().map(({ message }) => message));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    output.push(error.message);
  }
}

const WAYS_OUT = {
  detach: (op, device) => op.do(`detach ${device}`),
  'another attach': (op, device) => op.do(`attach ${device} other`),
  restore: (op) => op.do('restore s'),
  sysgen: (op) => op.do('sysgen deck.sysgen'),
  close: closing,
};

function written(device) {
  const rescued = ownStateFolder();
  const op = operate({
    files: { f: MEDIA[device].old, 'deck.sysgen': readFileSync('scenarios/site.sysgen') },
  });
  op.do('save s', `attach ${device} f`, ...MEDIA[device].writes).session.media.sync();
  return { op, rescued, path: join(op.folder, 'f'), whole: MEDIA[device].whole };
}

describe.each(Object.keys(MEDIA))("%s's file, with nothing left to write,", (device) => {
  posixTest.each(Object.entries(WAYS_OUT))('is made again at %s if it was deleted', (_, leave) => {
    const { op, path, whole } = written(device);
    rmSync(path);
    leave(op, device);
    expect(op.output.join()).toMatch(/f was deleted or moved .* made again/);
    expect(readFileSync(path)).toEqual(whole);
  });

  posixTest.each(Object.entries(WAYS_OUT))(
    'is left alone at %s if it was changed, and a copy is saved',
    (_, leave) => {
      for (const [name, harm] of Object.entries(HARMS)) {
        const { op, rescued, path, whole } = written(device);
        harm(path);
        const theirs = readFileSync(path);
        leave(op, device);
        expect(op.output.join(), name).toMatch(
          /something else has (emptied|changed) [^]*saved as .*rescued-/,
        );
        expect(readFileSync(path)).toEqual(theirs);
        // What a printer's file held before the attach is never in memory, so it goes if that is overwritten.
        expect(rescued(), name).toEqual([device === 'LP' && name !== 'replaced' ? bytes('NEW\n') : whole]);
      }
    },
  );

  posixTest('has lost nothing if it was touched, or replaced by a copy, and the copy is locked', () => {
    const { op, rescued, path, whole } = written(device);
    utimesSync(path, 1, 1);
    op.session.media.sync();
    replace(path, whole);
    op.session.media.sync();
    expect(isLocked(path)).toBe(true);
    op.do(`write ${device} "MORE"`, `detach ${device}`);
    expect(readFileSync(path, 'latin1')).toContain('MORE');
    expect([rescued(), op.output.filter((line) => line.includes('Warning'))]).toEqual([[], []]);
  });

  test('is still watched while a drill has displaced its site', () => {
    const { op, rescued, path } = written(device);
    op.session.media.setAside();
    op.do('restore s');
    expect(op.refuses('dump MT2 f force').message).toContain('set aside');
    truncateSync(path);
    closing(op);
    expect(rescued().join()).toContain('NEW');
  });
});

test("another program may append to a printer's file, and printing goes on after it has emptied it", () => {
  const { op, rescued, path } = written('LP');
  appendFileSync(path, 'THEIRS\n');
  op.do('write LP "MORE"').session.media.sync();
  expect(readFileSync(path, 'utf8')).toBe('OLD\nNEW\nTHEIRS\nMORE\n');
  expect(op.output.join()).not.toContain('Warning');
  truncateSync(path);
  op.do('write LP "LAST"', 'detach LP');
  expect([readFileSync(path, 'utf8'), ...rescued().map(String)]).toEqual(['LAST\n', 'NEW\nMORE\nLAST\n']);
});

test('the only copy stays in its device if no other can be saved', () => {
  const { op, path } = written('MT1');
  ownStateFolder(join(scratch({ file: '' }), 'file'));
  truncateSync(path);
  for (const command of ['detach MT1', 'restore s'])
    expect(op.refuses(command).message).toMatch(/no copy could be saved.*still in memory/);
  expect(op.do('rewind MT1', 'read MT1').read).toBe('OLD');
});

test.each([
  ['MT1 f readonly', tape('A'), rmSync, true],
  ['MT1 f readonly', tape('A'), HARMS.replaced, true],
  ['MT1 f readonly', tape('A'), (path) => appendFileSync(path, tape('B')), false],
  ['CR f', bytes('A\n'), HARMS.emptied, true],
  ['CR f', bytes('A\n'), (path) => replace(path, 'EDITED\n'), false],
])('a file that is only read (%s) is saved only if its data has gone', (how, f, harm, isLost) => {
  const rescued = ownStateFolder();
  const op = operate({ files: { f } }).do(`attach ${how}`);
  harm(join(op.folder, 'f'));
  op.do(`detach ${how.split(' ')[0]}`);
  expect(rescued()).toEqual(isLost ? [f] : []);
});

test("the API's close throws if a file was emptied, and says where its data is", () => {
  const rescued = ownStateFolder();
  const folder = scratch({ f: tape('OLD') });
  const site = createSite({ folder });
  site.run('attach MT1 f');
  truncateSync(join(folder, 'f'));
  expect(refusal(() => site.close()).message).toMatch(/emptied[^]*saved as/);
  expect(rescued()).toEqual([tape('OLD')]);
});

/** The system call fails from its nth use on, until the returned function is called. */
function failFrom(call, nth) {
  const real = fs[call];
  let uses = 0;
  const spy = vi.spyOn(fs, call).mockImplementation((...args) => {
    if (++uses >= nth) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
    return real(...args);
  });
  syncBuiltinESMExports();
  const mend = () => {
    spy.mockRestore();
    syncBuiltinESMExports();
  };
  onTestFinished(mend);
  return mend;
}

describe.each([
  [
    'DA',
    tape(sector('A'), sector('B')),
    ['write DA "X" position=0', 'write DA "Y" position=1', 'write DA "Z" position=3'],
  ],
  ['MT1', tape('A', 'B', 'C'), ['advrecord MT1', 'write MT1 "LONGER THAN WHAT WAS THERE"']],
  ['LP', bytes('A\n'), ['write LP "X"']],
])('after a write to %s has failed part way,', (device, old, writes) => {
  const failures = [1, 2, 3, 4]
    .map((nth) => ['writeSync', nth])
    .concat([
      ['fdatasyncSync', 1],
      ['ftruncateSync', 1],
    ]);
  const failed = (call, nth) => {
    const op = operate({ files: { f: old } }).do(`attach ${device} f`, ...writes);
    const mend = failFrom(call, nth);
    op.session.media.sync();
    return { op, mend, file: () => readFileSync(join(op.folder, 'f')) };
  };

  test.each(failures)('in %s number %i, back restores the file or says that it could not', (call, nth) => {
    const { op, mend, file } = failed(call, nth);
    const said = op.do('back 10000').output.join();
    expect(said).toMatch(/goes back too|could not go back: .*the disk is full/);
    if (said.includes('goes back too')) expect(file()).toEqual(old);
    mend();
    expect(op.session.media.sync()).toEqual([]);
    expect(file()).toEqual(old);
  });

  test.each(failures)('in %s number %i, the next write makes the file whole', (call, nth) => {
    const { op, mend, file } = failed(call, nth);
    mend();
    op.do(`dump ${device} copy`, `detach ${device}`);
    const copy = readFileSync(join(op.folder, 'copy'));
    expect(file()).toEqual(device === 'LP' ? tape(old, copy) : copy);
  });
});
