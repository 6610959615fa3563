// The attached files that cannot be written. They are no alarm, since the machines know nothing of them.
import type { Seat } from '../seat/seat.js';

/** A guest is told of none, since the files and their paths are the host's own business. */
export function unwritableFiles({ guest, session }: Seat): { device: string; why: string }[] {
  if (guest || !session.media.any) return [];
  return session.site.quickState.cpus.flatMap((cpu) =>
    cpu.devices.flatMap(({ name, medium }) => {
      const why = session.media.whyUnwritable(medium);
      return why ? { device: `${cpu.name}.${name}`, why } : [];
    }),
  );
}
