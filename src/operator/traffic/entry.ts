// What the traffic log holds: its entries, and the lines that they are folded into.
import type { SiteEvent } from '../../site/events.js';

export interface Transaction {
  is: 'transaction';
  /** The serial number of its first event. */
  id: number;
  link: string;
  from: string;
  to: string;
  /** What the originator asked for in PDT word 3: I/O (3), an acknowledgement (5) or core (7). */
  operation: number;
  state: 'open' | 'done' | 'postponed' | 'broken';
  /** How many ends have yet to terminate. */
  ends: number;
  /** For an I/O request: the serial number at which its node came home or was lost, and Infinity until then. */
  homeAt?: number;
  /** The id of the request that this one acknowledges, or carries a hop further. */
  cause?: number;
  events: SiteEvent[];
  serials: number[];
  /** Its line in the log. */
  fold?: Fold;
}

/** Something beside the handshakes that bears on them: an abort, a clear, a pulled cable. */
export interface Note {
  is: 'note';
  id: number;
  events: [SiteEvent];
  serials: [number];
  fold?: Fold;
}

export type Entry = Transaction | Note;

/** A line of the log: one entry, or several that repeat one another. */
export interface Fold {
  /** The id of its first entry. */
  id: number;
  /** Lines are in order of this serial number. */
  place: number;
  /** Oldest first, and never empty. */
  members: Entry[];
  /** How many members the log has dropped, up to each of these ids. */
  dropped: { upTo: number; total: number }[];
  /** `back` went in among the dropped members, so there were more than are counted. */
  atLeast?: boolean;
  /** What its entries have in common. It has none until its first entry has ended. */
  key?: string;
  /** The site's count of interventions when it last grew. */
  era?: number;
}
