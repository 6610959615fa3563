// What `hint` says.
import type { Job } from '../../base/job.js';
import { adviceLines, troubleLines } from '../../operator/views/trouble.js';
import type { Attempt } from './attempt.js';

/** The drill's hints in turn, and after the last of them, the diagnosis and the plan. */
export function* takeHint(attempt: Attempt): Job<string[]> {
  const { hints } = attempt.setting;
  attempt.help.count('hint');
  const next = hints[attempt.help.hintsThisAttempt++];
  if (next !== undefined) return [`Hint ${attempt.help.hintsThisAttempt} of ${hints.length}: ${next.trim()}`];
  return [...troubleLines(attempt.troubles()), ...adviceLines(yield* attempt.plan())];
}
