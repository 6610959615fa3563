// The monitor's figures, as plain data and as text.
import { columns } from '../../base/layout.js';
import { duration, SECOND, seconds } from '../../base/time.js';
import { reportLink, reportTask } from '../../site/report.js';
import type { Site } from '../../site/site.js';
import type { Counts } from '../monitor/link-counts.js';
import type { Mark } from '../monitor/marks.js';
import type { Session } from '../session/session.js';
import { deviceRows, linkNames } from './panel.js';

/** Rates are means over this many seconds, which is long enough to take in several of a slow program's requests. */
const WINDOW = 10;
/** The latest few faults and clears are enough to explain the figures above them. */
const MARKS_LISTED = 5;

export const MARK_SIGNS: Record<Mark['kind'], string> = { fault: '!', clear: 'C' };

export interface Use {
  label: string;
  used: number;
  total: number;
}

export function linkRates(
  { site, counts }: Session,
  link: string,
): { transactions: string; bytes: string; trip: string } {
  const recent = counts.recent(link, WINDOW);
  const sum = (field: keyof Counts): number => recent.reduce((total, each) => total + each[field], 0);
  const elapsed = Math.max(1, (site.nowNs - Math.max(counts.sinceNs, recent[0].second * SECOND)) / SECOND);
  const rate = (count: number): string =>
    (count / elapsed).toFixed(count > 0 && count < 100 * elapsed ? 1 : 0);
  return {
    transactions: rate(sum('transactions')),
    bytes: rate(sum('bytes')),
    trip: sum('trips') > 0 ? duration(sum('tripNs') / sum('trips')) : 'none',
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

export function markLine({ t, kind, text }: Mark): string {
  return `${MARK_SIGNS[kind]} ${seconds(t)} ${text}`;
}

/** The monitor's figures as text. Slots are left out, since `show links` has them in its table of ends. */
export function monitorTable(session: Session, mostMarks = MARKS_LISTED): string[] {
  const { site, marks } = session;
  const rates = linkNames(site).map(({ name }) => {
    const { transactions, bytes, trip } = linkRates(session, name);
    return [name, transactions, bytes, trip];
  });
  const nodes = nodeUse(site).map(({ label, used, total }) => `${label} ${used} of ${total}`);
  const queues = deviceRows(session).flatMap(({ cpuName, name, queue }) =>
    queue > 0 ? `${cpuName}.${name} ${queue}` : [],
  );
  return [
    ...(rates.length > 0
      ? columns([[`LAST ${WINDOW} S`, 'TRANSACTIONS/S', 'BYTES/S', 'ROUND TRIP'], ...rates])
      : []),
    `Nodes in use: ${nodes.join(', ')}.`,
    `Device queues: ${queues.join(', ') || 'all empty'}.`,
    ...marks.list.slice(-mostMarks).map(markLine),
  ];
}
