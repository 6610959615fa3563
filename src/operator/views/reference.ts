// The glossary, and the protocol on one page. The numbers come from the tables that run the emulation.
import { hex } from '../../base/hex.js';
import { columns } from '../../base/layout.js';
import { duration } from '../../base/time.js';
import { describeStatus, STATUS } from '../../hardware/devices/status.js';
import { TIMING } from '../../hardware/timing.js';
import {
  ACK_LIMIT,
  BUFFER_WORDS,
  CORE_DEVICES,
  HEADER_WORDS,
  OPERATION,
  RECORD_LIMIT,
} from '../../link/tables.js';
import { SERVICE_NAMES } from '../../max/services.js';
import { FINDING_KINDS, OUTAGE_KINDS } from '../../recovery/finding.js';
import { explainWord, STEP_WORDS } from '../traffic/decode.js';
import { OPERATION_WORDS } from './site.js';

export const GLOSSARY: Record<string, string> = {
  Acknowledgement:
    "The transaction that takes a remote request's result, and its node, back to the originator.",
  Array: 'A named place in core that another CPU may read or write.',
  Backlog: "The operator's requests that wait for a node or for buffer space.",
  'CAN code': 'Three characters packed into one word. Names of files, devices and arrays are kept so.',
  'Core-to-core': `A transfer straight between two CPUs' memories, through the devices ${CORE_DEVICES.join(', ')}.`,
  Credit: 'How many I/O requests one end of a link may have away: as many as the far end has slots.',
  DMP: 'Direct Memory Processor: moves a block with no help from the CPU.',
  Fault:
    'Nonsense in its tables, which stops a CPU until it is cleared. In a drill or a sweep: whatever is made to go wrong.',
  Finding: 'Something that diagnosis has found wrong. A site with none is healthy.',
  Handler: 'The software at each end of a link that carries out the handshake.',
  Guest: 'Someone who has joined a site that another console shares.',
  Host: 'The person whose console shares a site with guests, often an instructor.',
  L$BUSY: 'The word by which the handler tells LKT that there is work.',
  LINK: 'The subroutine that takes the place of REX on a CPU without MAX.',
  LKT: "The task that performs other CPUs' I/O requests as if they were its own.",
  'Master, slave': 'When both ends of a link ask at once, the master waits and the slave gives way.',
  'Master clear': 'Halts a CPU and rebuilds its tables. Whatever it had in progress is lost.',
  MAX: "MODCOMP's operating system.",
  Medium: 'The paper, cards, reel or pack in a device.',
  Moment: 'A clock action that logs something. step and back count these.',
  Node: 'The words that stand for one I/O request. A task has only so many.',
  OP: "The task that owns the operator's requests.",
  Operation: 'What PDT word 3 says that a handler is doing.',
  Order: 'What a device is told to do for one request.',
  Outage: 'Work that the site was doing and no longer does. A site with no finding and no outage is working.',
  Pass: 'One entry into the handler. Pass 1 is idle, pass 2 awaits the far end, and pass 3 transfers.',
  PDT: "Physical Device Table: a controller's state and its queue.",
  Plan: 'The commands that make the whole site work again at the least cost, proved on a copy of it.',
  'Quick return': 'A REX that returns at once, leaving its UFT busy.',
  REX: 'Request for executive service: a system call.',
  Seat: 'One place from which commands are given: a console, a script or a program.',
  'Select lines': 'Four wires from each end of a link, numbered 12 to 15. A change interrupts the far end.',
  Session: 'A site, with what all its seats share: the clock, the attached files and the logs.',
  Site: 'The CPUs of one sysgen, with their links and devices.',
  Slot: "The place in the receiver's work area that holds one remote request.",
  Sysgen: 'The deck of cards that describes a site.',
  Transaction: 'One handshake, with its eight words and its block.',
  Trapped: 'Said of a node that is away in another CPU, with nothing left to send it home.',
  Trouble: 'A finding or an outage.',
  UFT: "User File Table: six words that hold a request's file, position and result.",
};

export function glossaryPage(): string[] {
  return Object.entries(GLOSSARY).flatMap(([term, meaning]) => [term, `  ${meaning}`]);
}

function section(heading: string, rows: string[][]): string[] {
  return [heading, ...columns(rows.map((row) => ['', ...row])), ''];
}

export function findingsPage(): string[] {
  return [
    ...section('Findings', Object.entries(FINDING_KINDS)),
    ...section('Outages', Object.entries(OUTAGE_KINDS)),
  ];
}

export function protocolPage(): string[] {
  const { sendIo, sendAck, sendCore, receiveIo, receiveAck, receiveCore } = OPERATION;
  const steps = [
    ['originator', `${sendIo} ${sendAck} ${sendCore}`, 'requests I/O, an acknowledgement or core'],
    [
      'receiver',
      `${receiveIo} ${receiveAck} ${receiveCore}`,
      `${STEP_WORDS.grant}: the same, bit 15 complemented`,
    ],
    ['originator', '8', STEP_WORDS.send],
    ['receiver', '8', STEP_WORDS.receive],
    ['originator', '8', `sends the ${HEADER_WORDS} words`],
    ['receiver', '0', STEP_WORDS.ready],
    ['either', '', 'sends the block by DMP, if there is one'],
    ['both', '0', 'terminate'],
  ];
  return [
    ...section('The handshake of VLA Computer Memorandum 118', [
      ['', 'WHO', 'LINES', 'DOES'],
      ...steps.map((step, at) => [`${at + 1}`, ...step]),
    ]),
    `  LKT performs an I/O request, then acknowledges it by a write to an address below ${ACK_LIMIT}. A record is at most ${RECORD_LIMIT} bytes, for a buffer is ${BUFFER_WORDS} words. Core-to-core has no such limit, and no acknowledgement.`,
    '',
    ...section('PDT word 3', Object.entries(OPERATION_WORDS)),
    ...section('The eight words', [
      [Array.from({ length: HEADER_WORDS }, (_, at) => explainWord(sendIo, at + 1, 0)[0]).join(', ')],
    ]),
    ...section('Services (assumed)', [
      [SERVICE_NAMES.map((name, service) => `${service} ${name}`).join(', ')],
    ]),
    ...section(
      'Status bits (assumed)',
      Object.values(STATUS).map((bit) => [hex(bit), describeStatus(bit)]),
    ),
    ...section('Timing (assumed)', [
      [
        `${duration(TIMING.passNs)} a pass, ${duration(TIMING.registerWordNs)} a register word, ${duration(TIMING.dmpWordNs)} a DMP word`,
      ],
    ]),
    ...findingsPage(),
  ];
}
