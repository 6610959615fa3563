// What the instructor's station lists.
import { columns } from '../../base/layout.js';
import { SECOND, seconds } from '../../base/time.js';
import type { Site } from '../../site/site.js';
import { FAULTS } from '../faults/catalogue.js';
import type { Session } from '../session/session.js';

export interface OfferedPlace {
  label: string;
  /** They are to be injected together, in this order. */
  commands: string[];
  shortEffect: string;
}

export interface OfferedFault {
  name: string;
  title: string;
  effect: string;
  /** Where it could strike the site as it is now, which may be nowhere. */
  places: OfferedPlace[];
}

/** The whole catalogue, the gravest first. */
export function faultsFor({ quickState: state }: Site): OfferedFault[] {
  return FAULTS.map((fault) => ({
    name: fault.name,
    title: fault.title,
    effect: fault.effect,
    places: fault.places(state).map((place) => ({
      label: fault.label(place),
      commands: fault.commands(place),
      shortEffect: fault.shortEffect(place),
    })),
  }));
}

export function injectionLines({ injections: { struck, due } }: Session): string[] {
  return [
    ...struck.map(({ atNs, command }) => `Struck at ${seconds(atNs)} s, not revealed: ${command}`),
    ...due.map(({ atNs, command }) => `Due at ${seconds(atNs)} s: ${command}`),
  ];
}

/** When, who and what, oldest first. The time is the site's, in minutes and seconds. */
export function crewRows({ crewLog }: Session): [time: string, guest: string, command: string][] {
  return crewLog.commands.map(({ atNs, guest, command }) => {
    const whole = Math.floor(atNs / SECOND);
    return [`${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`, guest, command];
  });
}

/** The station with no screen: each fault at each place, as the lines that would cause it. */
export function stationInText(session: Session): string[] {
  const rows = faultsFor(session.site).flatMap(({ places }) =>
    places.flatMap(({ commands, shortEffect }) =>
      commands.map((command, at) => [
        `inject ${command}`,
        at < commands.length - 1 ? 'together with the next line,' : shortEffect,
      ]),
    ),
  );
  return [...injectionLines(session), ...columns(rows)];
}
