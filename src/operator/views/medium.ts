// The paper, cards, tape or sectors in a device.
import { bytesToText } from '../../base/bytes.js';
import type { LongText } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { itemAt, lengthOf } from '../../base/roll.js';
import type { Device } from '../../hardware/devices/device.js';
import { kindOf } from '../../hardware/devices/kinds.js';
import { dataOf } from '../../hardware/devices/tape.js';
import type { DeviceAt } from '../../site/routing.js';
import type { Site } from '../../site/site.js';
import { preview } from '../narration/events.js';

/** More than the widest screen shows of a record, and far less than the longest record. */
const PREVIEW_BYTES = 512;

function itemInWords(device: Device, index: number): string {
  const item = itemAt(device.medium.items, index) ?? '';
  const { format } = kindOf(device);
  if (format === 'paper' || format === 'cards')
    return typeof item === 'string' ? bytesToText(item) : '(form feed)';
  if (typeof item !== 'string' && item.is === 'skipped')
    return `(${plural(item.image.length, 'byte')} of the image that a drive passes over)`;
  if (typeof item !== 'string' && item.is !== 'bad')
    return item.is === 'mark' ? '(tape mark)' : '(erase gap)';
  return `${typeof item === 'string' ? '' : 'BAD, '}${plural(dataOf(item).length, 'byte')}  ${preview(dataOf(item).slice(0, PREVIEW_BYTES))}`;
}

/** `count` items from `first`. An arrow marks the one that comes next. Sectors count from 0, the rest from 1. */
function mediumLines(device: Device, first: number, count: number): string[] {
  const { medium } = device;
  const base = kindOf(device).format === 'disk' ? 0 : 1;
  const lines: string[] = [];
  for (let index = first; index < Math.min(first + count, lengthOf(medium.items)); index++) {
    lines.push(
      `${index === medium.at ? '>' : ' '}${String(index + base).padStart(6)}  ${itemInWords(device, index)}`,
    );
  }
  return lines;
}

/** Where a window of `count` items starts if it is to show the medium's position. */
function windowStart({ medium }: Device, count: number): number {
  return Math.max(0, Math.min(medium.at - (count >> 1), lengthOf(medium.items) - count));
}

export interface MediumView extends LongText {
  windowStart(count: number): number;
}

export function mediumOf({ quickState }: Site, { cpu, unit }: DeviceAt): MediumView {
  const device = quickState.cpus[cpu].devices[unit];
  return {
    length: lengthOf(device.medium.items),
    lines: (first, count) => mediumLines(device, first, count),
    windowStart: (count) => windowStart(device, count),
  };
}
