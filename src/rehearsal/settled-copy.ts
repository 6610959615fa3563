// Looking ahead to how a site will end up.
import { finish, type Job } from '../base/job.js';
import { settle } from '../recovery/awaiting.js';
import type { Site } from '../site/site.js';

/** What a site would come to if it were left to settle. The site itself is not touched. */
export function* makeSettledCopy(site: Site): Job<Site> {
  const copy = site.copy();
  yield* settle(copy);
  return copy;
}

/** Does `makeSettledCopy` all at once, for where no screen is waiting. */
export function settledCopy(site: Site): Site {
  return finish(makeSettledCopy(site));
}
