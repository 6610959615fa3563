// Looking ahead to how a site will end up.
import { finish } from '../base/job.js';
import { settle } from '../recovery/awaiting.js';
import { copyState } from '../site/checkpoint.js';
import { Site } from '../site/site.js';

/** What a site would come to if it were left to settle. The site itself is not touched. */
export function settledCopy(site: Site): Site {
  const copy = new Site(copyState(site.state), { remembers: false });
  finish(settle(copy));
  return copy;
}
