export const FINDING_KINDS = {
  'trapped-node': "a task's node is away and nothing can return it",
  'orphan-slot': 'a slot is held for an originator that has since been cleared',
  'stale-acknowledgement': 'an acknowledgement arrived for a request from before a clear',
  'link-hung': 'a handshake cannot finish',
  'lkt-down': 'LKT is not running on a running MAX CPU that has a link',
  'device-offline': 'a request waits for an offline device',
  'cpu-halted': 'a CPU is halted',
  'cpu-fault': 'a CPU has stopped on a fault',
} as const;

export type FindingKind = keyof typeof FINDING_KINDS;

export interface Finding {
  kind: FindingKind;
  cpu: string;
  /** What an operator could see for themselves. A drill shows only this. */
  symptom: string;
  cause: string;
  remedy: string;
  link?: string;
  node?: number;
}

export function inWords({ symptom, cause, remedy }: Finding): string {
  return `${symptom}: ${cause}. To recover: ${remedy}.`;
}

/** The same for as long as it is the same trouble, though the number of requests behind it may change. */
export function identityOf({ kind, cpu, link, node, symptom }: Finding): string {
  return [kind, cpu, link, node, symptom.replace(/holding .*/, '')].join();
}
