// The lines that pass a filter. Only those that may have changed are tested again.
import type { Fold } from './entry.js';
import type { Filter } from './filter.js';
import { type Folds, lineAt } from './folds.js';

const known = new WeakMap<Filter, { edition: number; fixedBefore: number; lines: Fold[] }>();

/** The members of a fold are alike to a filter, except in their nodes. */
function passing(fold: Fold, filter: Filter): Fold | undefined {
  if (!filter.namesNode) return filter(fold.members[0]) ? fold : undefined;
  const members = fold.members.filter(filter);
  if (members.length === fold.members.length) return fold;
  return members.length > 0 ? { ...fold, members, dropped: [], atLeast: fold.dropped.length > 0 } : undefined;
}

export function filtered({ lines: all, edition, fixedBefore }: Folds, filter: Filter): readonly Fold[] {
  const last = known.get(filter);
  const [lines, from] = last?.edition === edition ? [last.lines, last.fixedBefore] : [[], 0];
  lines.length = lineAt(lines, from);
  for (const fold of all.slice(lineAt(all, from))) {
    const shown = passing(fold, filter);
    if (shown) lines.push(shown);
  }
  known.set(filter, { edition, fixedBefore, lines });
  return lines;
}
