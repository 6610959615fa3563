import { plural } from '../../base/plural.js';
import { SECOND } from '../../base/time.js';
import { TIMING } from '../timing.js';
import { deliver, type DeviceKind, DONE } from './device.js';
import { printLine } from './printer.js';

function typingNs(characters: number): number {
  return Math.round((Math.max(characters, 1) * SECOND) / TIMING.teletypeCharactersPerSecond);
}

export const teletype: DeviceKind = {
  format: 'paper',
  keyboard: true,
  durationNs({ typed }, { verb, count }) {
    if (verb === 'read') return typed.length > 0 ? typingNs(typed[0].length) : undefined;
    return verb === 'write' ? typingNs(count) : 0;
  },
  perform({ medium, typed }, { verb, count }, record) {
    if (verb === 'read') return deliver(typed.shift() ?? '', count);
    return verb === 'write' ? printLine(medium, record) : DONE;
  },
  describe: ({ medium, typed }) =>
    plural(medium.position, 'line') + (typed.length ? `, ${typed.length} typed` : ''),
};
