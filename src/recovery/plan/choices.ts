// The ways in which the search may go on from a site where something has to be cleared. The likeliest come first,
// since the search may not have the effort to try them all.
import type { SiteState } from '../../site/state.js';
import type { Suspects } from './suspects.js';

/**
 * A choice begins by mending whatever needs no clear, on every CPU but those that it has `leftAlone`. Those are not
 * run and not given their LKT back. CPUs are given by their indexes.
 */
export type Choice = { leftAlone: readonly number[] } & (
  { then: 'wait and see' } | { then: 'clear when quiet' | 'clear at once'; cpus: readonly number[] }
);

/** What looks hung or orphaned may yet sort itself out. */
const WAIT_AND_SEE: Choice = { leftAlone: [], then: 'wait and see' };

/** All the suspects come first, which is most often right. Last come the sets that leave a doomed CPU for later. */
function setsToClear(suspects: Suspects): number[][] {
  const all = [...suspects.all].sort((a, b) => a - b);
  const doomed = all.filter((cpu) => suspects.doomed.has(cpu));
  const doubtful = all.filter((cpu) => !suspects.doomed.has(cpu));
  const allBut = (cpu: number): number[] => all.filter((other) => other !== cpu);
  const sets = [
    all,
    ...doubtful.map(allBut),
    doomed,
    ...[...doomed, ...doubtful].map((cpu) => [cpu]),
    ...doomed.map(allBut),
  ];
  const distinct = new Map(sets.map((set) => [set.join(), set]));
  return [...distinct.values()].filter((set) => set.length > 0);
}

function haltedCpus({ cpus }: SiteState): number[] {
  return cpus.filter(({ state }) => state === 'halted').map(({ index }) => index);
}

/**
 * It is simplest to leave alone the CPUs that are about to be cleared, and to run the rest. But a CPU that is to be
 * cleared may save requests if it is first run and given its LKT back, and a bystander may save them if it stays
 * halted.
 */
function waysToClear(state: SiteState, cpus: number[]): Choice[] {
  const halted = haltedCpus(state);
  const haltedBystanders = halted.filter((cpu) => !cpus.includes(cpu));
  const canBeRevived = cpus.some((index) => {
    const { tasks, lkt } = state.cpus[index];
    return halted.includes(index) || tasks[lkt]?.state === 'aborted';
  });
  const ways = canBeRevived ? [cpus, []] : [cpus];
  const withBystanders = haltedBystanders.length > 0 ? ways.map((way) => [...way, ...haltedBystanders]) : [];
  return [...ways, ...withBystanders].map((leftAlone) => ({ leftAlone, then: 'clear when quiet', cpus }));
}

/** Where a slot is orphaned, waiting for quiet can do harm: it gives a stale acknowledgement the time to arrive. */
function hurriedClears(state: SiteState, sets: number[][]): Choice[] {
  if (!state.cpus.some(({ records }) => records.links.some(({ orphans }) => orphans))) return [];
  return sets.map((cpus) => ({ leftAlone: [...cpus, ...haltedCpus(state)], then: 'clear at once', cpus }));
}

export function choicesAt(state: SiteState, suspects: Suspects): Choice[] {
  const sets = setsToClear(suspects);
  const clears = [...sets.flatMap((cpus) => waysToClear(state, cpus)), ...hurriedClears(state, sets)];
  return suspects.doomed.size === 0 ? [WAIT_AND_SEE, ...clears] : [...clears, WAIT_AND_SEE];
}
