// Playing a drill out of the operator's sight, on a site of its own.
import type { Job } from '../../base/job.js';
import type { SiteSpec } from '../../link/spec.js';
import { COMMANDS } from '../../operator/commands/table.js';
import { trialSeat } from '../../operator/planning/fork.js';
import { newState } from '../../site/state.js';
import { Director } from './director.js';
import type { Setting } from './setting.js';

/** A model operator looks at the site this often, about as an attentive person would. */
export const LOOK_EVERY_SECONDS = 1;
/** One plan should be enough after the last fault. The limit only ends the play on a site that no plan can mend. */
export const MOST_PLANS_AFTER_LAST_FAULT = 5;

export function* beginOnOwnSite(
  setting: Setting,
  spec: SiteSpec,
  options: { graded: boolean },
): Job<Director> {
  const director = new Director(trialSeat(newState(spec), COMMANDS), setting);
  yield* director.begin(options);
  return director;
}

/** The drill's work with nothing going wrong. */
export function beginUndisturbed(setting: Setting, spec: SiteSpec): Job<Director> {
  return beginOnOwnSite({ ...setting, goals: [], faults: [] }, spec, { graded: false });
}
