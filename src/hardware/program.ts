// An assembled program that has not yet been given a place in core.
import { WORD_MASK } from './words.js';

/** Among a value's bases: the address that the program is loaded at. */
export const ORIGIN = '$';

/** An offset plus so many times each base. A base is ORIGIN or an external symbol. */
export interface Relocatable {
  offset: number;
  bases: Readonly<Record<string, number>>;
}

export interface Program {
  file: string;
  /** As assembled with every base at 0. */
  words: readonly number[];
  /** The words that loading must adjust, by index. */
  relocations: readonly (Relocatable & { at: number })[];
  start: Relocatable;
  symbols: Readonly<Record<string, Relocatable>>;
  /** Each external symbol, and where it is first used. */
  externals: readonly { name: string; line: number; column: number }[];
}

export function relocate(
  { offset, bases }: Relocatable,
  addresses: Readonly<Record<string, number>>,
): number {
  return (
    Object.entries(bases).reduce((sum, [base, times]) => sum + times * (addresses[base] ?? 0), offset) &
    WORD_MASK
  );
}

/** Whether the value is a place in the program, rather than a number or something outside it. */
export function isInProgram({ bases }: Relocatable): boolean {
  return bases[ORIGIN] === 1 && Object.keys(bases).length === 1;
}
