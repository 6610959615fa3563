import { itemAt, lengthOf } from '../../base/roll.js';
import { TIMING } from '../timing.js';
import { deliver, type DeviceKind, DONE, INOPERABLE, type Medium, type Verb } from './device.js';
import { STATUS } from './status.js';

export const CARD_COLUMNS = 80;

/** How many cards the verb takes from the hopper. */
function cardsTaken(deck: Medium, verb: Verb): number {
  const left = lengthOf(deck.items) - deck.at;
  if (verb === 'advfile') return left;
  return verb === 'read' || verb === 'advrecord' ? Math.min(left, 1) : 0;
}

export const reader: DeviceKind = {
  format: 'cards',
  durationNs: ({ medium }, { verb }) => cardsTaken(medium, verb) * TIMING.cardNs,
  perform({ medium }, { verb, count }) {
    if (verb === 'write') return INOPERABLE;
    const card = itemAt(medium.items, medium.at);
    medium.position = medium.at += cardsTaken(medium, verb);
    if (verb !== 'read' && verb !== 'advrecord') return DONE;
    if (typeof card !== 'string') return { status: STATUS.endOfFile | STATUS.endOfMedium };
    return verb === 'read' ? deliver(card.padEnd(CARD_COLUMNS), count) : DONE;
  },
  describe: ({ medium }) =>
    lengthOf(medium.items) ? `${medium.at}/${lengthOf(medium.items)} read` : 'no cards',
};
