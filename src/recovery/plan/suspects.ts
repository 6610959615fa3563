// Which CPUs a cure must clear, and which it may have to.
import { nodesInUse } from '../../max/whereabouts.js';
import type { SiteState } from '../../site/state.js';
import { damageCause, damageIn } from '../damage.js';
import { diagnose } from '../diagnose.js';
import type { Trouble } from '../finding.js';

/** CPUs are given by their indexes. */
export interface Suspects {
  /** Every CPU that it may help to clear. */
  all: Set<number>;
  /** Those of them that no cure can avoid clearing. */
  doomed: Set<number>;
  /** What is wrong at each, which the plan gives as its reason for the clear. */
  symptoms: Map<number, string>;
}

/** Damage is a finding only once a request is stuck on it, but a cure must not leave any behind. */
function damageAnywhere(state: SiteState): Pick<Trouble, 'symptom' | 'mustClear' | 'mayClear'>[] {
  return state.cpus.flatMap((cpu) => {
    const flaw = damageIn(state, cpu);
    if (!flaw) return [];
    const { cause, mustClear } = damageCause(state, cpu, flaw);
    return { symptom: cause, mustClear };
  });
}

export function suspectsIn(state: SiteState): Suspects {
  const suspects: Suspects = { all: new Set(), doomed: new Set(), symptoms: new Map() };
  for (const { mustClear = [], mayClear = [], symptom } of [...diagnose(state), ...damageAnywhere(state)]) {
    for (const cpu of mustClear) suspects.doomed.add(cpu);
    for (const cpu of [...mustClear, ...mayClear]) {
      // A CPU that has been cleared, and has not run since, has nothing to gain from another clear.
      if (mustClear.includes(cpu) || !state.cpus[cpu].records.cleared) suspects.all.add(cpu);
      if (!suspects.symptoms.has(cpu)) suspects.symptoms.set(cpu, symptom);
    }
  }
  // A CPU that has stopped on a fault must be cleared, which will trap any node that another has away in it.
  for (const cpu of state.cpus) {
    for (const { at, unit } of nodesInUse(cpu)) {
      const far = at === 'away' ? state.cpus[cpu.ports[unit].farCpu] : undefined;
      if (far?.state !== 'faulted' || suspects.all.has(cpu.index)) continue;
      suspects.all.add(cpu.index);
      suspects.symptoms.set(cpu.index, `${cpu.name} has a node away in ${far.name}`);
    }
  }
  return suspects;
}

/**
 * Whether any finding calls for a clear. Unlike `suspectsIn`, it audits tables only where something is already stuck,
 * so it is cheap enough to ask at every look of a wait.
 */
export function findingsCallForClear(state: SiteState): boolean {
  return diagnose(state).some(({ mustClear, mayClear }) => mustClear ?? mayClear);
}
