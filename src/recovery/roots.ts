// What a trouble began with. Every trouble from the same beginning has the same root, so they are listed together.
import { STALE_ACKNOWLEDGEMENT } from '../link/receiver.js';
import type { SiteCpu } from '../site/state.js';

export interface Root {
  /** As a heading, such as "BOSS's LKT was aborted". */
  text: string;
  /** The CPU or the link where it happened. A few beginnings, such as a circle of routes, have no one place. */
  cpu?: string;
  link?: string;
  /** The same in a few words, to follow the name of that CPU or link. */
  brief?: string;
}

export function lktAborted(cpu: string): Root {
  return { text: `${cpu}'s LKT was aborted`, cpu, brief: 'its LKT was aborted' };
}

export function wasCleared(cpu: string): Root {
  return { text: `${cpu} was cleared`, cpu, brief: 'it was cleared' };
}

export function linkDamaged(link: string): Root {
  return { text: `The tables of ${link} are damaged`, link };
}

/** What a CPU's fault began with. A stale acknowledgement goes back to the clear that made it stale. */
export function faultRoot({ name, fault, records }: SiteCpu): Root {
  return fault?.name === STALE_ACKNOWLEDGEMENT && records.stale
    ? wasCleared(name)
    : { text: `${name} stopped on a fault`, cpu: name, brief: 'it stopped on a fault' };
}
