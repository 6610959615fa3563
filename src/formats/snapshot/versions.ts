// Any version of a snapshot's content, brought up to the newest.
import { readVersion1, toVersion2 } from './version-1.js';
import { readVersion2, type Saved } from './version-2.js';

/** For each older version: reads it, and gives the content of the next. */
const STEPS: ((content: unknown) => unknown)[] = [(content) => toVersion2(readVersion1(content))];

export const SNAPSHOT_VERSION = STEPS.length + 1;

export function readAnyVersion(version: number, content: unknown): Saved {
  return readVersion2(STEPS.slice(version - 1).reduce((older, step) => step(older), content));
}
