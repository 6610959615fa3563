// Tables about the whole site, for `show`, and the words for a link's operation and its cable.
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { seconds } from '../../base/time.js';
import { OPERATION } from '../../link/tables.js';
import { reportLink } from '../../site/report.js';
import { openRequests } from '../../site/requests.js';
import type { Site } from '../../site/site.js';
import type { SiteState } from '../../site/state.js';
import type { Sight } from '../secrecy/sight.js';
import type { Session } from '../session/session.js';
import { deviceRows } from './panel.js';

/** What each value of PDT word 3 says that a handler is doing. */
export const OPERATION_WORDS: Record<number, string> = {
  [OPERATION.none]: 'idle',
  [OPERATION.receiveIo]: 'take I/O',
  [OPERATION.sendIo]: 'send I/O',
  [OPERATION.receiveAck]: 'take ack',
  [OPERATION.sendAck]: 'send ack',
  [OPERATION.receiveCore]: 'take core',
  [OPERATION.sendCore]: 'send core',
};

/** What is said of a link's cable, if anything. */
export const CABLE_WORDS = { plugged: '', pulled: 'UNPLUGGED', silent: 'no signal' };

export function operationInWords(word3: number): string {
  return OPERATION_WORDS[word3] ?? 'invalid';
}

export function cpusTable({ cpus, clock }: SiteState): string[] {
  const rows = cpus.map((cpu) => [
    cpu.name,
    cpu.max ? 'MAX' : 'non-MAX',
    cpu.state,
    plural(openRequests(cpu), 'open request'),
  ]);
  return [`The time is ${seconds(clock.nowNs)} s.`, ...columns(rows)];
}

export function devicesTable(session: Session): string[] {
  const rows = deviceRows(session).map(({ cpuName, name, kind, state, queue, errors, medium }) => [
    cpuName,
    name,
    kind.toLowerCase(),
    state,
    String(queue),
    String(errors),
    medium,
  ]);
  return columns([['CPU', 'DEVICE', 'KIND', 'STATE', 'QUEUE', 'ERRORS', 'MEDIUM'], ...rows]);
}

/** LINES are the select lines that an end drives, and SENSED is what the far end makes of them. */
export function linksTable(state: SiteState, sight: Sight): string[] {
  const rows = state.cpus.flatMap((cpu) =>
    cpu.ports.map(({ name, unit, farCpu, farPort }) => {
      const { link, plugged, master, lines, word3, pass, slots } = reportLink(state, cpu, unit);
      const role = sight.role(master);
      const operation = `${word3} ${operationInWords(word3)}`;
      return [
        link,
        `${cpu.name}.${name}`,
        ...(role ? [role] : []),
        `${lines}`,
        `${reportLink(state, state.cpus[farCpu], farPort).sensed}`,
        operation,
        `${pass}`,
        `${slots.free} of ${slots.total}`,
        CABLE_WORDS[sight.cable(plugged)],
      ];
    }),
  );
  return columns([
    ['LINK', 'END', ...(sight.seesCauses ? ['ROLE'] : []), 'LINES', 'SENSED', 'WORD 3', 'PASS', 'FREE SLOTS'],
    ...rows.sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)),
  ]);
}

export function historyTable({ history, quickState: state }: Site): string[] {
  if (!history) return ['This site keeps no history.'];
  const { moments, clock } = history.oldest;
  const ahead = history.next
    ? [`The future that step and go would replay holds ${plural(history.ahead(state), 'moment')}.`]
    : [];
  return [
    `History reaches back ${plural(state.moments - moments, 'moment')}, to ${seconds(clock.nowNs)} s.`,
    ...ahead,
  ];
}
