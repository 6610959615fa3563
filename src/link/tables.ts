// The link's tables and numbers. Offsets count from 0, so the memo's word 3 is offset 2.
import { CAN_INITIAL, toCan, WORD_MASK } from '../hardware/words.js';
import { SERVICE, serviceOf } from '../max/services.js';
import { PDT, UFT } from '../max/tables.js';

/** The memo defines words 3, 8, 9, 11 and 15. The use of the others is ours. */
export const LINK_PDT = {
  ...PDT,
  status: 2,
  /** How many slots the far end has, which is how many I/O requests may be away. */
  credit: 6,
  wordCount: 7,
  parameters: 8,
  /** A bit for each slot that LKT has not yet seen. */
  arrivals: 9,
  workArea: 10,
  pool: 11,
  /** A bit for each buffer that is in use. */
  poolInUse: 12,
  dmpChannels: 13,
  flags: 14,
} as const;
export const LINK_PDT_WORDS = 15;

/** PDT word 15: bits 15 and 14. */
export const MASTER = 1;
export const PASS_THREE = 2;

/** PDT word 3, and select lines 13-15. A grant is its request with bit 15 complemented. */
export const OPERATION = {
  none: 0,
  receiveIo: 2,
  sendIo: 3,
  receiveAck: 4,
  sendAck: 5,
  receiveCore: 6,
  sendCore: 7,
} as const;

export function isRequest(code: number): boolean {
  return code === OPERATION.sendIo || code === OPERATION.sendAck || code === OPERATION.sendCore;
}

export function complement(code: number): number {
  return code ^ 1;
}

/** A slot of the work area begins with its UFT, so the slot's offset is the UFT's. */
export const SLOT = { ...UFT, rex: 6, count: 7, node: 8, inUse: 9, buffer: 10, check: 11 } as const;
/** Eight slots of this size keep every offset below ACK_LIMIT. */
export const SLOT_WORDS = 12;
export const MAX_SLOTS = 8;
export const DEFAULT_SLOTS = 4;

/** The eight words in the order they are sent, as offsets from PDT word 9. */
export const HEADER = [
  SLOT.rex,
  SLOT.count,
  SLOT.node,
  UFT.status,
  UFT.file,
  UFT.options,
  UFT.position,
  UFT.length,
] as const;
export const HEADER_WORDS = HEADER.length;

export const BUFFER_WORDS = 128;
export const RECORD_LIMIT = 2 * BUFFER_WORDS;
/** A buffer address below this is an acknowledgement. */
export const ACK_LIMIT = 100;
/** Bit 15 of a DEVICE card's option word. */
export const DISK_OPTION = 1;

export const CORE_DEVICES = ['COR', 'COS', 'COT', 'COU'];
const CORE_DEVICE_WORDS = CORE_DEVICES.map(toCan);

export function isCoreDevice(name: number): boolean {
  return CORE_DEVICE_WORDS.includes(name);
}

/** The name that a device is sent as: its first letter is moved one forward, so that LP becomes MP. */
export function shiftName(name: number): number {
  return (name + CAN_INITIAL) & WORD_MASK;
}

/** Whether the originator of this operation sends the block, receives it, or neither. */
export function blockDirection(request: number, rex: number): 'out' | 'in' | 'off' {
  const service = serviceOf(rex);
  if (service === SERVICE.write) return request === OPERATION.sendAck ? 'off' : 'out';
  if (service !== SERVICE.read || request === OPERATION.sendIo) return 'off';
  return request === OPERATION.sendAck ? 'out' : 'in';
}
