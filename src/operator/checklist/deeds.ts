// What a command does, in a form that is the same however it was spelled. Two commands are compared by their deeds.
//
//   A command that                 has as its deeds
//   sets `switches`                one for each CPU, such as `clear BOSS`
//   sets `meaning`                 the words that it gives there
//   selects a CPU                  `cpu` and that CPU's index
//   can be tried out               the inputs that it would apply, or with none, the reply that it would give
//   does anything else             its words, with numbers, times, devices and paths in one spelling
import { collect } from '../../base/problem.js';
import type { Input } from '../../site/inputs.js';
import type { SiteState } from '../../site/state.js';
import type { Args } from '../language/args.js';
import type { Switch } from '../language/invocation.js';
import { parseArgs } from '../language/interpreter.js';
import { Seat } from '../seat/seat.js';
import type { Session } from '../session/session.js';
import type { Traits } from '../session/table-entry.js';

export interface Deeds {
  all: string[];
  /** The deeds that would change something, as running a halted CPU would. If none would, it holds them all. */
  needed: string[];
  /** The CPUs that the deeds belong to, in groups. Whoever holds any one CPU of a group may do its part. */
  owners: string[][];
  /** For each deed that works a CPU's switch, and so is a command in itself: which switch. */
  switches?: ReadonlyMap<string, Switch>;
  /** Whether the command would store a different word over the one that this earlier deed stored. */
  spoils?: (deed: string) => boolean;
  traits?: Traits;
  /** For `cpu`: the index of the one that it selects. */
  selects?: number;
  /** For a check: whether it holds. */
  holds?: () => boolean;
  /** For a wait: how long it is. */
  waitsNs?: number;
}

const NO_CPU = -1;

/** How the deed of storing a word at this place begins. */
function storingAt(cpu: number, address: number): string {
  return `deposit ${cpu} ${address} `;
}

function placesStored(input: Input): string[] {
  return input.do === 'deposit' ? input.words.map((_, at) => storingAt(input.cpu, input.address + at)) : [];
}

function deedsOfInput(input: Input, { cpus }: SiteState, deedOfSwitch: (worked: Switch) => string): string[] {
  // A panel's DEP button stores one word at a time.
  if (input.do === 'deposit')
    return input.words.map((word, at) => storingAt(input.cpu, input.address + at) + word);
  if (input.do === 'clear' || input.do === 'run' || input.do === 'halt')
    return [deedOfSwitch({ verb: input.do, cpu: cpus[input.cpu].name })];
  return [JSON.stringify(input)];
}

/** Parses a command at a seat of its own, and changes nothing. One that would be refused just now has no deeds. */
export function deedsOf(session: Session, read: (seat: Seat) => Args): Deeds {
  const reply: string[] = [];
  const seat = new Seat(session, (text) => reply.push(text));
  seat.leave();
  seat.selected = NO_CPU;
  let deeds: Deeds = { all: [], needed: [], owners: [] };
  collect([], {}, () => {
    const args = read(seat);
    const trial: NonNullable<Args['trial']> = (args.trial = { inputs: [], owners: [], spellings: new Map() });
    const effect = parseArgs(args);
    const isTried = args.traits.delayable && !args.traits.namesFiles;
    if (isTried) effect();
    const switches = new Map<string, Switch>();
    const deedOfSwitch = (worked: Switch): string => {
      const deed = `${worked.verb} ${worked.cpu}`;
      switches.set(deed, worked);
      return deed;
    };
    const inputs = trial.inputs.flatMap((input) => deedsOfInput(input, args.state, deedOfSwitch));
    // A device or a link is the same one from whichever panel it is named.
    const where = [...trial.spellings.values()].join() || (args.traits.delayable ? args.cpu.name : '');
    const selects = seat.selected === NO_CPU ? undefined : seat.selected;
    const otherwise = (): string =>
      selects !== undefined ? `cpu ${selects}` : `${where}: ${reply.join('\n') || args.inOneSpelling()}`;
    const all =
      args.switches?.map(deedOfSwitch) ?? args.meaning?.() ?? (inputs.length > 0 ? inputs : [otherwise()]);
    deeds = {
      all,
      needed: inputs.length > 0 ? inputs : all,
      owners: [...new Map(trial.owners.map((group) => [group.join(), group])).values()],
      switches,
      spoils: (deed) =>
        !inputs.includes(deed) && trial.inputs.flatMap(placesStored).some((place) => deed.startsWith(place)),
      traits: args.traits,
      selects,
      holds: args.holds,
      waitsNs: args.waitsNs,
    };
  });
  return deeds;
}
