// One link, for someone who has not read the memo: what each end drives, what the other senses, and what both are doing.
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { endsOf } from '../../hardware/cable.js';
import { bitOfLine, FIRST_LINE, LAST_LINE } from '../../hardware/malfunctions.js';
import { LINE_12 } from '../../hardware/port.js';
import { LINK_PDT, OPERATION } from '../../link/tables.js';
import { soundNodesIn } from '../../max/nodes.js';
import { reportLink } from '../../site/report.js';
import type { Seat } from '../seat/seat.js';
import type { Sight } from '../secrecy/sight.js';
import { operationInWords } from './site.js';
import { controllerTable } from './tables.js';

/** The select lines in one direction. */
export interface Direction {
  /** CPU.CONTROLLER */
  from: string;
  to: string;
  driven: number;
  sensed: number;
  /** Why the two differ, if they do and this seat may be told. */
  remark?: string;
}

export interface LinkView {
  cable: ReturnType<Sight['cable']>;
  ends: { cpu: string; controller: string }[];
  directions: Direction[];
  /** What each end is doing, as a table. */
  doing: string[];
  /** Both PDTs, word by word. */
  tables: string[];
}

export const SELECT_LINES = Array.from({ length: LAST_LINE - FIRST_LINE + 1 }, (_, at) => FIRST_LINE + at);

const SIGNALS: Record<number, string> = {
  [OPERATION.none]: 'nothing',
  [OPERATION.sendIo]: 'asks to send I/O',
  [OPERATION.receiveIo]: 'grants I/O',
  [OPERATION.sendAck]: 'asks to send an ack',
  [OPERATION.receiveAck]: 'grants an ack',
  [OPERATION.sendCore]: 'asks for a core transfer',
  [OPERATION.receiveCore]: 'grants a core transfer',
  [LINE_12]: 'ready for the eight words',
};

const PASSES = ['idle', 'awaits the far end', 'transfers'];

/** It is as wide as the longest, which keeps the table's columns still while the link works. */
function passInWords(pass: number): string {
  return `${pass}: ${PASSES[pass - 1].padEnd(Math.max(...PASSES.map(({ length }) => length)))}`;
}

/** What the four select lines say to a handler. */
export function signalInWords(lines: number): string {
  return SIGNALS[lines] ?? 'no signal of the handshake';
}

export function isRaised(lines: number, line: number): boolean {
  return (lines & bitOfLine(line)) !== 0;
}

function whyDifferent(driven: number, sensed: number, plugged: boolean): string | undefined {
  if (driven === sensed) return undefined;
  if (!plugged) return 'The cable is out, so the far end senses what it last did.';
  return SELECT_LINES.filter((line) => isRaised(driven ^ sensed, line))
    .map((line) => `Line ${line} is stuck ${isRaised(sensed, line) ? 'on' : 'off'}.`)
    .join(' ');
}

export function linkView({ session, sight }: Seat, name: string): LinkView | undefined {
  const state = session.site.quickState;
  const cable = state.cables.find((each) => each.name === name);
  if (!cable) return undefined;
  const ends = endsOf(state, cable).map(([cpu, { name: controller, unit }]) => {
    const nodesAt = (word: number): string =>
      plural(soundNodesIn(cpu, cpu.tables.linkPdts[unit] + word).length, 'node');
    return {
      ...reportLink(state, cpu, unit),
      cpu: cpu.name,
      controller,
      label: `${cpu.name}.${controller}`,
      queued: nodesAt(LINK_PDT.queue),
      away: nodesAt(LINK_PDT.away),
      table: controllerTable(cpu, unit),
    };
  });
  const row = (heading: string, cell: (end: (typeof ends)[number]) => string): string[] => [
    heading,
    ...ends.map(cell),
  ];
  return {
    cable: sight.cable(cable.plugged),
    ends: ends.map(({ cpu, controller }) => ({ cpu, controller })),
    directions: ends.map(({ label, lines: driven }, end) => {
      const { label: to, sensed } = ends[1 - end];
      const remark = sight.seesCauses ? whyDifferent(driven, sensed, cable.plugged) : undefined;
      return { from: label, to, driven, sensed, remark };
    }),
    doing: columns(
      [
        row('', ({ label, master }) => [label, sight.role(master)].filter(Boolean).join(', ')),
        row('Operation', ({ word3 }) => operationInWords(word3)),
        row('Pass', ({ pass }) => passInWords(pass)),
        row('Queued to send', ({ queued }) => queued),
        row('Away, awaiting an ack', ({ away }) => away),
        row('Free slots', ({ slots }) =>
          slots.total > 0 ? `${slots.free} of ${slots.total}` : 'it has none',
        ),
      ],
      3,
    ),
    tables: ends.flatMap(({ table }) => [...table, '']),
  };
}
