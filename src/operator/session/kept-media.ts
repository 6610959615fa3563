// Which tapes and disks exist nowhere but in memory.
import { resolve } from 'node:path';
import { forkRoll, type Roll, sameItems } from '../../base/roll.js';
import type { Attachments } from '../../files/attachments.js';
import type { Device, Item, Medium } from '../../hardware/devices/device.js';
import { kindOf, scratchMedium } from '../../hardware/devices/kinds.js';
import type { Site } from '../../site/site.js';
import type { SiteState } from '../../site/state.js';

export interface UnkeptMedium {
  cpuName: string;
  name: string;
}

export class KeptMedia {
  private readonly files = new Map<string, Roll<Item>[]>();

  /** Remembers that the file holds these media, as they are now. */
  note(path: string, media: Medium[]): void {
    this.files.set(
      resolve(path),
      media.map(({ items }) => forkRoll(items)),
    );
  }

  noteSnapshot(path: string, { cpus }: SiteState): void {
    this.note(
      path,
      cpus.flatMap(({ devices }) => devices.map(({ medium }) => medium)),
    );
  }

  /** The tapes and disks that have been written, and that no file holds. */
  unkept(site: Site, attachments: Attachments): UnkeptMedium[] {
    const copies = [...this.files.values()].flat();
    const isUnkept = (device: Device): boolean =>
      ['tape', 'disk'].includes(kindOf(device).format) &&
      (device.medium.attachment === 0 || attachments.isCopy(device.medium)) &&
      ![scratchMedium(device.kind).items, ...copies].some((copy) => sameItems(copy, device.medium.items));
    return site.quickState.cpus.flatMap((cpu) =>
      cpu.devices.filter(isUnkept).map(({ name }) => ({ cpuName: cpu.name, name })),
    );
  }
}
