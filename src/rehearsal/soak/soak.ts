// The soak: for each seed, a random site is put through random traffic and faults, and checked all the while.
import { finish } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { trialSeat } from '../../operator/planning/fork.js';
import { runLine } from '../../operator/language/interpreter.js';
import { COMMANDS } from '../../operator/commands/table.js';
import type { Session } from '../../operator/session/session.js';
import { deckAsScript } from '../../operator/session/transcript.js';
import { discardState } from '../../site/checkpoint.js';
import { readDeck } from '../../site/deck.js';
import { newState } from '../../site/state.js';
import { Random } from '../random.js';
import { Checker } from './checker.js';
import { randomLayout } from './layout.js';
import { soakOutput } from './output.js';
import { randomPipeline } from './output-script.js';
import { type Play, soakRecovery } from './recovery.js';
import { soakScript } from './script.js';
import { Violation } from './table-checks.js';

export interface SoakFailure {
  seed: number;
  message: string;
  /** A script that builds the site and repeats the run, up to the line that failed. */
  script: string[];
}

export interface SoakResult {
  runs: number;
  events: number;
  /** The first failure. No later seed is run. */
  failure?: SoakFailure;
}

function noPrograms(): never {
  throw new InputError('the deck of a soak has no programs');
}

/** One seed in so many also soaks recovery, which takes far longer. */
const RECOVERY_EVERY = 5;
/**
 * These bits of the seed are flipped to give the soak of output random choices of its own. Any bits would do that no
 * other part uses: the soak of the link flips none, and that of recovery flips all.
 */
const OUTPUT_STREAM = 0x55555555;
/** One seed in so many also soaks recovery from malfunctions. That adds less than a tenth to the cost of a soak. */
const MALFUNCTIONS_EVERY = 37;
/** These bits are flipped for the soak of malfunctions. Again, any would do that no other part uses. */
const MALFUNCTION_STREAM = 0x33333333;

function soakSite(seed: number, deck: string[], work: (session: Session, play: Play) => void): SoakResult {
  const spec = readDeck({ file: `soak-${seed}`, lines: deck }, noPrograms);
  const seat = trialSeat(newState(spec), COMMANDS);
  const { site } = seat.session;
  const played: string[] = [];
  try {
    work(seat.session, (...lines) => {
      for (const line of lines) {
        played.push(line);
        const job = runLine(seat, line, { folder: '.', scripted: true, depth: 0 });
        if (job) finish(job);
      }
    });
    return { runs: 1, events: site.quickState.events };
  } catch (error) {
    const message =
      error instanceof Violation || error instanceof InputError
        ? error.message
        : `the emulator threw ${String(error)}`;
    const script = [`* Soak seed ${seed}: in the last line, ${message}`, ...deckAsScript(spec), ...played];
    return { runs: 1, events: site.quickState.events, failure: { seed, message, script } };
  } finally {
    discardState(site.quickState);
  }
}

export function soakLink(seed: number): SoakResult {
  const { layout, lines } = soakScript(seed);
  return soakSite(seed, layout.deck, ({ site }, play) => {
    new Checker(site, layout);
    play(...lines);
  });
}

function soakRecoveryOf(seed: number): SoakResult {
  // The seed is inverted so that this site is not the one on which the same seed soaks the link.
  const random = new Random(~seed);
  const layout = randomLayout(random, true);
  return soakSite(seed, layout.deck, ({ site }, play) => soakRecovery(random, layout, site, play));
}

export function soakOutputOf(seed: number): SoakResult {
  const random = new Random(seed ^ OUTPUT_STREAM);
  const pipeline = randomPipeline(random);
  return soakSite(seed, pipeline.deck, (session, play) => soakOutput(random, pipeline, session, play));
}

function soakMalfunctionsOf(seed: number): SoakResult {
  const random = new Random(seed ^ MALFUNCTION_STREAM);
  const layout = randomLayout(random, true);
  return soakSite(seed, layout.deck, ({ site }, play) =>
    soakRecovery(random, layout, site, play, { malfunctions: true }),
  );
}

export function soak(firstSeed: number, runs: number): SoakResult {
  const result: SoakResult = { runs: 0, events: 0 };
  while (result.runs < runs && !result.failure) {
    const seed = firstSeed + result.runs++;
    const parts = [
      soakLink,
      ...(seed % RECOVERY_EVERY === 0 ? [soakRecoveryOf] : []),
      soakOutputOf,
      ...(seed % MALFUNCTIONS_EVERY === 0 ? [soakMalfunctionsOf] : []),
    ];
    for (const part of parts) {
      const { events, failure } = part(seed);
      result.events += events;
      result.failure ??= failure;
    }
  }
  return result;
}
