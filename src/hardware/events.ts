// Everything a site can report. The trace is these objects, one to a line, so a field is never removed or
// given another meaning.

interface Acted {
  /** Virtual nanoseconds. */
  t: number;
  cpu: string;
}

interface OnLink extends Acted {
  link: string;
}

export type HandshakeStep =
  'request' | 'grant' | 'yield' | 'send' | 'receive' | 'ready' | 'terminate' | 'clear';

/** A handler took a step. The type is `select` if that changed its lines. */
export interface HandlerEvent extends OnLink {
  type: 'select' | 'handler';
  lines: number;
  word3: number;
  pass: number;
  step: HandshakeStep;
}

/** One of the eight words has crossed the cable; `index` counts from 1. */
export interface WordEvent extends OnLink {
  type: 'word';
  index: number;
  word: number;
}

export interface HeaderEvent extends OnLink {
  type: 'header';
  words: number[];
}

export interface DmpEvent extends OnLink {
  type: 'dmp';
  count: number;
  /** The block's leading words. */
  head: number[];
}

export interface SlotEvent extends OnLink {
  type: 'slot';
  slot: number;
  node: number;
  change: 'filled' | 'freed';
}

export interface RexEvent extends Acted {
  type: 'rex';
  task: string;
  file: string;
  service: number;
  count: number;
  node: number;
}

export interface CompleteEvent extends Acted {
  type: 'complete';
  task: string;
  file: string;
  service: number;
  status: number;
  length: number;
  position: number;
  node: number;
  uft: number;
  /** For a read: the bytes, in hex. */
  data?: string;
  /** Why it ended with error status, where this CPU knows more than the status says. */
  refusal?: string;
  /** Absent for a program's or LKT's own requests. */
  by?: 'operator' | 'copy';
}

export interface DeviceEvent extends Acted {
  type: 'device';
  device: string;
  change: 'online' | 'offline' | 'typed' | 'attached' | 'detached';
}

export interface PrintEvent extends Acted {
  type: 'print';
  device: string;
  text: string;
}

export interface TaskEvent extends Acted {
  type: 'task';
  task: string;
  change: 'started' | 'ended' | 'aborting' | 'aborted';
  reason?: string;
}

/** An abort or a master clear has thrown away requests that had not ended. */
export interface LostEvent extends Acted {
  type: 'lost';
  task: string;
  requests: number;
}

export interface CpuEvent extends Acted {
  type: 'cpu';
  change: 'cleared' | 'halted' | 'running';
}

export interface FaultEvent extends Acted {
  type: 'fault';
  fault: string;
  message: string;
}

export interface WarningEvent extends Acted {
  type: 'warning';
  message: string;
}

export interface ArrayEvent extends Acted {
  type: 'array';
  array: string;
  address: number;
  change: 'named' | 'removed';
}

export interface CopyEvent extends Acted {
  type: 'copy';
  /** Tells one copy from another. */
  copy: number;
  outcome: 'done' | 'failed' | 'cancelled';
  records: number;
  marks: number;
  message: string;
}

export interface CableEvent {
  t: number;
  type: 'cable';
  link: string;
  change: 'plugged' | 'unplugged';
}

/** The whole state has been replaced, so `t` may have gone backwards. */
export interface JumpEvent {
  t: number;
  type: 'jump';
  cause: 'back' | 'restore';
}

export type SiteEvent =
  | HandlerEvent
  | WordEvent
  | HeaderEvent
  | DmpEvent
  | SlotEvent
  | RexEvent
  | CompleteEvent
  | DeviceEvent
  | PrintEvent
  | TaskEvent
  | LostEvent
  | CpuEvent
  | FaultEvent
  | WarningEvent
  | ArrayEvent
  | CopyEvent
  | CableEvent
  | JumpEvent;

/** When each is logged. */
export const EVENT_TYPES: Record<SiteEvent['type'], string> = {
  select: "this CPU's select lines changed",
  handler: 'its handler took a step that left the lines alone',
  word: 'it has sent one of the eight words',
  header: 'it has sent all eight',
  dmp: 'it has sent a block',
  slot: 'a slot of its work area was filled or freed',
  rex: 'a task issued an I/O request',
  complete: 'a request ended',
  print: 'a line was printed',
  device: 'a device was switched, attached, detached or typed at',
  task: 'a task started, ended or was aborted',
  lost: 'an abort or a master clear threw requests away',
  cpu: 'it was cleared, halted or run',
  fault: 'it stopped on a fault',
  warning: 'an array was overrun, or a bad record copied',
  array: 'an array was named or removed',
  copy: 'a copy ended',
  cable: 'a cable was pulled or plugged',
  jump: 'back or restore replaced the state',
};
