// A list in core of (CAN name, value) pairs that ends at a zero name. Assign lists, the logical device table,
// the array list and L$TAB all have this form.
import { type Core, peek, poke, writeWords } from '../hardware/core.js';

export interface NameList {
  address: number;
  /** In pairs. One more word follows them, for the final zero. */
  capacity: number;
}

export const NO_LIST: NameList = Object.freeze({ address: 0, capacity: 0 });

export function listWords(capacity: number): number {
  return 2 * capacity + 1;
}

export function lookUp(core: Core, { address, capacity }: NameList, name: number): number | undefined {
  for (let at = address; at < address + 2 * capacity && peek(core, at) !== 0; at += 2) {
    if (peek(core, at) === name) return peek(core, at + 1);
  }
  return undefined;
}

export function entriesOf(core: Core, { address, capacity }: NameList): [name: number, value: number][] {
  const entries: [number, number][] = [];
  for (let at = address; entries.length < capacity && peek(core, at) !== 0; at += 2) {
    entries.push([peek(core, at), peek(core, at + 1)]);
  }
  return entries;
}

export function writeEntries(core: Core, { address }: NameList, entries: readonly [number, number][]): void {
  entries.forEach((pair, at) => writeWords(core, address + 2 * at, pair));
  poke(core, address + 2 * entries.length, 0);
}

export function hasRoomFor(core: Core, list: NameList, name: number): boolean {
  return lookUp(core, list, name) !== undefined || entriesOf(core, list).length < list.capacity;
}

/** Adds or replaces a pair. The list must have room for it. */
export function define(core: Core, list: NameList, name: number, value: number): void {
  writeEntries(core, list, [...new Map(entriesOf(core, list)).set(name, value)]);
}
