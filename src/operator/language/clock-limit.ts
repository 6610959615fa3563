// What an operator is told when the virtual clock can run no further.
import { CLOCK_LIMIT_DAYS } from '../../hardware/timing.js';
import type { Seat } from '../seat/seat.js';

export const AT_CLOCK_LIMIT = `the clock has reached its limit of ${CLOCK_LIMIT_DAYS} days`;

/** For a typed command that counts on the console's clock to carry it through. */
export function warnAtClockLimit(seat: Seat): void {
  if (seat.session.pacer.isAtLimit)
    seat.say(`Warning: ${AT_CLOCK_LIMIT}, so it has stopped; "sysgen" or "restore" starts it again.`, 'warn');
}
