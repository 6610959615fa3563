import type { Job } from '../../base/job.js';
import { InputError, type Problem } from '../../base/problem.js';

/** The same job, except that bad input ends it with a complaint in place of an exception. */
export function* reporting(job: Job, complain: (problems: readonly Problem[]) => void): Job {
  try {
    yield* job;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain(error.problems);
  }
}

/**
 * What to tell a guest of an error in their command. A bug is told like bad input, since the others' site must go on.
 */
export function problemsOf(error: unknown): Problem[] {
  return error instanceof InputError
    ? error.problems
    : [{ message: `a bug in modlink has ended this command: ${String(error)}` }];
}
