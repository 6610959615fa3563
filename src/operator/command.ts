// What a command is. One record feeds the parser, completion, hints, help and the reference in the manual.
import { InputError } from '../formats/problem.js';
import type { Job } from '../site/waiting.js';
import type { Args } from './args.js';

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
] as const;

/** What a command does once its whole line has been accepted. One that takes time returns a job. */
export type Effect = () => void | Job;

export interface Command {
  /** The first is the one that help lists. */
  names: readonly string[];
  group: (typeof GROUPS)[number];
  usage: readonly string[];
  summary: string;
  details?: string;
  examples: readonly string[];
  /** Reads the arguments and changes nothing. Completion calls it too, on half-typed lines. */
  parse(args: Args): Effect;
}

/** The input was good, but what it asked for did not come about: exit status 1, where bad input is 2. */
export class Failure extends InputError {}
