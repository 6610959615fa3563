// Runs of the soak, each under the checker.
import { finish } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { runLine } from '../../operator/interpreter.js';
import { COMMANDS } from '../../operator/table.js';
import { deckAsScript } from '../../operator/transcript.js';
import { readDeck } from '../../site/deck.js';
import { newState } from '../../site/state.js';
import { trialSeat } from '../fork.js';
import { Checker } from './checker.js';
import { soakScript } from './script.js';
import { Violation } from './table-checks.js';

export interface SoakFailure {
  seed: number;
  message: string;
  /** Up to the line that failed. */
  script: string[];
}

export interface SoakResult {
  runs: number;
  events: number;
  /** The first. No later seed is run. */
  failure?: SoakFailure;
}

function noPrograms(): never {
  throw new InputError('a soak has no programs');
}

function soakOnce(seed: number): { events: number; failure?: SoakFailure } {
  const { layout, lines } = soakScript(seed);
  const spec = readDeck({ file: `soak-${seed}`, lines: layout.deck }, noPrograms);
  const seat = trialSeat(newState(spec), COMMANDS);
  const { session } = seat;
  new Checker(session.site, layout);
  let done = 0;
  try {
    for (; done < lines.length; done++) {
      const job = runLine(seat, lines[done], { folder: '.', scripted: true, depth: 0 });
      if (job) finish(job);
    }
    return { events: session.site.quickState.events };
  } catch (error) {
    const message =
      error instanceof Violation || error instanceof InputError
        ? error.message
        : `the emulator threw ${String(error)}`;
    const script = [
      `* Soak seed ${seed}: in the last line, ${message}`,
      ...deckAsScript(spec),
      ...lines.slice(0, done + 1),
    ];
    return { events: session.site.quickState.events, failure: { seed, message, script } };
  }
}

export function soak(firstSeed: number, runs: number): SoakResult {
  const result: SoakResult = { runs: 0, events: 0 };
  while (result.runs < runs && !result.failure) {
    const { events, failure } = soakOnce(firstSeed + result.runs++);
    result.events += events;
    result.failure = failure;
  }
  return result;
}
