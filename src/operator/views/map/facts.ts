// What the map says of each CPU and each cable, before it is given a place.
import { endsOf } from '../../../hardware/cable.js';
import { isRequest } from '../../../link/tables.js';
import { nodesHeld } from '../../../recovery/costs.js';
import type { TroubleKind } from '../../../recovery/finding.js';
import { reportLink } from '../../../site/report.js';
import type { Site } from '../../../site/site.js';
import type { Seat } from '../../seat/seat.js';
import type { SeenTrouble } from '../../secrecy/sight.js';
import { type Ailment, ailmentsOf, type Ink } from '../ailments.js';
import { linkRate } from '../panel.js';

export interface CpuFacts {
  name: string;
  ailment: Ailment | undefined;
  /** Said where it has no ailment: whose requests it is performing. */
  holding: string;
  devices: string;
}

export interface CableFacts {
  name: string;
  ends: number[];
  /** Whether each end is sending. */
  sending: boolean[];
  /** A trapped node's route crosses it, its handshake is hung, or it is out. */
  trouble: 'trap' | 'hung' | 'pulled' | undefined;
  label: Ink;
}

/** Whether an end has sent a moment ago, which the state alone does not tell. */
export type HasSent = (cpu: string, link: string) => boolean;

export function cpuFacts(site: Site, troubles: readonly SeenTrouble[]): CpuFacts[] {
  const ailments = ailmentsOf(site, troubles);
  return site.quickState.cpus.map(({ name, index, devices }) => {
    const held = nodesHeld(site, index);
    return {
      name,
      ailment: ailments.get(name),
      holding: held.length > 0 ? `holds ${held.join(', ')}` : '',
      devices: devices.map((device) => device.name).join(' '),
    };
  });
}

export function cableFacts(
  { session, sight }: Seat,
  troubles: readonly SeenTrouble[],
  hasSent?: HasSent,
): CableFacts[] {
  const state = session.site.quickState;
  return state.cables.map((cable) => {
    const { name, plugged } = cable;
    const ends = endsOf(state, cable);
    const has = (kind: TroubleKind): boolean =>
      troubles.some((each) => each.kind === kind && each.link === name);
    const isPulled = sight.cable(plugged) === 'pulled';
    const trouble = isPulled
      ? 'pulled'
      : has('link-hung')
        ? 'hung'
        : has('trapped-node')
          ? 'trap'
          : undefined;
    const isCause = troubles.some(({ root }) => root?.link === name);
    const rate = linkRate(session, name);
    const word = isCause ? '[CAUSE]' : isPulled ? 'UNPLUGGED' : trouble === 'hung' ? 'HUNG' : '';
    return {
      name,
      ends: ends.map(([{ index }]) => index),
      sending: ends.map(
        ([cpu, { unit }]) =>
          isRequest(reportLink(state, cpu, unit).word3) || (hasSent?.(cpu.name, name) ?? false),
      ),
      trouble,
      label: word
        ? { text: word, role: isCause ? 'alarm' : 'error' }
        : { text: rate > 0 ? `${rate}/s` : '', role: 'text' },
    };
  });
}
