// What the sender of a word had in its core, which is not what arrived if the cable garbled it. Events tell only what
// arrived, so this is read from core at the moment that the word crosses.
import { peek } from '../../hardware/core.js';
import type { DmpEvent } from '../../hardware/events.js';
import type { WordEvent } from '../../link/events.js';
import { HEADER, HEADER_WORDS, LINK_PDT, SLOT } from '../../link/tables.js';
import type { SiteCpu } from '../../site/state.js';
import { headerOf } from './decode.js';
import type { Transaction } from './entry.js';

/** A transaction's words are numbered from 1, and those of the block follow the eight. */
export const FIRST_OF_BLOCK = HEADER_WORDS + 1;
/** Counted from 1, as `fail` counts. */
const NODE_WORD = HEADER.indexOf(SLOT.node) + 1;

function note(transaction: Transaction, number: number, sent: number, arrived: number): void {
  if (sent !== arrived) (transaction.garbled ??= new Map()).set(number, sent);
  // After `back`, the same word may cross again unharmed.
  else transaction.garbled?.delete(number);
}

/** `cpu` is the sender, and `unit` is its end of the link. */
export function noteAsSent(
  transaction: Transaction,
  event: WordEvent | DmpEvent,
  cpu: SiteCpu,
  unit: number,
): void {
  const { core } = cpu;
  if (event.type === 'word') {
    const record = core[cpu.tables.linkPdts[unit] + LINK_PDT.parameters];
    if (event.index <= HEADER_WORDS)
      note(transaction, event.index, peek(core, record + HEADER[event.index - 1]), event.word);
    return;
  }
  const { dmpAddress } = cpu.ports[unit];
  event.head.forEach((arrived, at) =>
    note(transaction, FIRST_OF_BLOCK + at, peek(core, dmpAddress + at), arrived),
  );
}

/** The word of this number as it was sent, given what arrived. */
export function asSent({ garbled }: Transaction, number: number, arrived: number): number {
  return garbled?.get(number) ?? arrived;
}

/** The node that its sender has out for it, once its eight words have crossed. */
export function nodeAsSent(transaction: Transaction): number | undefined {
  const arrived = headerOf(transaction)?.node;
  return arrived === undefined ? undefined : asSent(transaction, NODE_WORD, arrived);
}

/** Whether the sender still holds what it sent, so that an operator could find it in core. */
export function senderStillHolds({ originatorLeftAt, homeAt }: Transaction): boolean {
  return originatorLeftAt === undefined || homeAt === Infinity;
}
