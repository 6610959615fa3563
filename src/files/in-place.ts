// Bringing a medium's file up to date at the cost of what has changed. A kill at any instant leaves a file that
// attaches, with everything that an earlier update wrote and that the medium still has.
import { fdatasyncSync, fstatSync, ftruncateSync } from 'node:fs';
import type { Bytes } from '../base/bytes.js';
import { commonLength, itemAt, itemsFrom, lengthOf, type Roll } from '../base/roll.js';
import { encodeMedium } from '../formats/media/encode.js';
import type { Item } from '../hardware/devices/device.js';
import { SECTOR_BYTES } from '../hardware/devices/disk.js';
import { imageBytes } from '../hardware/devices/tape.js';
import { undoingGrowth, writeAt } from './write.js';

/** Makes a file that holds `held`, in `heldBytes` bytes, hold `items`. Returns how many bytes those take. */
export type Update = (descriptor: number, held: Roll<Item>, heldBytes: number, items: Roll<Item>) => number;

const END_OF_MEDIUM = Buffer.alloc(4, 0xff);
const FILLER_BYTES = 1 << 20;

export function tapeBytes(items: Roll<Item>, first = 0): number {
  let bytes = 0;
  for (const item of itemsFrom(items, first)) bytes += imageBytes(item);
  return bytes;
}

/** The new records go in behind an end-of-medium marker, and the last thing written is the word that replaces it. */
const tape: Update = (descriptor, held, heldBytes, items) => {
  const kept = commonLength(items, held);
  const start = heldBytes - tapeBytes(held, kept);
  const end = start + tapeBytes(items, kept);
  const { size } = fstatSync(descriptor);
  let first: Buffer | undefined;
  const writeHidden = (): void => {
    let at = start;
    for (const piece of encodeMedium('tape', itemsFrom(items, kept))) {
      if (!first) {
        first = Buffer.from(piece.subarray(0, END_OF_MEDIUM.length));
        END_OF_MEDIUM.copy(piece);
      }
      at += writeAt(descriptor, piece, at);
    }
  };
  if (size === start) undoingGrowth(descriptor, size, writeHidden);
  else {
    // Room is made before anything old is overwritten, so that a full disk leaves the tape as it was.
    undoingGrowth(descriptor, size, () => {
      for (let at = size; at < end;)
        at += writeAt(descriptor, Buffer.alloc(Math.max(4, Math.min(FILLER_BYTES, end - at)), 0xff), at);
    });
    writeHidden();
  }
  ftruncateSync(descriptor, end);
  if (!first) return end;
  fdatasyncSync(descriptor);
  writeAt(descriptor, first, start);
  return end;
};

/** Only the sectors that differ. Those that make the file longer go first, so that a full disk leaves it as it was. */
const disk: Update = (descriptor, held, _, items) => {
  const sectors = lengthOf(items);
  const write = (from: number, to: number): void => {
    for (let sector = from; sector < to; sector++) {
      const data = itemAt(items, sector) as Bytes;
      if (data !== itemAt(held, sector))
        writeAt(descriptor, Buffer.from(data, 'latin1'), sector * SECTOR_BYTES);
    }
  };
  const { size } = fstatSync(descriptor);
  const inFile = Math.min(sectors, Math.ceil(size / SECTOR_BYTES));
  undoingGrowth(descriptor, size, () => write(inFile, sectors));
  write(commonLength(items, held), inFile);
  if (sectors < lengthOf(held)) ftruncateSync(descriptor, sectors * SECTOR_BYTES);
  return sectors * SECTOR_BYTES;
};

export const UPDATES = { tape, disk };
