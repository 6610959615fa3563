// Telling a command that mends something from one that is only tried in hope.
import type { Session } from '../../operator/session/session.js';
import type { Entered } from '../../operator/session/table-entry.js';
import { troublesAt } from '../../recovery/report.js';

/** A person may slip, or make sure of something, a few times. More than this is trying everything. */
export const MOST_GUESSES = 3;

/** These refuse to act where there is nothing for them to put back. */
const PUTS_BACK = ['plug', 'online', 'run', 'start', 'repair'];
/** These store words whether or not the words are there already. */
const STORES = ['deposit', 'assign', 'name'];
/** These stop something, which can be a step of a cure only on a site that is in trouble. */
const STOPS = ['halt', 'abort'];
/** These are no step of any cure. To undo one of them afterwards only looks like mending. */
const BREAKS = ['unplug', 'offline', 'fail'];

/** What `hadNothingToMend` needs to know of the site from before a command. */
export interface Before {
  stored?: number[];
  wasWorking?: boolean;
}

/** `plug` and `unplug` are one entry in the command table, so only a short form gives way to the main name. */
function verbOf({ byName }: Session, { verb }: Entered): string {
  return [...PUTS_BACK, ...BREAKS].includes(verb) ? verb : (byName.get(verb)?.names[0] ?? verb);
}

function storedIn({ site }: Session, { cpu: { name } }: Entered): number[] {
  const cpu = site.state.cpus.find((each) => each.name === name);
  if (!cpu) return [];
  const { pc, registers } = cpu.tasks[cpu.shown];
  return [pc, ...registers].concat(Array.from(cpu.core));
}

export function lookBefore(session: Session, command: Entered): Before {
  const verb = verbOf(session, command);
  if (STORES.includes(verb)) return { stored: storedIn(session, command) };
  return STOPS.includes(verb) ? { wasWorking: troublesAt(session.site).length === 0 } : {};
}

/** To be asked just after the command has taken effect. Looking, waiting and ordinary requests never count. */
export function hadNothingToMend(session: Session, command: Entered, before: Before): boolean {
  const verb = verbOf(session, command);
  if (PUTS_BACK.includes(verb)) return !command.acted;
  if (STORES.includes(verb))
    return storedIn(session, command).every((word, at) => word === before.stored?.[at]);
  if (STOPS.includes(verb)) return !command.acted || before.wasWorking === true;
  return BREAKS.includes(verb);
}
