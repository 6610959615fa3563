import { finish } from '../base/job.js';
import { Seat } from '../operator/seat.js';
import { Session } from '../operator/session.js';
import type { TableEntry } from '../operator/table-entry.js';
import { settle } from '../recovery/awaiting.js';
import { resume, takeCheckpoint } from '../site/checkpoint.js';
import { Site } from '../site/site.js';
import type { SiteState } from '../site/state.js';

/** A silent seat for trying something out: it keeps no history, and no medium of its is tied to a file. */
export function trialSeat(state: SiteState, commands: readonly TableEntry[]): Seat {
  const session = new Session(new Site(state, { remembers: false }), commands);
  session.media.inMemory = true;
  return new Seat(session);
}

/** What a site would come to if it were left to settle. The site itself is not touched. */
export function settledCopy(site: Site): Site {
  const copy = new Site(resume(takeCheckpoint(site.state)), { remembers: false });
  finish(settle(copy));
  return copy;
}
