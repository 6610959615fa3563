// The records that a drill's output device missed, and how long the site was out of service.
import type { Job } from '../../base/job.js';
import type { SiteSpec } from '../../link/spec.js';
import { runUntil } from '../../site/running.js';
import type { Attempt } from './attempt.js';
import { beginUndisturbed } from './own-site.js';
import type { Setting } from './setting.js';

/** How well the work was kept going, in a drill that has an output device. */
export interface Shift {
  recordsMissed: number;
  outOfServiceNs: number;
}

/** How many records the drill's own work has put on its output device. */
export function recordsWritten({ outputDevice, session, deliveries }: Attempt): number {
  if (!outputDevice) return 0;
  const { medium } = session.site.quickState.cpus[outputDevice.cpu].devices[outputDevice.unit];
  return medium.position - deliveries.countByHand(outputDevice);
}

/** How many records for that device the verdict on the work counts as missed, if it counts any. */
function recordsJudgedMissed({ outputDevice, session, work }: Attempt): number | undefined {
  if (!outputDevice || !work) return undefined;
  const cpu = session.site.quickState.cpus[outputDevice.cpu];
  const counts = work.missed.filter(
    ({ place }) => place === `${cpu.name}.${cpu.devices[outputDevice.unit].name}`,
  );
  return counts.length > 0 ? counts.reduce((sum, { missed }) => sum + missed, 0) : undefined;
}

/** How many records the work would have written by each of these times, had nothing gone wrong. */
function* recordsUndisturbed(setting: Setting, spec: SiteSpec, timesNs: number[]): Job<Map<number, number>> {
  const records = new Map<number, number>();
  if (timesNs.length === 0) return records;
  const director = yield* beginUndisturbed(setting, spec);
  const { attempt } = director;
  director.end();
  for (const untilNs of timesNs.toSorted((a, b) => a - b)) {
    yield* runUntil(attempt.session.site, untilNs);
    records.set(untilNs, recordsWritten(attempt));
  }
  return records;
}

/** The shift of each of these attempts at one setting. Those with no verdict share one run of the undisturbed site. */
export function* shiftsOf(attempts: Attempt[], spec: SiteSpec): Job<(Shift | undefined)[]> {
  const counted = attempts.filter(({ abandoned, outputDevice }) => !abandoned && outputDevice);
  const unjudged = counted.filter((attempt) => recordsJudgedMissed(attempt) === undefined);
  const endsNs = unjudged.map(({ session }) => session.site.nowNs);
  const undisturbed = yield* recordsUndisturbed(attempts[0].setting, spec, endsNs);
  return attempts.map((attempt) => {
    if (!counted.includes(attempt)) return undefined;
    const { nowNs } = attempt.session.site;
    return {
      recordsMissed:
        recordsJudgedMissed(attempt) ?? Math.max(0, (undisturbed.get(nowNs) ?? 0) - recordsWritten(attempt)),
      outOfServiceNs: attempt.downtime.totalNs(nowNs),
    };
  });
}
