// What a file in commands/ needs to define a command.
import { InputError } from '../../base/problem.js';
import type { Args } from './args.js';
import type { TableEntry } from '../session/table-entry.js';

export type { Effect } from '../session/table-entry.js';

export type Command = TableEntry<Args>;

/** The input was good, but what it asked for did not come about: exit status 1, where bad input is 2. */
export class Failure extends InputError {}
