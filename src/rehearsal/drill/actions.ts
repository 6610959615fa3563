// Which of an attempt's commands acted on the site, or tried to. It goes by their text, since a record keeps no more.
import { COMMANDS } from '../../operator/commands/table.js';
import type { Traits } from '../../operator/session/table-entry.js';

/** A command's verb follows the prefix of a CPU, if it has one. */
const VERB = /^(?:\w+\s*:\s*)?(\w+)(?![\w>])/;
/** At a shared site, a command is recorded after the name of whoever gave it. */
const SEAT_NAME = /^.*?> /;

function traitsOf(line: string): Traits {
  const entryFor = (text: string): Traits | undefined => {
    const verb = VERB.exec(text)?.[1].toLowerCase() ?? '';
    return COMMANDS.find(({ names }) => names.includes(verb));
  };
  return entryFor(line) ?? entryFor(line.replace(SEAT_NAME, '')) ?? {};
}

export function countActions(commands: readonly string[]): number {
  return commands.map(traitsOf).filter(({ isAction, delayable }) => isAction ?? delayable).length;
}

/** Leaves out the lines that only steer a script, such as `if`. */
export function withoutSteering(commands: readonly string[]): string[] {
  return commands.filter((line) => !traitsOf(line).steers);
}
