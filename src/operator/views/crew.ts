// Who is at a shared site.
import type { Seat } from '../seat/seat.js';

/** A phrase that names this seat and the others, or none where the site is not shared. */
export function crewOf(seat: Seat): string[] {
  const { session } = seat;
  const others = [...session.guests].filter((guest) => guest !== seat.guest).map(({ label }) => label);
  if (seat.guest) return [`${seat.guest.label} with ${['host', ...others].join(', ')}`];
  return session.sharing?.path ? [others.length > 0 ? `host with ${others.join(', ')}` : 'shared'] : [];
}
