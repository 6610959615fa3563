// Telling a command that mends something from one that is only tried in hope.
import { viewAsBytes } from '../../hardware/core.js';
import type { Session } from '../../operator/session/session.js';
import type { Entered, PartInCure } from '../../operator/session/table-entry.js';
import { troublesAt } from '../../recovery/outages.js';

/** A person may slip, or make sure of something, a few times. More than this is trying everything. */
export const MOST_GUESSES = 3;

/** What `hadNothingToMend` needs to know of the site from before a command. */
export interface SiteBefore {
  stored?: Buffer;
  wasWorking?: boolean;
}

export function partInCureOf({ traits: { partInCure }, verb }: Entered): PartInCure | undefined {
  return typeof partInCure === 'object' ? partInCure[verb] : partInCure;
}

/** The registers and the core of the CPU that the command addresses. */
function storedIn({ site }: Session, { cpu: { name } }: Entered): Buffer {
  const cpu = site.state.cpus.find((each) => each.name === name);
  if (!cpu) return Buffer.alloc(0);
  const { pc, registers } = cpu.tasks[cpu.shown];
  return Buffer.concat([Uint16Array.of(pc), registers, cpu.core].map(viewAsBytes));
}

export function lookBefore(session: Session, command: Entered): SiteBefore {
  const part = partInCureOf(command);
  if (part === 'stores') return { stored: storedIn(session, command) };
  return part === 'stops' ? { wasWorking: troublesAt(session.site).length === 0 } : {};
}

/** To be asked just after the command has taken effect. Looking, waiting and ordinary requests never count. */
export function hadNothingToMend(session: Session, command: Entered, before: SiteBefore): boolean {
  const part = partInCureOf(command);
  if (part === 'puts back') return !command.acted;
  if (part === 'stores') return before.stored?.equals(storedIn(session, command)) ?? false;
  if (part === 'stops') return !command.acted || before.wasWorking === true;
  return part === 'breaks';
}
