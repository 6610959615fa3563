// What the map says of each CPU and each cable, before it is given a place.
import type { Role } from '../../../formats/theme.js';
import { endsOf } from '../../../hardware/cable.js';
import { isRequest } from '../../../link/tables.js';
import { soundNodesIn } from '../../../max/nodes.js';
import { PDT } from '../../../max/tables.js';
import { reportDevice, reportLink } from '../../../site/report.js';
import type { SiteCpu, SiteState } from '../../../site/state.js';
import type { LinkCounts } from '../../monitor/link-counts.js';
import type { SeenTrouble, Sight } from '../../secrecy/sight.js';
import { badgeOf } from '../trouble.js';

export interface Ink {
  text: string;
  role: Role;
}

export interface CpuFacts {
  name: Ink;
  lamp: Ink;
  /** The nodes that it holds, then its alarms, then its devices. */
  details: Ink[];
}

export interface CableFacts {
  name: string;
  ends: number[];
  /** By end. */
  masters: boolean[];
  sending: boolean[];
  line: Ink;
  label: string;
}

/** What has been happening lately, which the state alone does not tell. */
export interface Activity {
  counts: LinkCounts;
  hasSent?(cpu: string, link: string): boolean;
}

function nodesHeldIn(state: SiteState, holder: SiteCpu, troubles: readonly SeenTrouble[]): Ink[] {
  return holder.ports.flatMap(({ farCpu, farPort }) => {
    const owner = state.cpus[farCpu];
    const away = soundNodesIn(owner, owner.tables.linkPdts[farPort] + PDT.away);
    const trapped = away.filter((node) =>
      troubles.some((each) => each.kind === 'trapped-node' && each.cpu === owner.name && each.node === node),
    ).length;
    return [
      ...(trapped > 0 ? [{ text: ` ${'x'.repeat(trapped)} ${owner.name}'s `, role: 'alarm' as const }] : []),
      ...(away.length > trapped
        ? [{ text: `${'■'.repeat(away.length - trapped)} ${owner.name}'s`, role: 'warn' as const }]
        : []),
    ];
  });
}

export function cpuFacts(state: SiteState, troubles: readonly SeenTrouble[]): CpuFacts[] {
  return state.cpus.map((cpu) => {
    const own = troubles.filter((each) => each.cpu === cpu.name && each.kind !== 'link-hung');
    const devices = cpu.devices.map(({ name }, unit): Ink => {
      const { state: doing } = reportDevice(cpu, unit);
      const mark = { ready: '', busy: '●', waiting: '●', offline: '!' }[doing];
      return { text: name + mark, role: doing === 'ready' ? 'dim' : doing === 'offline' ? 'error' : 'lamp' };
    });
    return {
      name: { text: cpu.name, role: own.length > 0 ? 'error' : 'title' },
      lamp: cpu.state === 'running' ? { text: '●', role: 'lamp' } : { text: '○', role: 'unlit' },
      details: [
        ...nodesHeldIn(state, cpu, troubles),
        ...[...new Set(own.map(badgeOf))].map((text): Ink => ({ text, role: 'error' })),
        ...devices,
      ],
    };
  });
}

export function cableFacts(
  state: SiteState,
  troubles: readonly SeenTrouble[],
  activity: Activity,
  sight: Sight,
): CableFacts[] {
  return state.cables.map((cable) => {
    const { name, plugged } = cable;
    const ends = endsOf(state, cable).map(([cpu, { unit }]) => ({ cpu, ...reportLink(state, cpu, unit) }));
    const has = (kind: string): boolean => troubles.some((each) => each.kind === kind && each.link === name);
    const rate = activity.counts.recent(name, 2)[0].transactions;
    const sending = ends.map(
      ({ cpu, word3 }) => isRequest(word3) || (activity.hasSent?.(cpu.name, name) ?? false),
    );
    const [label, text, role]: [string, string, Role] =
      sight.cable(plugged) === 'pulled'
        ? ['PULLED', '╌', 'error']
        : has('link-hung')
          ? ['HUNG', '━', 'error']
          : has('trapped-node')
            ? ['TRAP', '━', 'error']
            : [rate > 0 ? `${rate}/s` : '', '─', rate > 0 || sending.includes(true) ? 'lamp' : 'dim'];
    return {
      name,
      ends: ends.map(({ cpu }) => cpu.index),
      masters: ends.map(({ master }) => sight.master(master)),
      sending,
      line: { text, role },
      label,
    };
  });
}
