// A flat run of sectors, addressed by UFT word 4. A write beyond the last sector makes the pack longer.
import type { Bytes } from '../../base/bytes.js';
import { append, itemAt, lengthOf, replaceAt } from '../../base/roll.js';
import { TIMING } from '../timing.js';
import { type DeviceKind, INOPERABLE, type Medium, MEDIUM_FULL, type Order, type Outcome } from './device.js';
import { STATUS } from './status.js';

export const SECTOR_BYTES = 256;
/** As many as word 4 can address. After the last, it wraps to 0. */
export const MAX_SECTORS = 0x10000;
const SCRATCH_SECTORS = 4096;
const BLANK_SECTOR = '\0'.repeat(SECTOR_BYTES);

function read(pack: Medium, first: number, count: number): Outcome {
  const wanted = first + Math.ceil(count / SECTOR_BYTES);
  const end = Math.max(first, Math.min(wanted, lengthOf(pack.items)));
  let data = '';
  for (let sector = first; sector < end; sector++) data += itemAt(pack.items, sector) as Bytes;
  return { status: end < wanted ? STATUS.endOfMedium : 0, data: data.slice(0, count), position: end };
}

function write(pack: Medium, first: number, record: Bytes): Outcome {
  const end = first + Math.ceil(record.length / SECTOR_BYTES);
  if (pack.locked) return INOPERABLE;
  if (end > MAX_SECTORS) return MEDIUM_FULL;
  for (let sector = first; sector < end; sector++) {
    while (lengthOf(pack.items) <= sector) append(pack.items, BLANK_SECTOR);
    const start = (sector - first) * SECTOR_BYTES;
    replaceAt(pack.items, sector, record.slice(start, start + SECTOR_BYTES).padEnd(SECTOR_BYTES, '\0'));
  }
  return { status: 0, position: end };
}

function operate(pack: Medium, { verb, count, position }: Order, record: Bytes): Outcome {
  switch (verb) {
    case 'read':
      return read(pack, position, count);
    case 'write':
      return write(pack, position, record);
    case 'rewind':
    case 'home':
      return { status: 0, position: 0 };
    case 'backrecord':
      return position > 0 ? { status: 0, position: position - 1 } : { status: STATUS.beginningOfMedium };
    case 'advrecord':
      return position < lengthOf(pack.items)
        ? { status: 0, position: position + 1 }
        : { status: STATUS.endOfMedium };
    default:
      return INOPERABLE;
  }
}

export const disk: DeviceKind = {
  format: 'disk',
  scratch: () => new Array<Bytes>(SCRATCH_SECTORS).fill(BLANK_SECTOR),
  durationNs: () => TIMING.diskNs,
  perform({ medium }, order, record) {
    const outcome = operate(medium, order, record);
    medium.position = medium.at = outcome.position ?? medium.at;
    return outcome;
  },
  describe: ({ medium }) => `at ${medium.position}/${lengthOf(medium.items)}`,
};
