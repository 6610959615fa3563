// What the traffic log holds: its entries, and the lines that they are folded into.
import type { SiteEvent } from '../../site/events.js';

interface Logged {
  /** The serial number of its first event. */
  id: number;
  /** Whether a program or a copy is known to be behind it. Only such an entry may be folded. */
  routine: boolean;
  /** Its line in the log. */
  fold?: Fold;
  /** What `Folds.fixedBefore` became when it was logged, so that `back` can restore that. */
  fixedBefore?: number;
}

/** Each field whose name ends in "At" is the serial number of an event, so that `back` can undo what came after one. */
export interface Transaction extends Logged {
  is: 'transaction';
  link: string;
  from: string;
  to: string;
  /** What the originator asked for in PDT word 3: I/O (3), an acknowledgement (5) or core (7). */
  operation: number;
  /** A `postponed` transaction gave way to the master, and a `broken` one was cut off. */
  state: 'open' | 'done' | 'postponed' | 'broken';
  /** When its state ceased to be `open`. */
  endedAt?: number;
  grantedAt?: number;
  originatorLeftAt?: number;
  receiverLeftAt?: number;
  /** For an I/O request: when its node came home or was lost, and Infinity until then. */
  homeAt?: number;
  /** Its node never came home, because its own CPU was cleared. */
  lost?: boolean;
  /** The id of the request that this one acknowledges, or carries a hop further. */
  cause?: number;
  /** The words that did not arrive as they were sent: what was sent, by the word's number. */
  garbled?: Map<number, number>;
  /** When an end changed its lines while the cable was out, so that the other sensed nothing of it. */
  unsensedAt?: number[];
  events: SiteEvent[];
  serials: number[];
}

/** Something beside the handshakes that bears on them: an abort, a clear, a pulled cable. */
export interface Note extends Logged {
  is: 'note';
  events: [SiteEvent];
  serials: [number];
}

export type Entry = Transaction | Note;

/** A line of the log: one entry, or several that repeat one another. */
export interface Fold {
  /** The id of its first entry. Lines are in this order, which is the order of time. */
  id: number;
  /** When its first entry began. */
  t: number;
  /** Oldest first, and never empty. */
  members: Entry[];
  /** How many members the log has dropped, up to each of these ids. */
  dropped: { upTo: number; total: number }[];
  /** `back` went in among the dropped members, so there were more than are counted. */
  atLeast?: boolean;
  /** What its entries have in common. It has none until its first entry has ended. */
  key?: string;
  /** The id of the first member that moved more or fewer bytes than those before it. */
  sizeVariesFrom?: number;
}

/** Whether nothing more can happen to it: both ends have left it, and its node is not away. */
export function isFinished({ originatorLeftAt, grantedAt, receiverLeftAt, homeAt }: Transaction): boolean {
  const receiverIsIn = grantedAt !== undefined && receiverLeftAt === undefined;
  return originatorLeftAt !== undefined && !receiverIsIn && homeAt !== Infinity;
}
