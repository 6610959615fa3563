// Every limit on the planner's work, each with its reason.
//
// Work is counted in the units of `Site.effort`, which are about one clock action each, and never in real time. So the
// same site gives the same plan on any machine. Drawn drills and their grades depend on the plan: a change to a number
// here may change what a seed draws.
//
// Unless its comment derives it, a number was chosen by judgement, and the comment says what bounds it. "The sample"
// is 129 faulty sites of 3 to 16 CPUs, idle and busy, which were planned for to see how much room each number leaves.
import { MS, SECOND } from '../../base/time.js';
import { PATIENCE_NS } from '../awaiting.js';
import { STARVED_AFTER } from '../diagnose.js';

// The search for a cure.

/**
 * Once a search has spent this, it finishes the choice that it is following and begins no other. More would let it
 * try more ways to clear a large busy site, where each choice is dear, and would keep the operator waiting longer. In
 * the sample, ten searches ran out of effort, all with a cure in hand, and none found a less harmful cure after
 * 91,000.
 */
export const SEARCH_EFFORT = 250_000;

/**
 * The last stage, counted from 0, at which the search may still clear or wait. It ends the search where trouble comes
 * back after every clear. It must leave room for a cure in two clears, with a wait before each and after the last.
 */
export const LAST_STAGE = 5;

/**
 * How many times the planner may search and prove. Each round but the last must learn something new, so this matters
 * only where one lesson uncovers the next. Each round can cost a whole search. The sample needed two at most.
 */
export const MOST_ROUNDS = 4;

// How long a trial waits for something to come about.

/**
 * How closely a trial watches while it waits, and when it gives up: at `effort` or `limitNs`, whichever comes first.
 */
export interface Patience {
  /** `coarse` looks at whole milliseconds, less and less often. `fine` looks after every clock action. */
  grain: 'coarse' | 'fine';
  effort: number;
  limitNs: number;
}

/** A minute is enough for a printer to finish a task's few nodes, and is about as long as an operator would wait. */
const SHORT_WAIT_NS = 60 * SECOND;

/** As long as a bare `wait` goes on when none of its requests ends. */
const LONG_WAIT_NS = PATIENCE_NS;

/**
 * For the requests that are under way to end. A link that is never idle uses all of this, and may do so for every
 * choice, so it is kept to about a twentieth of the search's effort. In the sample, no such wait that succeeded took
 * more than 450.
 */
export const FOR_OPEN_REQUESTS: Patience = { grain: 'coarse', effort: 12_000, limitNs: SHORT_WAIT_NS };

/**
 * For an instant between two transactions. Each look costs `EFFORT_TO_LOOK`, so this is under 300 clock actions,
 * which is several transactions. Busy programs repeat themselves, so a gap that has not come by then is unlikely to
 * come. In the sample, each that came did so within 270.
 */
export const FOR_A_QUIET_INSTANT: Patience = { grain: 'fine', effort: 3000, limitNs: SHORT_WAIT_NS };

/**
 * For the operator's own requests to end before a clear. It is granted again for as long as they keep ending, so it
 * need only outlast one slow request while programs keep the site busy. It bounds the wait for one that never ends.
 */
export const FOR_OPERATORS_REQUESTS: Patience = { grain: 'coarse', effort: 100_000, limitNs: LONG_WAIT_NS };

// The proof.

/**
 * For trouble to come back after a cure. A program can sleep for at most 65.5 seconds, and must fail twice to be an
 * outage, so the time covers two such sleeps. The effort cuts that short on a busy site, such as the observing one.
 * Every plan pays it at least once, so it is kept well under the search's.
 */
export const FOR_A_RELAPSE: Patience = { grain: 'coarse', effort: 30_000, limitNs: 140 * SECOND };

/**
 * A request that has been passed over this often when the proof ends may be starving, and is followed further. It must
 * be few enough to be reached within the proof's effort. With too few, requests that only wait their turn are followed.
 */
export const PASSED_OVER_TOO_OFTEN = 16;

/**
 * For such a request to end or starve. This allows an effort of 1,000 for each of those that must go ahead of it
 * before it is starved. The wait ends as soon as the outcome is known, which in the sample took at most 146,000.
 */
export const FOR_STARVATION: Patience = {
  grain: 'coarse',
  effort: 1000 * STARVED_AFTER,
  limitNs: LONG_WAIT_NS,
};

/**
 * How many good writes the proof asks of each watched program. One is not enough, since it may have been on its way
 * already, or be all that a program does before it waits for a partner that never answers.
 */
export const WRITES_TO_PROVE = 2;

/**
 * For those writes to come, or the watchdogs to run out. It ends as soon as each is decided, so it is used up only by
 * a long watchdog on a busy site, and the plan then says which program it did not see write. It allows for several
 * minutes of the observing site.
 */
export const EFFORT_FOR_OUTPUT = 1_000_000;

/**
 * How many sets of remedies may be proved in one round before the last resorts. Each costs a whole proof. It allows
 * the remedies for a site of about six programs to be tried singly and then together.
 */
export const MOST_REMEDY_PROOFS = 32;

// A person's pace.

/** The time between two steps in the slow proof. It is a little longer than a person takes to type a command. */
export const GAP_NS = 3 * SECOND;

/**
 * For all the gaps of one slow proof, which share it equally. It covers ten whole gaps on the observing site. On a
 * site whose links are never idle the gaps are cut short, since its programs only repeat themselves.
 */
export const EFFORT_FOR_GAPS = 60_000;

/**
 * For trouble to show after the slow proof of steps that have passed the quick one. What a gap does, such as trapping
 * a node or hanging a link, shows within a few transactions, and the watched programs have been seen to write already.
 */
export const FOR_HARM_FROM_GAPS: Patience = { ...FOR_A_RELAPSE, effort: 4000 };

// What the planner charges for work that `Site.effort` does not count. These are rough prices, not timings. They make
// a search that mostly copies sites, or looks at them, use up its effort too.

/** Copying a CPU is mostly copying its 64K words of core. */
export const EFFORT_TO_COPY_A_CPU = 300;

/** A look follows every node in use, so it is dearer than a clock action. */
export const EFFORT_TO_LOOK = 10;

// Memory.

/**
 * How many trials are kept in order to reuse their cores. An older one is left to the garbage collector. These hold as
 * many cores as can be spare on a site of four CPUs, and 32 MB on one of 16.
 */
export const MOST_LIVE_TRIALS = 16;

// How a coarse wait spaces its looks. The plan's `wait` ends at a look, so wider spacing makes it longer than it need
// be.

/** The spacing doubles this often, which keeps it to at most a third of the time that has been waited. */
export const LOOKS_BEFORE_DOUBLING = 6;

/** The widest spacing: no wait overshoots by more than a quarter of a second, and a proof needs at most 600 looks. */
export const WIDEST_SPACING_NS = 256 * MS;

/**
 * The spacing stops doubling once the run between two looks takes this share of the wait's effort. Effort is checked
 * only at a look, so this keeps a wait on a busy site from going far beyond its budget.
 */
export const MOST_EFFORT_BETWEEN_LOOKS = 1 / 32;
