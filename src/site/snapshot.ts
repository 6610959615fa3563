// A snapshot's content is the state itself. So any change to the shape of SiteState needs a new SNAPSHOT_VERSION
// and a migration here; the frozen fixture in the tests notices one that has neither.
import { freezeRoll } from '../base/roll.js';
import { openSnapshot, sealSnapshot } from '../formats/snapshot.js';
import { CORE_WORDS } from '../hardware/core.js';
import type { SiteState } from './state.js';

export interface Snapshot {
  state: SiteState;
  /** The CPU that commands were addressing. */
  selected: number;
}

export function writeSnapshot(snapshot: Snapshot): Buffer[] {
  return sealSnapshot(snapshot);
}

/** Freezes again what checkpoints share, and proves the state by reading all of it. */
function revive(content: unknown): Snapshot {
  const { state, selected } = content as Snapshot;
  Object.freeze(state.spec);
  for (const cpu of state.cpus) {
    if (!(cpu.core instanceof Uint16Array) || cpu.core.length !== CORE_WORDS) throw new RangeError('no core');
    Object.freeze(cpu.tables);
    for (const { program } of cpu.tasks) Object.freeze(program);
    for (const { medium } of cpu.devices) freezeRoll(medium.items);
    for (const { tickets } of cpu.backlogs) freezeRoll(tickets);
  }

  return { state, selected: state.cpus[selected].index };
}

export function readSnapshot(bytes: Buffer, file: string): Snapshot {
  return openSnapshot(bytes, file, revive);
}
