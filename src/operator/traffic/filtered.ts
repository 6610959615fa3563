// The lines that pass a filter. Only those that may have changed are tested again.
import type { Fold } from './entry.js';
import type { Filter } from './filter.js';
import { type Folds, lineAt } from './folds.js';

const lastResults = new WeakMap<Filter, { edition: number; fixedBefore: number; lines: Fold[] }>();

/**
 * The members of a fold differ in their nodes, so each fold is cut down to those that pass, and stands at the first of
 * them.
 */
function byMember(all: readonly Fold[], filter: Filter): Fold[] {
  const lines = all.flatMap((fold): Fold | [] => {
    const members = fold.members.filter(filter);
    if (members.length === 0) return [];
    const [{ id, events }] = members;
    return {
      ...fold,
      id,
      t: events[0].t,
      members,
      dropped: [],
      atLeast: fold.atLeast === true || fold.dropped.length > 0,
    };
  });
  return lines.sort((a, b) => a.id - b.id);
}

export function filtered({ lines: all, edition, fixedBefore }: Folds, filter: Filter): readonly Fold[] {
  if (filter.namesNode) return byMember(all, filter);
  const last = lastResults.get(filter);
  const [lines, from] = last?.edition === edition ? [last.lines, last.fixedBefore] : [[], 0];
  lines.length = lineAt(lines, from);
  for (const fold of all.slice(lineAt(all, from))) if (filter(fold.members[0])) lines.push(fold);
  lastResults.set(filter, { edition, fixedBefore, lines });
  return lines;
}
