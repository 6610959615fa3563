// A copy of the state that is never run. Checkpoints share the pages of core that have not changed between them, and
// whatever in the state is frozen: the deck, programs, and all but the tails of the media.
import { produce } from 'immer';
import { copyCore, CORE_WORDS, discardCore, newCore, viewAsBytes } from '../hardware/core.js';
import type { SiteState } from './state.js';
import { copyWithoutCores, NO_CORE } from './state-copy.js';

/** Checkpoints share core by the page. Smaller pages would share more, but make more of them to compare. */
const PAGE_WORDS = 256;
const PAGES = CORE_WORDS / PAGE_WORDS;
const PAGE_BYTES = 2 * PAGE_WORDS;
const BLANK_CORE: readonly Buffer[] = Object.freeze(new Array<Buffer>(PAGES).fill(Buffer.alloc(PAGE_BYTES)));

export interface Checkpoint {
  /** Its cores are empty. */
  readonly state: SiteState;
  /** By CPU, then page. */
  readonly pages: readonly (readonly Buffer[])[];
}

export function takeCheckpoint(state: SiteState, previous?: Checkpoint): Checkpoint {
  const before = previous?.pages ?? state.cpus.map(() => BLANK_CORE);
  // immer does not draft a typed array, so a page that has changed is replaced whole.
  const pages = produce(before, (draft) => {
    for (const { index, core } of state.cpus) {
      const bytes = viewAsBytes(core);
      for (let page = 0, at = 0; page < PAGES; page++, at += PAGE_BYTES) {
        if (before[index][page].compare(bytes, at, at + PAGE_BYTES) === 0) continue;
        draft[index][page] = Buffer.from(
          core.buffer.slice(core.byteOffset + at, core.byteOffset + at + PAGE_BYTES),
        );
      }
    }
  });
  return { state: copyWithoutCores(state), pages };
}

/** A state of its own, which can be run without harming the checkpoint. */
export function resume({ state, pages }: Checkpoint): SiteState {
  const copy = copyWithoutCores(state);
  for (const cpu of copy.cpus) {
    const bytes = viewAsBytes((cpu.core = newCore()));
    pages[cpu.index].forEach((page, at) => page !== BLANK_CORE[0] && bytes.set(page, at * PAGE_BYTES));
  }
  return copy;
}

/** The same as resuming a checkpoint of it, and quicker. */
export function copyState(state: SiteState): SiteState {
  // The copy would otherwise have whatever was left in the spare cores, and might even run.
  if (isDiscarded(state)) throw new Error('a state that has been discarded cannot be copied');
  const copy = copyWithoutCores(state);
  for (const cpu of copy.cpus) cpu.core = copyCore(state.cpus[cpu.index].core);
  return copy;
}

export function isDiscarded({ cpus }: SiteState): boolean {
  return cpus[0].core === NO_CORE;
}

/** Lets later sites reuse the cores of a state that will never be read again. To leave it undone costs only time. */
export function discardState({ cpus }: SiteState): void {
  for (const cpu of cpus) {
    if (cpu.core !== NO_CORE) discardCore(cpu.core);
    cpu.core = NO_CORE;
  }
}
