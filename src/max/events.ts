// What the executive reports.
import type { Acted, HardwareEvent } from '../hardware/events.js';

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

export type MaxEvent = HardwareEvent | RexEvent | CompleteEvent | TaskEvent | LostEvent;
