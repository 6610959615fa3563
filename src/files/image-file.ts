// The image file behind a tape or a disk. Nothing else may write it while it is attached.
import { fdatasyncSync, fstatSync, readFileSync, statSync } from 'node:fs';
import {
  append,
  commonLength,
  forkRoll,
  itemAt,
  lengthOf,
  newRoll,
  type Roll,
  truncate,
} from '../base/roll.js';
import { beginsWith, readDiskImage } from '../formats/media/encode.js';
import { readTapeImage } from '../formats/media/tape-image.js';
import type { Item } from '../hardware/devices/device.js';
import { tapeBytes, UPDATES } from './in-place.js';
import { MediumFile } from './medium-file.js';
import { withFile } from './system.js';

/** Stands for a part of the file that a failed write may have reached. No medium has it, so that part is rewritten. */
const UNKNOWN: Item = Object.freeze({ is: 'skipped', image: '' });

export class ImageFile extends MediumFile {
  /** For a tape: where its last known item ends. */
  private heldBytes: number;
  /** As we left it. An image may have more in it than its medium has, such as an end-of-medium marker. */
  private size: number;

  constructor(
    path: string,
    override readonly format: 'tape' | 'disk',
    items: Roll<Item>,
  ) {
    super(path, format, items);
    this.heldBytes = format === 'tape' ? tapeBytes(items) : 0;
    this.size = statSync(path).size;
  }

  protected stillHasOurs(): boolean {
    if (statSync(this.real).size !== this.size) return false;
    const image = readFileSync(this.real);
    const found = this.format === 'tape' ? readTapeImage(image).items : readDiskImage(image);
    return found.length === lengthOf(this.held) && beginsWith(this.format, found, this.held);
  }

  protected mayWrite(): boolean {
    return !this.loss;
  }

  protected beginAgain(): void {
    this.heldBytes = this.size = 0;
  }

  protected write(items: Roll<Item>): void {
    withFile(this.real, 'r+', (descriptor) => {
      try {
        const bytes = UPDATES[this.format](descriptor, this.held, this.heldBytes, items);
        fdatasyncSync(descriptor);
        this.heldBytes = bytes;
        this.size = fstatSync(descriptor).size;
        this.held = forkRoll(items);
      } catch (error) {
        this.doubtWhatDiffers(items);
        throw error;
      }
    });
  }

  private doubtWhatDiffers(items: Roll<Item>): void {
    const { held } = this;
    if (this.format === 'tape') {
      truncate(held, commonLength(items, held));
      append(held, UNKNOWN);
      this.heldBytes = tapeBytes(held);
      return;
    }
    const sectors = Array.from({ length: Math.max(lengthOf(held), lengthOf(items)) }, (_, sector) =>
      itemAt(held, sector) === itemAt(items, sector) ? (itemAt(held, sector) as Item) : UNKNOWN,
    );
    this.held = newRoll(sectors);
  }
}
