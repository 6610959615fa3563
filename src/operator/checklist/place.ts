// A place in a procedure, whether that is a script or the recovery plan. A place never changes, so to go back is only
// to return to an earlier one.
import type { Problem } from '../../base/problem.js';
import type { Args } from '../language/args.js';
import type { Seat } from '../seat/seat.js';

/** A line of a checklist. */
export interface Item {
  /** The command, with the value of each name in its place. */
  text: string;
  /** The comments that go with it, a paragraph each. The last is the nearest. */
  instructions: readonly string[];
  /** For a line that is still to come: how many blocks that have not been entered it lies in. */
  depth?: number;
  /** It is an `if`, `else` or `repeat`, and so no step. */
  steers?: boolean;
}

export interface ChecklistStep extends Item {
  /** Its words, ready to be parsed as this seat's command. */
  read(seat: Seat): Args;
  /** Gives an error the file and line of the step. */
  blame(error: unknown): unknown;
  /** For a line that should have taken effect by itself: why it could not. */
  obstacle?: Problem[];
}

export interface Place {
  /** Undefined at the end of the procedure. */
  readonly step: ChecklistStep | undefined;
  /** What the procedure has to say at its end. */
  readonly closing: readonly string[];
  /** Whether a check here ticks itself when it holds, and a wait when its time has passed. */
  readonly ticksItself: boolean;
  /**
   * The place of the following step. Whatever takes effect by itself on the way there does so, within the allowance.
   */
  onward(allowance: Allowance): Place;
  /** For a step with an obstacle: tries it again. */
  retry?(allowance: Allowance): Place;
  toCome(): Iterable<Item>;
}

/** How many more lines may be passed with nothing for the operator to do, before a loop is stopped. */
export interface Allowance {
  lines: number;
}

/** Reading this many takes a few milliseconds, so no key waits long for a loop that has no step in it. */
const MOST_LINES_UNATTENDED = 2000;

export function newAllowance(): Allowance {
  return { lines: MOST_LINES_UNATTENDED };
}
