// Copies of a site to try things on.
import type { Job } from '../../base/job.js';
import { type Plan, planRecovery } from '../../recovery/plan/plan.js';
import type { Fork } from '../../recovery/plan/trial.js';
import { reportSite, type SiteReport } from '../../recovery/report.js';
import { Site } from '../../site/site.js';
import type { SiteState } from '../../site/state.js';
import { runLine } from '../language/interpreter.js';
import { Seat } from '../seat/seat.js';
import { Session } from '../session/session.js';
import type { TableEntry } from '../session/table-entry.js';

/** A silent seat for trying something out: it keeps no history, and no medium of its is tied to a file. */
export function trialSeat(state: SiteState, commands: readonly TableEntry[]): Seat {
  const session = new Session(new Site(state, { remembers: false }), commands);
  session.media.inMemory = true;
  return new Seat(session);
}

/** A plan is proved by the very commands that the operator will be given. */
function forkFor({ commands }: Session): Fork {
  return (state) => {
    const seat = trialSeat(state, commands);
    return {
      site: seat.session.site,
      run: (line) => runLine(seat, line, { folder: '.', scripted: true, depth: 0 }),
    };
  };
}

export function planFor(session: Session, briefProofNs?: number, state = session.site.state): Job<Plan> {
  return planRecovery(state, forkFor(session), briefProofNs);
}

/** The report that --state writes, whose remedies come from the plan. */
export function reportOf(session: Session): SiteReport {
  return reportSite(session.site, forkFor(session));
}
