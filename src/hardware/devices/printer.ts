import { type Bytes, withoutFill } from '../../base/bytes.js';
import { plural } from '../../base/plural.js';
import { append, lengthOf } from '../../base/roll.js';
import { TIMING } from '../timing.js';
import {
  type DeviceKind,
  DONE,
  INOPERABLE,
  type Item,
  MAX_ITEMS,
  type Medium,
  MEDIUM_FULL,
  type Outcome,
} from './device.js';

/** On paper, a mark is a form feed. */
const FORM_FEED: Item = Object.freeze({ is: 'mark' });

function feed(paper: Medium, item: Item): Outcome {
  if (paper.locked) return INOPERABLE;
  if (lengthOf(paper.items) >= MAX_ITEMS) return MEDIUM_FULL;
  append(paper.items, item);
  paper.at++;
  if (typeof item !== 'string') return DONE;
  paper.position++;
  return { status: 0, printed: item };
}

export function printLine(paper: Medium, record: Bytes): Outcome {
  return feed(paper, withoutFill(record));
}

export const printer: DeviceKind = {
  format: 'paper',
  durationNs: (_, { verb }) => (verb === 'write' || verb === 'home' ? TIMING.printedLineNs : 0),
  perform({ medium }, { verb }, record) {
    if (verb === 'read') return INOPERABLE;
    if (verb === 'write') return printLine(medium, record);
    return verb === 'home' ? feed(medium, FORM_FEED) : DONE;
  },
  describe: ({ medium }) => plural(medium.position, 'line'),
};
