// What a guest's command may do to the clock that everyone shares.
import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import type { Guest } from './guest.js';
import type { Pacer } from './pacer.js';
import type { Session } from './session.js';
import type { Traits } from './table-entry.js';

function checkMayWait(pacer: Pacer, guest: Guest): void {
  if (pacer.holders.size > 0)
    throw new InputError("the clock waits for the host to close the drill's briefing");
  if (pacer.isPausedByHost) throw new InputError('the host has paused the clock, so a guest cannot wait');
  if (pacer.paused && guest.cpu)
    throw new InputError(`the clock is paused, and you may act only on ${guest.cpu}`);
}

/** The same job, except that it fails once it has used up the guest's time, or would wait through a pause. */
export function* withinGuestsTime({ site, pacer }: Session, guest: Guest, { waits }: Traits, job: Job): Job {
  try {
    for (;;) {
      if (waits) checkMayWait(pacer, guest);
      const { passedNs } = guest;
      const fromNs = site.nowNs;
      try {
        if (job.next().done) return;
      } finally {
        // The commands inside a block have counted this time already, so it is set and not added.
        guest.passedNs = passedNs + site.nowNs - fromNs;
      }
      if (site.nowNs > fromNs) guest.checkMayPass(site.nowNs, site.nowNs);
      yield;
    }
  } finally {
    job.return();
  }
}
