// Anything that takes time is a generator that yields now and then, so that whoever drives it can keep a screen or a
// signal handler alive. Where it yields has no effect on the result.

export type Job<Result = void> = Generator<void, Result>;

export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const { done, value } = job.next();
    if (done) return value;
  }
}
