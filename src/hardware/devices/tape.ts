// A reel of records and marks. Erase gaps and skipped objects are passed over in both directions.
import type { Bytes } from '../../base/bytes.js';
import { LIMITS } from '../../base/limits.js';
import { append, itemAt, lengthOf, truncate } from '../../base/roll.js';
import { SECOND } from '../../base/time.js';
import { TIMING } from '../timing.js';
import { wordsFor } from '../words.js';
import {
  deliver,
  type DeviceKind,
  INOPERABLE,
  type Item,
  MAX_ITEMS,
  type Medium,
  MEDIUM_FULL,
  type Outcome,
  type Verb,
} from './device.js';
import { STATUS } from './status.js';

export const MARK: Item = Object.freeze({ is: 'mark' });

function isA(kind: Exclude<Item, Bytes>['is'], item: Item | undefined): boolean {
  return typeof item === 'object' && item.is === kind;
}

export function isRecordItem(item: Item): boolean {
  return typeof item === 'string' || item.is === 'bad';
}

function isPassedOver(item: Item | undefined): boolean {
  return isA('gap', item) || isA('skipped', item);
}

export function dataOf(item: Item): Bytes {
  if (typeof item === 'string') return item;
  return item.is === 'bad' ? item.data : '';
}

/** The room that an item takes in a tape image. */
export function imageBytes(item: Item): number {
  if (typeof item !== 'string' && item.is === 'skipped') return item.image.length;
  if (typeof item !== 'string' && item.is !== 'bad') return item.is === 'mark' ? 4 : 4 * item.words;
  return 8 + 2 * wordsFor(dataOf(item).length);
}

/** Moves over one record or mark and returns it. At either end of the reel it returns nothing. */
function moveOverOne(reel: Medium, direction: 1 | -1): Item | undefined {
  let index = direction > 0 ? reel.at : reel.at - 1;
  while (isPassedOver(itemAt(reel.items, index))) index += direction;
  const item = itemAt(reel.items, index);
  if (item === undefined) return undefined;
  for (const end = direction > 0 ? index + 1 : index; reel.at !== end; reel.at += direction) {
    reel.offset += direction * imageBytes(itemAt(reel.items, direction > 0 ? reel.at : reel.at - 1) ?? MARK);
  }
  reel.position += direction;
  return item;
}

function travelNs(bytes: number): number {
  return TIMING.tapeRecordNs + Math.round((bytes * SECOND) / TIMING.tapeBytesPerSecond);
}

/** For a read or a move: moves the reel, and says what it met last and how long that took. */
function space(reel: Medium, verb: Verb): { status: number; last?: Item; durationNs: number } {
  const direction = verb === 'backfile' || verb === 'backrecord' ? -1 : 1;
  const wholeFile = verb === 'backfile' || verb === 'advfile';
  for (let durationNs = 0; ;) {
    const last = moveOverOne(reel, direction);
    durationNs += travelNs(last === undefined ? 0 : dataOf(last).length);
    if (last === undefined)
      return { status: direction > 0 ? STATUS.endOfMedium : STATUS.beginningOfMedium, durationNs };
    if (isA('mark', last)) return { status: wholeFile ? 0 : STATUS.endOfFile, durationNs };
    if (!wholeFile) return { status: 0, last, durationNs };
  }
}

function writeItem(reel: Medium, item: Item): Outcome {
  if (reel.locked) return INOPERABLE;
  // A record of no bytes would read back from a tape image as a mark.
  if (item === '') return { status: STATUS.error, refusal: 'a tape record cannot be empty' };
  if (reel.at >= MAX_ITEMS || reel.offset + imageBytes(item) > LIMITS.mediumFileBytes) return MEDIUM_FULL;
  truncate(reel.items, reel.at);
  append(reel.items, item);
  reel.at++;
  reel.offset += imageBytes(item);
  reel.position++;
  return { status: 0 };
}

function operate(reel: Medium, verb: Verb, count: number, data: Bytes): Outcome {
  if (verb === 'write') return writeItem(reel, data);
  if (verb === 'weof') return writeItem(reel, MARK);
  if (verb === 'rewind' || verb === 'home') {
    reel.at = reel.position = reel.offset = 0;
    return { status: 0 };
  }
  const { status, last } = space(reel, verb);
  if (verb !== 'read' || last === undefined) return { status };
  const outcome = deliver(dataOf(last), count);
  if (isA('bad', last)) outcome.status |= STATUS.error | STATUS.badRecord;
  return outcome;
}

export const tape: DeviceKind = {
  format: 'tape',
  durationNs({ medium }, { verb, count }) {
    if (verb === 'write') return travelNs(count);
    if (verb === 'weof' || verb === 'rewind' || verb === 'home') return travelNs(0);
    return space({ ...medium }, verb).durationNs;
  },
  perform({ medium }, { verb, count }, data) {
    const outcome = operate(medium, verb, count, data);
    return { ...outcome, position: medium.position };
  },
  describe({ medium }) {
    if (lengthOf(medium.items) === 0) return 'blank';
    return `at ${medium.position}${medium.at === lengthOf(medium.items) ? ', the end' : ''}`;
  },
};
