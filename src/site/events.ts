// Everything a site can report. The trace is these objects, one to a line, so a field is never removed or
// given another meaning.
import type { Acted } from '../hardware/events.js';
import type { LinkEvent } from '../link/events.js';

export interface CopyEvent extends Acted {
  type: 'copy';
  /** Tells one copy from another. */
  copy: number;
  outcome: 'done' | 'failed' | 'cancelled';
  records: number;
  marks: number;
  message: string;
}

/** The whole state has been replaced, so `t` may have gone backwards. */
export interface JumpEvent {
  t: number;
  type: 'jump';
  cause: 'back' | 'restore';
}

export type SiteEvent = LinkEvent | CopyEvent | JumpEvent;

/** When each is logged. */
export const EVENT_TYPES: Record<SiteEvent['type'], string> = {
  select: "this CPU's select lines changed",
  handler: 'its handler took a step that left the lines alone',
  sense: 'the lines that it senses changed, though the far end drives the same',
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
