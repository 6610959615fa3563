// What the command table holds. One record feeds the parser, completion, hints, help and the manual's reference.
import type { Job } from '../../base/job.js';
import type { Fields } from '../../formats/fields.js';

/** The headings of `help` and of the manual's reference, in order. They decide nothing else. */
export const GROUPS = [
  'I/O',
  'Core',
  'Tasks',
  'Switches',
  'Media',
  'Time',
  'Looking',
  'Scripts',
  'Drills',
  'Sharing',
] as const;

/** What a command does once its whole line has been accepted. One that takes time returns a job. */
export type Effect = () => void | Job;

/**
 * What a command can do towards a cure, by which a drill tells mending from guessing.
 *
 *   puts back   It refuses to act where there is nothing for it to put back.
 *   stores      It stores words whether or not the words are there already.
 *   stops       It stops something, which can be a step of a cure only on a site that is in trouble.
 *   breaks      It is no step of any cure. To undo it afterwards only looks like mending.
 */
export type PartInCure = 'puts back' | 'stores' | 'stops' | 'breaks';

/** How the rest of modlink treats a command, by whichever of its names it is called. */
export interface Traits {
  /**
   * Which guests may give it. Without this, it is the host's alone. `unrestricted` admits only the guests who are not
   * limited to one CPU, and is for a command that affects every CPU.
   */
  guests?: 'any' | 'unrestricted';
  /** Some of its words may be paths, so `run` looks at them before it lets an output replace a file. */
  namesFiles?: true;
  /** Under its main name, its first word is a script or a deck, which may name files in its turn. */
  readsScript?: true;
  /** It takes the site back in its history, which changes the site although it applies no input. */
  goesBack?: true;
  /** Where its names do opposite things, as `plug` and `unplug` do, each name has its own part. */
  partInCure?: PartInCure | Readonly<Record<string, PartInCure>>;
  /** It can destroy work, so a drill's referee weighs each use against the recovery plan. */
  judged?: true;
  /** It stores in core, so the referee also looks whether it has altered a program that was working. */
  mayPatch?: true;
  /** It is an ordinary request. In a drill's own script it is therefore the site's work, and not a fault. */
  ordinaryIo?: true;
  /** It lets time pass until something is so, which a guest may not do while the host has paused the clock. */
  waits?: true;
  /**
   * `inject after` may put it off, since it is done to one of the machines and takes no time. A checklist may try it
   * out.
   */
  delayable?: true;
  /**
   * Whether it works the machines, and so counts in a drill's tally of commands. It need be given only where it differs
   * from `delayable`. A command that leads to others, as `recover` does, is counted by those.
   */
  isAction?: boolean;
  /** The other seats at a shared site are not shown that it was given. What a host looks at can give a fault away. */
  notEchoed?: true | 'from the host';
  /** It ends by saying how the site stands, so the console adds no all-clear of its own. */
  givesVerdict?: true;
  /** Why an exam refuses it, where it is not help as such. */
  notInExam?: string;
  /** A script that replays a run leaves it out, and has the commands that it led to. */
  notReplayed?: true;
  /** It is no step of a checklist, and takes effect by itself as it is reached. */
  steers?: true;
  /** It opens or moves a checklist, so it is neither a step of one nor a departure from one. */
  worksChecklist?: true;
}

export interface TableEntry<Arguments extends Fields = Fields> extends Traits {
  /**
   * The first is its main name, which help lists. A short form is not in `usage`, and follows the name that it stands
   * for.
   */
  names: readonly string[];
  group: (typeof GROUPS)[number];
  usage: readonly string[];
  summary: string;
  details?: string;
  examples: readonly string[];
  /** Reads the arguments and changes nothing. Completion calls it too, on half-typed lines. */
  parse(args: Arguments): Effect;
}

/** A command line that has been accepted. */
export interface Entered {
  /** Where it was given. */
  seat: { name: string; guest?: object };
  origin: { notEchoed?: true };
  /** The name that the command was called by, in lower case. */
  verb: string;
  traits: Traits;
  /** Whether it has changed the site. */
  acted: boolean;
  /** The CPU that it addresses. */
  cpu: { name: string };
  asTyped(): string;
  asScript(waiting?: boolean): string;
}

/** The names of a command, less its short forms. */
export function verbs({ names, usage }: TableEntry): string[] {
  return names.filter((name) => usage.some((form) => form.split(/[ |]/).includes(name)));
}

/** The name that a short form stands for. Any other name stands for itself. */
export function fullName(command: TableEntry | undefined, verb: string): string {
  if (!command) return verb;
  const { names } = command;
  return verbs(command).findLast((name) => names.indexOf(name) <= names.indexOf(verb)) ?? verb;
}

const indexes = new WeakMap<readonly TableEntry[], ReadonlyMap<string, TableEntry>>();

/** A table's commands under each of their names. Every trial of a plan has a session, so they all share one index. */
export function commandsByName(commands: readonly TableEntry[]): ReadonlyMap<string, TableEntry> {
  const index =
    indexes.get(commands) ??
    new Map(commands.flatMap((command) => command.names.map((name) => [name, command] as const)));
  indexes.set(commands, index);
  return index;
}

/** Whether a command with these traits is open to this guest. */
export function isOpenTo({ guests }: Traits, guest: { cpu?: string }): boolean {
  return guests === 'any' || (guests === 'unrestricted' && !guest.cpu);
}
