import { setFlagsFromString } from 'node:v8';

/**
 * For the forms that put many short-lived sites through every part of modlink. V8 would spend up to half of such a run
 * optimising code that is seldom used again, so it is told to wait about nine times as long, and to inline a third as
 * much. On two cores that took a third off a soak of 100 seeds, and a seventh off one of 1,200.
 */
export function optimiseLessEagerly(): void {
  // Later versions of Node do not have the first flag, and would complain of it.
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--interrupt-budget=600000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
}
