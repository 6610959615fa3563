// A file that is attached only to be read. If it goes, the medium in memory may be the only copy.
import { realpathSync } from 'node:fs';
import { collect } from '../base/problem.js';
import { lengthOf, type Roll } from '../base/roll.js';
import { beginsWith, type MediumFormat } from '../formats/media/encode.js';
import type { Item } from '../hardware/devices/device.js';
import { loadMedium } from './load-medium.js';
import { lossOf, stampOf } from './medium-file.js';
import { attempt } from './system.js';

export class ReadOnlyFile {
  readonly real: string;
  private readonly stamp: string;

  constructor(
    path: string,
    private readonly format: MediumFormat,
  ) {
    this.real = attempt('reach', path, () => realpathSync(path));
    this.stamp = stampOf(this.real);
  }

  /** What something else has done to the file, if it no longer has these items. Adding to it loses nothing. */
  lossOf(items: Roll<Item>): ReturnType<typeof lossOf> | undefined {
    const { real, format } = this;
    let loss: ReturnType<typeof lossOf> | undefined = 'changed';
    collect([], {}, () => {
      loss = lengthOf(items) === 0 || stampOf(real) === this.stamp ? undefined : lossOf(real);
      if (loss !== 'changed') return;
      // Editing a deck and attaching it again is everyday work.
      if (format === 'cards' || beginsWith(format, loadMedium(real, format, 'salvage').items, items))
        loss = undefined;
    });
    return loss;
  }
}
