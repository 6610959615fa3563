// Where V8's defaults suit modlink badly. None of this changes a result.
import { setFlagsFromString } from 'node:v8';

/** These flags were measured on Node 20. A later version may not have one, and would complain of it. */
function setFlags(...flags: string[]): void {
  if (process.versions.node.startsWith('20.')) for (const flag of flags) setFlagsFromString(flag);
}

/**
 * For the forms that run a great deal of code a little: the console, and those that put many short-lived sites through
 * every part of modlink. V8 would spend up to half of such a run optimising code that is seldom used again, so it is
 * told to wait about nine times as long, and to inline a third as much. On two cores that takes a third off a soak of
 * 100 seeds, and a seventh off one of 1,200. In the console it takes a quarter or more off the slowest keys, which
 * would have waited behind the compiler.
 */
export function optimiseLessEagerly(): void {
  setFlags('--interrupt-budget=600000', '--max-inlined-bytecode-size-cumulative=300');
}

/**
 * For the console, whose traffic log keeps each entry just long enough for V8 to take it as long-lived. V8 would let
 * the heap grow to four times what is in use before it collected. Three times saves an eighth of the peak under a
 * saturated link, at no cost in time that we could measure.
 */
export function collectSooner(): void {
  setFlags('--heap-growing-percent=200');
}
