// What the link software reports.
import type { Acted, OnLink } from '../hardware/events.js';
import type { MaxEvent } from '../max/events.js';

export type HandshakeStep =
  'request' | 'grant' | 'yield' | 'send' | 'receive' | 'ready' | 'terminate' | 'clear';

/** A handler took a step. The type is `select` if that changed its lines. */
export interface HandlerEvent extends OnLink {
  type: 'select' | 'handler';
  lines: number;
  word3: number;
  pass: number;
  step: HandshakeStep;
  /** The lines as the far end senses them, only where that is not as they are driven. */
  sensed?: number;
}

/** One of the eight words has crossed the cable; `index` counts from 1, and `word` is as it arrived. */
export interface WordEvent extends OnLink {
  type: 'word';
  index: number;
  word: number;
}

/** The small steps of a handshake. They are four in five of a busy link's events, and few listeners want them. */
export type HandshakeEvent = HandlerEvent | WordEvent;

export interface HeaderEvent extends OnLink {
  type: 'header';
  words: number[];
}

export interface SlotEvent extends OnLink {
  type: 'slot';
  slot: number;
  node: number;
  change: 'filled' | 'freed';
}

export interface WarningEvent extends Acted {
  type: 'warning';
  message: string;
}

export interface ArrayEvent extends Acted {
  type: 'array';
  array: string;
  address: number;
  change: 'named' | 'removed';
}

export type LinkEvent = MaxEvent | HandshakeEvent | HeaderEvent | SlotEvent | WarningEvent | ArrayEvent;
