import { existsSync, linkSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lock } from '../../src/files/lock.js';
import { isLocked, lockAsAnother } from '../support/locks.js';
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

  test('is not taken on a folder or a missing file', () => {
    const folder = scratch();
    for (const path of [folder, join(folder, 'none')]) expect(() => lock(path)(), path).not.toThrow();
    expect(readdirSync(folder)).toEqual([]);
  });
});
