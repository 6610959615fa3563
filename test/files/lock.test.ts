import { existsSync, linkSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import native from 'fs-native-extensions';
import { describe, expect, test, vi } from 'vitest';
import { lock, lockFolderOf } from '../../src/files/lock.js';
import { isLocked, lockAsAnother, skipNaps } from '../support/locks.js';
import { refusal, scratch } from '../support/operator.js';

const aFile = () => join(scratch({ tape: '' }), 'tape');

describe('the lock on a file', () => {
  test('is shared within a process, by any name, and lasts until its last user lets go', () => {
    const path = aFile();
    linkSync(path, `${path}-twin`);
    const first = lock(path);
    const second = lock(`${path}-twin`);
    first();
    expect(isLocked(path), 'with one user left').toBe(true);
    second();
    expect(isLocked(path), 'with no user left').toBe(false);
    const third = lock(path);
    expect(isLocked(path), 'when it is taken again').toBe(true);
    third();
  });

  test('is refused while another modlink has it, and given afterwards', () => {
    const path = aFile();
    const letGo = lockAsAnother(path);
    expect(refusal(() => lock(path)).message).toContain(`cannot write ${path}: another modlink`);
    letGo();
    const release = lock(path);
    expect(isLocked(path)).toBe(true);
    release();
  });

  test.runIf(existsSync('/proc/self/fd'))('leaves no descriptor open when it is refused', () => {
    const path = aFile();
    lockAsAnother(path);
    const open = () => readdirSync('/proc/self/fd').length;
    const before = open();
    for (let tries = 0; tries < 100; tries++) refusal(() => lock(path));
    // The worker may open a few of its own meanwhile.
    expect(open() - before).toBeLessThan(50);
  });

  test('is done without where the system has no locks', () => {
    vi.spyOn(native, 'tryLock').mockImplementation(() => {
      throw new Error('not supported');
    });
    expect(() => lock(aFile())()).not.toThrow();
  });

  test('is not taken on a folder or a missing file', () => {
    const folder = scratch();
    for (const path of [folder, join(folder, 'none')]) expect(() => lock(path)(), path).not.toThrow();
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('the lock on a folder', () => {
  test('waits for another modlink to let go', () => {
    const folder = scratch();
    const marker = join(folder, '.lock');
    const letGo = lockAsAnother(marker);
    const napped = skipNaps((ms) => ms >= 500 && letGo());
    const release = lockFolderOf(join(folder, 'kept.json'));
    expect(napped.ms).toBe(500);
    expect(isLocked(marker), 'before it is released').toBe(true);
    release();
    expect(isLocked(marker), 'after it is released').toBe(false);
  });

  test('is given up after ten seconds', () => {
    const folder = scratch();
    lockAsAnother(join(folder, '.lock'));
    const napped = skipNaps();
    expect(refusal(() => lockFolderOf(join(folder, 'kept.json'))).message).toContain('another modlink');
    expect(napped.ms).toBe(10_000);
  });

  test('is a clear error where its marker cannot be made', () => {
    const folder = scratch();
    mkdirSync(join(folder, '.lock'));
    expect(refusal(() => lockFolderOf(join(folder, 'kept.json'))).message).toMatch(
      /^cannot write .*\.lock: /,
    );
  });
});
