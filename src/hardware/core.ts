// A CPU's 64K words of core. Every address wraps.
import type { Bytes } from '../base/bytes.js';
import { WORD_MASK } from './words.js';

export type Core = Uint16Array;
export const CORE_WORDS = 0x10000;

/**
 * Cores that have been discarded. To fill one takes about a sixth of the time of making a new one, and the planner
 * spends much of its time copying.
 */
const spareCores: Core[] = [];
/** Enough for four copies of a site of 16 CPUs, which take 8 MB. */
const MOST_SPARE_CORES = 64;

export function newCore(): Core {
  return spareCores.pop()?.fill(0) ?? new Uint16Array(CORE_WORDS);
}

export function copyCore(core: Core): Core {
  const spare = spareCores.pop();
  spare?.set(core);
  return spare ?? core.slice();
}

/** Lets a core that will never be read again be reused. To leave it undone costs only time. */
export function discardCore(core: Core): void {
  if (spareCores.length < MOST_SPARE_CORES) spareCores.push(core);
}

/** The same memory, and not a copy, in this computer's own order of bytes. */
export function viewAsBytes(core: Core): Buffer {
  return Buffer.from(core.buffer, core.byteOffset, core.byteLength);
}

export function peek(core: Core, address: number): number {
  return core[address & WORD_MASK];
}

export function poke(core: Core, address: number, word: number): void {
  core[address & WORD_MASK] = word;
}

export function readWords(core: Core, address: number, count: number): number[] {
  const words = new Array<number>(count);
  for (let at = 0; at < count; at++) words[at] = core[(address + at) & WORD_MASK];
  return words;
}

export function writeWords(core: Core, address: number, words: readonly number[]): void {
  for (let at = 0; at < words.length; at++) core[(address + at) & WORD_MASK] = words[at];
}

export function readBytes(core: Core, address: number, count: number): Bytes {
  const buffer = Buffer.allocUnsafe(count + 1);
  for (let at = 0; at < count; at += 2) {
    const word = peek(core, address + (at >> 1));
    buffer[at] = word >> 8;
    buffer[at + 1] = word;
  }
  return buffer.toString('latin1', 0, count);
}

function pokeLeftByte(core: Core, address: number, byte: number): void {
  poke(core, address, (byte << 8) | (peek(core, address) & 0xff));
}

/** An odd count leaves the right byte of the last word as it was (ruling 9). */
export function writeBytes(core: Core, address: number, bytes: Bytes): void {
  const whole = bytes.length >> 1;
  for (let at = 0; at < whole; at++) {
    poke(core, address + at, (bytes.charCodeAt(2 * at) << 8) | bytes.charCodeAt(2 * at + 1));
  }
  if (bytes.length & 1) pokeLeftByte(core, address + whole, bytes.charCodeAt(bytes.length - 1));
}

/** Moves bytes between two cores, with the same rule for an odd count. */
export function moveBytes(from: Core, source: number, to: Core, target: number, count: number): void {
  const whole = count >> 1;
  if (source + whole <= CORE_WORDS && target + whole <= CORE_WORDS) {
    to.set(from.subarray(source, source + whole), target);
  } else {
    writeWords(to, target, readWords(from, source, whole));
  }
  if (count & 1) pokeLeftByte(to, target + whole, peek(from, source + whole) >> 8);
}
