// What can be wrong with a site: findings and outages, which together are its troubles.
import type { Step } from './plan/step.js';
import type { Root } from './roots.js';

export const FINDING_KINDS = {
  'hardware-fault': 'a select line is stuck or a device is failing, which no master clear mends',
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

export const OUTAGE_KINDS = {
  'program-stopped':
    'a program was aborted, crashed or was lost in a master clear, or one with a watchdog has exited',
  'requests-failing': "an active program's last two requests through one UFT both ended with error status",
  'output-stopped':
    'an active program has not ended a write without error in the time that its watchdog allows',
} as const;

export type OutageKind = keyof typeof OUTAGE_KINDS;

export type TroubleKind = FindingKind | OutageKind;

/** Why something is wrong, and what that means for its cure. */
export interface Cause {
  root: Root;
  /** How this trouble follows from its root. */
  cause: string;
  /** The one step that undoes it, if one step can. */
  undo?: Step;
  /** If requests fail because an array is unknown, this is the stopped program that had named it. */
  namer?: { cpu: string; task: string };
  /** The indexes of the CPUs that no cure can avoid clearing. */
  mustClear?: number[];
  /** The indexes of the CPUs that a cure may have to clear. Only the search for one can tell. */
  mayClear?: number[];
}

/** A finding or an outage. */
export interface Trouble extends Cause {
  kind: TroubleKind;
  /** Stays the same for as long as this is the same trouble. It is made of the kind and the place, not the cause. */
  key: string;
  cpu: string;
  /** What an operator could see for themselves. A drill shows only this. */
  symptom: string;
  link?: string;
  node?: number;
  task?: string;
  device?: string;
  /**
   * For a trouble whose place would give its cause away: the CPU at which an operator would notice it, or null while
   * there is nothing to notice.
   */
  showsAt?: string | null;
  /** The silent programs that it explains. They are listed under it, and are no alarms of their own. */
  silences?: Outage[];
}

export interface Finding extends Trouble {
  kind: FindingKind;
}

export interface Outage extends Trouble {
  kind: OutageKind;
  task: string;
}

/**
 * Gives a trouble its key, which is made of its kind and its place. `details` are whatever else tells it from
 * another trouble of that kind in that place, such as the number of a slot.
 */
export function withKey<T extends Omit<Trouble, 'key'>>(
  trouble: T,
  ...details: (string | number)[]
): T & { key: string } {
  const { kind, cpu, link, node, task } = trouble;
  return Object.assign(trouble, { key: [kind, cpu, link, node, task, ...details].join() });
}

/** One key for a list of troubles, which stays the same for as long as the same troubles last. */
export function keyOfAll(troubles: readonly Pick<Trouble, 'key'>[]): string {
  return troubles.map(({ key }) => key).join();
}
