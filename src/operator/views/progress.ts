// How far each copy has got.
import { plural } from '../../base/plural.js';
import { lengthOf } from '../../base/roll.js';
import { fromCan } from '../../hardware/words.js';
import { OP } from '../../max/cpu.js';
import { copyName } from '../../site/copy.js';
import { deviceAtEnd, routeOf } from '../../site/routing.js';
import type { Site } from '../../site/site.js';

/** The percentage is how far the source medium has been read. */
export function copyProgress({ quickState: state }: Site): string[] {
  return state.cpus.flatMap((cpu) =>
    cpu.copies.map((copy) => {
      const source = deviceAtEnd(state, routeOf(state, cpu, cpu.tasks[OP], fromCan(copy.from)));
      const medium = source && state.cpus[source.cpu].devices[source.unit].medium;
      const share =
        medium && lengthOf(medium.items) > 0
          ? ` ${Math.floor((100 * medium.at) / lengthOf(medium.items))}%`
          : '';
      return `${copyName(copy)}${share}, ${plural(copy.records, 'record')}`;
    }),
  );
}
