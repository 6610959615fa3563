// What the command table holds. One record feeds the parser, completion, hints, help and the manual's reference.
import type { Job } from '../../base/job.js';
import type { Fields } from '../../formats/fields.js';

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

export interface TableEntry<Arguments extends Fields = Fields> {
  /** The first is the one that help lists. */
  names: readonly string[];
  group: (typeof GROUPS)[number];
  usage: readonly string[];
  summary: string;
  details?: string;
  examples: readonly string[];
  /** Some of its words may be the user's files. */
  namesFiles?: true;
  /** Which guests may give it. With none, it is the host's alone. `unheld` is for what affects every CPU. */
  guests?: 'any' | 'unheld';
  /** Reads the arguments and changes nothing. Completion calls it too, on half-typed lines. */
  parse(args: Arguments): Effect;
}

/** A command line that has been accepted. */
export interface Entered {
  /** Where it was given. */
  seat: { name: string };
  /** The name that the command was called by, in lower case. */
  verb: string;
  /** Whether it has changed the site. */
  acted: boolean;
  /** The CPU that it addresses. */
  cpu: { name: string };
  asTyped(): string;
  asScript(waiting?: boolean): string;
}
