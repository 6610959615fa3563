// Another modlink, as far as locks go. The system tells holders apart by descriptor, so one process can play both.
import { closeSync, openSync } from 'node:fs';
import { tryLock, unlock } from 'fs-native-extensions';
import { onTestFinished, vi } from 'vitest';

/** Every release must lock this same byte, or two of them would write one file together. */
const LOCKED_BYTE = 2 ** 40;

export function isLocked(path) {
  const descriptor = openSync(path, 'r+');
  const wasFree = tryLock(descriptor, LOCKED_BYTE, 1);
  closeSync(descriptor);
  return !wasFree;
}

/** Returns the function that lets go. */
export function lockAsAnother(path) {
  const descriptor = openSync(path, 'a+');
  onTestFinished(() => closeSync(descriptor));
  if (!tryLock(descriptor, LOCKED_BYTE, 1)) throw new Error(`${path} is locked already`);
  return () => unlock(descriptor, LOCKED_BYTE, 1);
}

/** Until the test ends, a nap takes no time and calls `meanwhile` instead, with the milliseconds napped so far. */
export function skipNaps(meanwhile = () => {}) {
  const napped = { ms: 0 };
  vi.spyOn(Atomics, 'wait').mockImplementation((_array, _index, _value, ms) => {
    napped.ms += ms;
    if (napped.ms > 3_600_000) throw new Error('it would have waited for over an hour');
    meanwhile(napped.ms);
    return 'timed-out';
  });
  return napped;
}
