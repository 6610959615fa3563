// The protocol on one page. The numbers come from the tables that run the emulation.
import { hex } from '../../base/hex.js';
import { columns } from '../../base/layout.js';
import { duration } from '../../base/time.js';
import { describeStatus, STATUS } from '../../hardware/devices/status.js';
import { TIMING } from '../../hardware/timing.js';
import { ACK_LIMIT, BUFFER_WORDS, HEADER_WORDS, OPERATION, RECORD_LIMIT } from '../../link/tables.js';
import { SERVICE_NAMES } from '../../max/services.js';
import { FINDING_KINDS, OUTAGE_KINDS } from '../../recovery/finding.js';
import { explainWord, STEP_WORDS } from '../traffic/decode.js';
import { OPERATION_WORDS } from './site.js';

function section(heading: string, rows: string[][]): string[] {
  return [heading, ...columns(rows.map((row) => ['', ...row])), ''];
}

export function findingsPage(): string[] {
  return [
    ...section('Alarms about the machines (findings)', Object.entries(FINDING_KINDS)),
    ...section('Alarms about their work (outages)', Object.entries(OUTAGE_KINDS)),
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
