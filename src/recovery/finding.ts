export const FINDING_KINDS = {
  'trapped-node': "a task's node is away and nothing can return it",
  'orphan-slot': 'a slot is held for an originator that has since been cleared',
  'stale-acknowledgement': 'an acknowledgement arrived for a request from before a clear',
  'link-hung': 'a handshake cannot finish',
  'damaged-tables': 'something has overwritten a table, and a request can no longer end',
  starved: 'a request is passed over without end, in favour of a program that is never idle',
  'lkt-down': 'LKT is not running on a running MAX CPU that has a link',
  'device-offline': 'a request waits for an offline device',
  'cpu-halted': 'a CPU is halted',
  'cpu-fault': 'a CPU has stopped on a fault',
} as const;

export type FindingKind = keyof typeof FINDING_KINDS;

export interface Cause {
  /** What it began with, in words that every trouble from the same beginning shares. */
  root: string;
  cause: string;
  /** The one command that undoes it, if it is only a wait. */
  undo?: string;
  /** CPUs that no cure can avoid clearing, and CPUs that one may have to. */
  mustClear?: number[];
  mayClear?: number[];
}

/** A finding or an outage. */
export interface Trouble extends Cause {
  kind: string;
  cpu: string;
  /** What an operator could see for themselves. A drill shows only this. */
  symptom: string;
  link?: string;
  node?: number;
  task?: string;
}

export interface Finding extends Trouble {
  kind: FindingKind;
}

/** The same for as long as it is the same trouble, though the number of requests behind it may change. */
export function identityOf({ kind, cpu, link, node, task, symptom }: Trouble): string {
  return [kind, cpu, link, node, task ?? symptom.replace(/holding .*/, '')].join();
}

export function lktAborted(cpu: string): string {
  return `${cpu}'s LKT was aborted`;
}

export function wasCleared(cpu: string): string {
  return `${cpu} was cleared`;
}
