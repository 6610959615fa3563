// What the instructor's station lists.
import { seconds } from '../../base/time.js';
import type { Site } from '../../site/site.js';
import { FAULTS } from '../faults/catalogue.js';
import type { Session } from '../session/session.js';

export interface Offered {
  command: string;
  effect: string;
}

/**
 * The faults that could strike this site as it is now, the gravest first. `inject` takes one command, so a fault that
 * needs several is left out.
 */
export function faultsFor({ quickState: state }: Site): Offered[] {
  return FAULTS.flatMap((fault) =>
    fault.places(state).flatMap((place) => {
      const [command, ...more] = fault.commands(place);
      return more.length > 0 ? [] : { command, effect: fault.shortEffect(place) };
    }),
  );
}

export function injectionLines({ injections: { struck, due } }: Session): string[] {
  return [
    ...struck.map(({ atNs, command }) => `Struck at ${seconds(atNs)} s, not revealed: ${command}`),
    ...due.map(({ atNs, command }) => `Due at ${seconds(atNs)} s: ${command}`),
  ];
}
