import { itemAt, lengthOf } from '../../base/roll.js';
import { SERVICE, STATUS } from '../../max/services.js';
import { TIMING } from '../timing.js';
import { deliver, type DeviceKind, DONE, INOPERABLE, type Medium } from './device.js';

export const CARD_COLUMNS = 80;

/** How many cards the service takes from the hopper. */
function cardsTaken(deck: Medium, service: number): number {
  const left = lengthOf(deck.items) - deck.at;
  if (service === SERVICE.advfile) return left;
  return service === SERVICE.read || service === SERVICE.advrecord ? Math.min(left, 1) : 0;
}

export const reader: DeviceKind = {
  format: 'cards',
  durationNs: ({ medium }, { service }) => cardsTaken(medium, service) * TIMING.cardNs,
  perform({ medium }, { service, count }) {
    if (service === SERVICE.write) return INOPERABLE;
    const card = itemAt(medium.items, medium.at);
    medium.position = medium.at += cardsTaken(medium, service);
    if (service !== SERVICE.read && service !== SERVICE.advrecord) return DONE;
    if (typeof card !== 'string') return { status: STATUS.endOfFile | STATUS.endOfMedium };
    return service === SERVICE.read ? deliver(card.padEnd(CARD_COLUMNS), count) : DONE;
  },
  describe: ({ medium }) =>
    lengthOf(medium.items) ? `${medium.at}/${lengthOf(medium.items)} read` : 'no cards',
};
