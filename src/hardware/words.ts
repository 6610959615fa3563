// Sixteen-bit words and their notations. Bit 0 is the most significant.

export const WORD_MASK = 0xffff;

export function wordsFor(bytes: number): number {
  return (bytes + 1) >> 1;
}

// CAN code packs three characters into a word, in base 40.
const CAN_ALPHABET = ' ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:.$';
const RADIX = CAN_ALPHABET.length;

/** Adding this to a CAN word moves its initial one forward in the alphabet. */
export const CAN_INITIAL = RADIX * RADIX;
const CAN_LIMIT = CAN_INITIAL * RADIX;
/** One word of CAN code holds this many characters. */
export const CAN_LENGTH = 3;
export const CAN_RULE = 'one to three of A-Z, 0-9, ":", "." and "$"';

export function isCanName(name: string): boolean {
  return /^[A-Z0-9:.$]{1,3}$/.test(name);
}

/** A name may be written as the assembler writes its word: @ABC. */
export function withoutAt(name: string): string {
  return name.replace(/^@(?=.)/, '');
}

/** The name must satisfy `isCanName`. */
export function toCan(name: string): number {
  const digit = (at: number): number => CAN_ALPHABET.indexOf(name[at] ?? ' ');
  return digit(0) * CAN_INITIAL + digit(1) * RADIX + digit(2);
}

/** A word beyond the code's range has no name, and comes back as `???`. */
export function fromCan(word: number): string {
  return (NAMES[word] ??= word < CAN_LIMIT ? spell(word) : '???');
}

const NAMES = new Array<string | undefined>(WORD_MASK + 1);

function spell(word: number): string {
  const first = CAN_ALPHABET[Math.floor(word / CAN_INITIAL)];
  return (first + CAN_ALPHABET[Math.floor(word / RADIX) % RADIX] + CAN_ALPHABET[word % RADIX]).trimEnd();
}
