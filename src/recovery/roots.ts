// What a trouble began with: its root, which the glossary calls its cause. Every trouble from the same beginning has
// the same root, so they are listed together.
import { stuckLines } from '../hardware/malfunctions.js';
import { STALE_ACKNOWLEDGEMENT } from '../link/receiver.js';
import type { Mishap } from '../site/records.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { mishapInWords } from '../site/wording.js';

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

function isStillStuck({ cpus }: SiteState, { cpu, controller, is, number }: Mishap): boolean {
  const port = cpus.find(({ name }) => name === cpu)?.ports.find(({ name }) => name === controller);
  if (!port || is === 'word') return false;
  return stuckLines(port).some(({ line, on }) => line === number && on === (is === 'line on'));
}

export function mishapRoot(state: SiteState, mishap: Mishap): Root {
  const { cpu, controller, is, number } = mishap;
  const brief = is === 'word' ? `${controller} garbled a word` : `${controller} line ${number} stuck`;
  return { text: mishapInWords(mishap, isStillStuck(state, mishap)), cpu, brief };
}

export function deviceFailing(cpu: string, device: string): Root {
  return { text: `${cpu}'s ${device} is failing`, cpu, brief: `its ${device} is failing` };
}

/** What a CPU's fault began with. A stale acknowledgement goes back to the clear or the garble that made it stale. */
export function faultRoot(state: SiteState, { name, fault, records }: SiteCpu): Root {
  if (fault?.name === STALE_ACKNOWLEDGEMENT && records.stale) return wasCleared(name);
  return records.spoiled
    ? mishapRoot(state, records.spoiled)
    : { text: `${name} stopped on a fault`, cpu: name, brief: 'it stopped on a fault' };
}
