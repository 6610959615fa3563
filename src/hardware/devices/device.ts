// What every kind of peripheral has in common. A kind is one file, listed in index.ts.
import type { Bytes } from '../../base/bytes.js';
import type { Roll } from '../../base/roll.js';
import { STATUS } from './status.js';

/**
 * A line of paper, a card, a sector or a tape record is its bytes. A mark is a tape's file mark, or on paper a form
 * feed. Only a tape holds the other forms.
 */
export type Item =
  | Bytes
  | { readonly is: 'mark' }
  | { readonly is: 'bad'; readonly data: Bytes }
  | { readonly is: 'gap'; readonly words: number }
  /** Something in a tape image that no drive sees, such as a description, kept as its bytes there. */
  | { readonly is: 'skipped'; readonly image: Bytes };

export interface Medium {
  items: Roll<Item>;
  /** The next item to be read or written. */
  at: number;
  /** The same place as an operator counts it: gaps, skipped objects and form feeds are left out. */
  position: number;
  /** On a tape, the same place in bytes of its image. */
  offset: number;
  locked: boolean;
  /** The name of the file that it came from; empty for scratch media. */
  label: string;
  /** Says which attachment this medium belongs to; 0 for none. */
  attachment: number;
}

export interface Device {
  name: string;
  /** The word on its DEVICE card. */
  kind: string;
  online: boolean;
  /** An order is on the clock. */
  working: boolean;
  medium: Medium;
  /** Lines typed ahead at a keyboard. */
  typed: Bytes[];
  /** Every Nth read or write fails. It is 0 for a sound device. */
  failsEvery: number;
  /** How many reads and writes have gone well since one failed in that way. */
  sinceFailure: number;
  /** How many of its orders have ended with error status, for any reason. */
  errors: number;
}

/** What an order asks for. It is undefined for a service that no device knows, as a damaged node may hold. */
export type Verb =
  | 'read'
  | 'write'
  | 'rewind'
  | 'backfile'
  | 'backrecord'
  | 'advrecord'
  | 'advfile'
  | 'weof'
  | 'home'
  | undefined;

export interface Order {
  verb: Verb;
  count: number;
  /** UFT word 4. */
  position: number;
}

export interface Outcome {
  status: number;
  /** The bytes read. */
  data?: Bytes;
  /** The new UFT word 4, from a device that keeps a position. */
  position?: number;
  printed?: Bytes;
  /** The reason for a bare error status. */
  refusal?: string;
}

export interface DeviceKind {
  /** The form that its medium takes in a file. */
  format: 'paper' | 'cards' | 'tape' | 'disk';
  keyboard?: true;
  scratch?(): Item[];
  /** Undefined while the order cannot start because nothing has been typed. */
  durationNs(device: Device, order: Order): number | undefined;
  /** Takes effect all at once, when the time is up. `record` holds the bytes of a write. */
  perform(device: Device, order: Order, record: Bytes): Outcome;
  /** The medium and its position, in a few words. */
  describe(device: Device): string;
}

export const INOPERABLE: Outcome = { status: STATUS.error | STATUS.inoperable };
export const MEDIUM_FULL: Outcome = { status: STATUS.error | STATUS.endOfMedium };
export const FAILED: Outcome = { status: STATUS.error | STATUS.badRecord };
export const DONE: Outcome = { status: 0 };

/** Lines on a roll of paper, or records on a reel. */
export const MAX_ITEMS = 10_000_000;

/** As much of a record as the count allows; the rest is skipped. */
export function deliver(record: Bytes, count: number): Outcome {
  return { status: record.length > count ? STATUS.tooLong : 0, data: record.slice(0, count) };
}
