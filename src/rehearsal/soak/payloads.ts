// What a soak sends and stores. Each is a function of a number, so the checker can tell it from anything else.

/** Each CPU's array begins with words that are only read. After them, each write has a place of its own. */
export const READ_ONLY_WORDS = 32;
export const WRITE_WORDS = 16;
/** Room for over a hundred writes. One that would not fit becomes a read. */
export const ARRAY_WORDS = 2048;
/** Two are enough to tell that a read found the right one. */
export const SECTORS = 2;

/** Of odd and even lengths, and never longer than WRITE_WORDS. */
export function payload(serial: number): string {
  return `N${serial}:`.padEnd(7 + (serial % 23), String.fromCharCode(65 + (serial % 26)));
}

export function serialOf(text: string): number {
  return Number(/^N(\d+):/.exec(text)?.[1]);
}

/** The multipliers are primes, so that a word from the wrong CPU or the wrong offset is unlikely to match. */
export function patternAt(cpu: number, offset: number): number {
  return (cpu * 4099 + offset * 257 + 1) & 0xffff;
}

export function sectorText(cpu: number, sector: number): string {
  return `SECTOR ${sector} OF CPU ${cpu} `.repeat(2);
}
