// The memo's cure for a link whose two ends disagree about a request, which is to master clear both of them.
import { endsOf } from '../../hardware/cable.js';
import type { Port } from '../../hardware/port.js';
import { operationIn } from '../../link/passes.js';
import { STALE_ACKNOWLEDGEMENT } from '../../link/receiver.js';
import { OPERATION } from '../../link/tables.js';
import { diagnose } from '../../recovery/diagnose.js';
import type { TroubleKind } from '../../recovery/finding.js';
import type { SiteCpu, SiteState } from '../../site/state.js';

export const CURED_BY_CLEARING_BOTH: TroubleKind[] = ['trapped-node', 'orphan-slot', 'stale-acknowledgement'];

/** A garbled word can make an acknowledgement look stale, and nothing that a trainee sees tells the two apart. */
function hasStoppedOnAcknowledgement([cpu, { unit }]: [SiteCpu, Port]): boolean {
  return (
    cpu.fault?.name === STALE_ACKNOWLEDGEMENT &&
    operationIn(cpu, cpu.tables.controllers[unit]) === OPERATION.receiveAck
  );
}

/** The names of the CPUs at both ends of each such link, if one of `cleared` is at either. */
export function endsToClear(state: SiteState, cleared: readonly string[]): string[] {
  const ailing = diagnose(state).filter(({ kind }) => CURED_BY_CLEARING_BOTH.includes(kind));
  const ends = state.cables
    .filter(
      (cable) =>
        ailing.some(({ link }) => link === cable.name) ||
        endsOf(state, cable).some(hasStoppedOnAcknowledgement),
    )
    .map((cable) => endsOf(state, cable).map(([{ name }]) => name))
    .filter((pair) => pair.some((cpu) => cleared.includes(cpu)));
  return [...new Set(ends.flat())];
}
