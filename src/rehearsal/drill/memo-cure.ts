// The memo's cure for a link whose two ends disagree about a request, which is to master clear both of them.
import { endsOf } from '../../hardware/cable.js';
import { diagnose } from '../../recovery/diagnose.js';
import type { TroubleKind } from '../../recovery/finding.js';
import type { SiteState } from '../../site/state.js';

export const CURED_BY_CLEARING_BOTH: TroubleKind[] = ['trapped-node', 'orphan-slot', 'stale-acknowledgement'];

/** The names of the CPUs at both ends of each such link, if one of `cleared` is at either. */
export function endsToClear(state: SiteState, cleared: readonly string[]): string[] {
  const ailing = diagnose(state).filter(({ kind }) => CURED_BY_CLEARING_BOTH.includes(kind));
  const ends = state.cables
    .filter(({ name }) => ailing.some(({ link }) => link === name))
    .map((cable) => endsOf(state, cable).map(([{ name }]) => name))
    .filter((pair) => pair.some((cpu) => cleared.includes(cpu)));
  return [...new Set(ends.flat())];
}
