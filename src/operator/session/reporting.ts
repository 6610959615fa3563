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
