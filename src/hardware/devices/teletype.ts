import { plural } from '../../base/plural.js';
import { SERVICE } from '../../max/services.js';
import { SECOND, TIMING } from '../timing.js';
import { deliver, type DeviceKind, DONE } from './device.js';
import { printLine } from './printer.js';

function typingNs(characters: number): number {
  return Math.round((Math.max(characters, 1) * SECOND) / TIMING.teletypeCharactersPerSecond);
}

export const teletype: DeviceKind = {
  format: 'paper',
  keyboard: true,
  durationNs({ typed }, { service, count }) {
    if (service === SERVICE.read) return typed.length > 0 ? typingNs(typed[0].length) : undefined;
    return service === SERVICE.write ? typingNs(count) : 0;
  },
  perform({ medium, typed }, { service, count }, record) {
    if (service === SERVICE.read) return deliver(typed.shift() ?? '', count);
    return service === SERVICE.write ? printLine(medium, record) : DONE;
  },
  describe: ({ medium, typed }) =>
    plural(medium.position, 'line') + (typed.length ? `, ${typed.length} typed` : ''),
};
