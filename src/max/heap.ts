// The core that the system hands out: tables, arrays, programs and the operator's buffers.

export interface Extent {
  address: number;
  words: number;
}

/** It is clear of the addresses below 100, since the link handler takes a buffer there for an acknowledgement. */
const FIRST_TABLE = 0x0100;
/** #2000 to #9FFF belongs to the user. */
export const USER_CORE = 0x2000;
export const HIGH_CORE = 0xa000;

export class OutOfCore extends Error {
  constructor(
    readonly what: string,
    words: number,
    free: readonly Extent[],
  ) {
    super(`${what} needs ${words} words of core, and the largest free piece has ${largest(free)}`);
  }
}

export function systemCore(): Extent[] {
  return [
    { address: FIRST_TABLE, words: USER_CORE - FIRST_TABLE },
    { address: HIGH_CORE, words: 0x10000 - HIGH_CORE },
  ];
}

export function largest(free: readonly Extent[]): number {
  return free.reduce((most, piece) => Math.max(most, piece.words), 0);
}

/** The first piece that fits, at or above `from` if there is one there. `words` is at least 1. */
export function allocate(free: Extent[], words: number, from = 0): Extent | undefined {
  const piece =
    free.find((each) => each.address >= from && each.words >= words) ??
    free.find((each) => each.words >= words);
  if (!piece) return undefined;
  const taken = { address: piece.address, words };
  piece.address += words;
  piece.words -= words;
  if (piece.words === 0) free.splice(free.indexOf(piece), 1);
  return taken;
}

export function reserve(free: Extent[], words: number, what: string, from = 0): Extent {
  const taken = allocate(free, words, from);
  if (!taken) throw new OutOfCore(what, words, free);
  return taken;
}

/** Takes these very words, if they are all free. */
export function claim(free: Extent[], { address, words }: Extent): boolean {
  const at = free.findIndex((piece) => contains(piece, address) && contains(piece, address + words - 1));
  if (at < 0) return false;
  const piece = free[at];
  const before = { address: piece.address, words: address - piece.address };
  const after = { address: address + words, words: piece.words - before.words - words };
  free.splice(at, 1, ...[before, after].filter((part) => part.words > 0));
  return true;
}

export function release(free: Extent[], { address, words }: Extent): void {
  let at = free.findIndex((piece) => piece.address > address);
  if (at < 0) at = free.length;
  free.splice(at, 0, { address, words });
  for (const left of [at, at - 1]) {
    const piece = free[left];
    if (!piece || piece.address + piece.words !== free[left + 1]?.address) continue;
    piece.words += free.splice(left + 1, 1)[0].words;
  }
}

export function contains({ address, words }: Extent, candidate: number): boolean {
  return candidate >= address && candidate < address + words;
}
