// Any version of a snapshot's content, brought up to the newest.
import { readVersion1, toVersion2 } from './version-1.js';
import { readVersion2 } from './version-2.js';
import { readVersion3, type Saved, toVersion3 } from './version-3.js';

/** For each older version: reads it, and gives the content of the next. */
const STEPS: ((content: unknown) => unknown)[] = [
  (content) => toVersion2(readVersion1(content)),
  (content) => toVersion3(readVersion2(content)),
];

export const SNAPSHOT_VERSION = STEPS.length + 1;

export function readAnyVersion(version: number, content: unknown): Saved {
  return readVersion3(STEPS.slice(version - 1).reduce((older, step) => step(older), content));
}
