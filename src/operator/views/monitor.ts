// The monitor's figures, as plain data and as text.
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { MS, SECOND, seconds } from '../../base/time.js';
import { reportLink, reportTask } from '../../site/report.js';
import type { Site } from '../../site/site.js';
import type { Counts } from '../monitor/link-counts.js';
import type { Seat } from '../seat/seat.js';
import type { SeenTrouble } from '../secrecy/sight.js';
import type { Session } from '../session/session.js';
import { deviceRows, linksWithEnds } from './panel.js';

/** Rates are means over this many seconds, which is long enough to take in several of a slow program's requests. */
export const MEAN_SECONDS = 10;
/** The latest few faults and clears are enough to explain the figures above them. */
const MARKS_LISTED = 5;

export interface Use {
  label: string;
  used: number;
  total: number;
}

export interface Queue {
  label: string;
  /** With the one that the device is working on. */
  requests: number;
  offline: boolean;
}

/** Rounds to three significant figures, but keeps every digit before the point. */
function figure(value: number): string {
  return String(value >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** Transactions and bytes in a second, and the round trip in milliseconds, which is absent if no request has ended. */
export function linkRates(
  { site, counts }: Session,
  link: string,
): { transactions: string; bytes: string; trip?: string } {
  const recent = counts.recent(link, MEAN_SECONDS);
  const sum = (field: keyof Counts): number => recent.reduce((total, each) => total + each[field], 0);
  const elapsed = Math.max(1, (site.nowNs - Math.max(counts.sinceNs, recent[0].second * SECOND)) / SECOND);
  const rate = (count: number): string =>
    (count / elapsed).toFixed(count > 0 && count < 100 * elapsed ? 1 : 0);
  return {
    transactions: rate(sum('transactions')),
    bytes: rate(sum('bytes')),
    trip: sum('trips') > 0 ? figure(sum('tripNs') / sum('trips') / MS) : undefined,
  };
}

/** Each end that has a work area, named by its CPU and controller. */
export function slotUse({ quickState: state }: Site): Use[] {
  return state.cpus
    .flatMap((cpu) =>
      cpu.ports.map(({ name, unit }) => {
        const { total, free } = reportLink(state, cpu, unit).slots;
        return { label: `${cpu.name}.${name}`, used: total - free, total };
      }),
    )
    .filter(({ total }) => total > 0);
}

export function nodeUse({ quickState: state }: Site): Use[] {
  return state.cpus.map((cpu) => {
    const nodes = cpu.tasks.map((task) => reportTask(cpu, task).nodes);
    return {
      label: cpu.name,
      used: nodes.reduce((sum, { total, free }) => sum + total - free, 0),
      total: nodes.reduce((sum, { total }) => sum + total, 0),
    };
  });
}

/** Only the devices that have a request. */
export function deviceQueues(session: Session): Queue[] {
  return deviceRows(session)
    .filter(({ queue }) => queue > 0)
    .map(({ cpuName, name, queue, state }) => ({
      label: `${cpuName}.${name}`,
      requests: queue,
      offline: state === 'offline',
    }));
}

/** The gravest thing that this seat can see to be wrong with a link, in a few words. It is empty for a sound link. */
export function linkTrouble(
  { session, sight }: Seat,
  troubles: readonly SeenTrouble[],
  link: string,
): string {
  const plugged = session.site.quickState.cables.some((cable) => cable.name === link && cable.plugged);
  const kinds = troubles.filter((each) => each.link === link).map(({ kind }) => kind);
  const trapped = kinds.filter((kind) => kind === 'trapped-node').length;
  if (sight.cable(plugged) === 'pulled') return 'unplugged';
  if (kinds.includes('link-hung')) return 'hung';
  if (trapped > 0) return `${plural(trapped, 'node')} trapped`;
  return kinds.length > 0 ? 'in trouble' : '';
}

/** The monitor's figures as text. Slots are left out, since `show links` has them in its table of ends. */
export function monitorTable(session: Session, mostMarks = MARKS_LISTED): string[] {
  const { site, marks } = session;
  const rates = linksWithEnds(site).map(({ name }) => {
    const { transactions, bytes, trip } = linkRates(session, name);
    return [name, transactions, bytes, trip ? `${trip} ms` : 'no request ended'];
  });
  const nodes = nodeUse(site).map(({ label, used, total }) => `${label} ${used} of ${total}`);
  const queues = deviceQueues(session).map(
    ({ label, requests }) => `${label} has ${plural(requests, 'request')}`,
  );
  const stops = marks.list.slice(-mostMarks).map(({ t, text }) => [`  at ${seconds(t)} s`, text]);
  return [
    ...(rates.length > 0
      ? [
          `Means over the last ${MEAN_SECONDS} seconds:`,
          ...columns([['LINK', 'TRANSACTIONS/S', 'BYTES/S', 'ROUND TRIP'], ...rates]),
          '',
        ]
      : []),
    `Nodes in use: ${nodes.join(', ')}.`,
    `Device queues: ${queues.join(', ') || 'all empty'}.`,
    ...(stops.length > 0 ? ['Latest stops and master clears:', ...columns(stops)] : []),
  ];
}
