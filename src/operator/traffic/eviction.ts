// Which entries a full log gives up first.
import { isError } from './decode.js';
import type { Entry } from './entry.js';

/** This many of the newest entries are kept, however routine. That is about a second of a saturated link. */
const RECENT = 1000;

/** Repeats go first, but for the ends of each fold; then other traffic; then notes and errors; last, open requests. */
export function leastTelling(entries: readonly Entry[], count: number): Set<Entry> {
  const ranks: Entry[][] = [[], [], [], []];
  const open = new Set<number | undefined>();
  const rankOf = (entry: Entry): number => {
    if (
      entry.is === 'transaction' &&
      (entry.state === 'open' || entry.homeAt === Infinity || open.has(entry.cause))
    ) {
      open.add(entry.id);
      return 3;
    }
    const members = entry.fold?.members ?? [entry];
    if (entry !== members[0] && entry !== members.at(-1)) return 0;
    return entry.is === 'note' || isError(entry) ? 2 : 1;
  };
  for (const entry of entries.slice(0, -RECENT)) ranks[rankOf(entry)].push(entry);
  return new Set(ranks[0].concat(...ranks.slice(1)).slice(0, count));
}
