// The UFTs that the operator has built to last. Each has a name, and without MAX its node follows it.
import { poke } from '../hardware/core.js';
import { allocate, claim } from '../max/heap.js';
import { NON_MAX_NODE_WORDS, UFT, UFT_WORDS } from '../max/tables.js';
import type { SiteCpu } from './state.js';

/** UFT words 2, 3 and 4: those that the user sets. */
export interface UftSettings {
  file: number;
  options: number;
  position: number;
}

export function uftWords(cpu: SiteCpu): number {
  return cpu.max ? UFT_WORDS : UFT_WORDS + NON_MAX_NODE_WORDS;
}

export function setUft({ core }: SiteCpu, uft: number, { file, options, position }: UftSettings): void {
  poke(core, uft + UFT.file, file);
  poke(core, uft + UFT.options, options);
  poke(core, uft + UFT.position, position);
}

export function namedUft(cpu: SiteCpu, name: string): number | undefined {
  return cpu.ufts.find((each) => each.name === name)?.address;
}

/** One that has the name already is built again where it is. */
export function buildUft(cpu: SiteCpu, name: string, settings: UftSettings): void {
  const known = namedUft(cpu, name);
  const address = known ?? allocate(cpu.free, uftWords(cpu))?.address;
  if (address === undefined) return;
  if (known === undefined) cpu.ufts.push({ name, address });
  cpu.core.fill(0, address, address + uftWords(cpu));
  setUft(cpu, address, settings);
  cpu.lastAddress = address;
}

/** After a master clear. They outlive it as a user's core does, unless the rebuilt system needs their place. */
export function keepUfts(cpu: SiteCpu): void {
  cpu.ufts = cpu.ufts.filter(({ address }) => claim(cpu.free, { address, words: uftWords(cpu) }));
}
