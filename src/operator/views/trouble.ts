// Findings, outages and the recovery plan, in plain text.
import { plural } from '../../base/plural.js';
import { byRoot, costInWords, inOneLine, whyNoPlan } from '../../recovery/advice.js';
import { OUTAGE_KINDS, type Trouble, type TroubleKind } from '../../recovery/finding.js';
import type { Plan } from '../../recovery/plan/plan.js';

/** A longer plan is not given in a sentence. */
const MOST_STEPS_IN_LINE = 8;

export function isOutage({ kind }: Trouble): boolean {
  return kind in OUTAGE_KINDS;
}

const BADGES: Record<TroubleKind, string> = {
  'trapped-node': 'TRAPPED',
  'orphan-slot': 'ORPHAN',
  'stale-acknowledgement': 'STALE ACK',
  'link-hung': 'HUNG',
  'damaged-tables': 'DAMAGED',
  starved: 'STARVED',
  'lkt-down': 'LKT DOWN',
  'device-offline': 'OFFLINE',
  'cpu-halted': 'HALTED',
  'cpu-fault': 'FAULT',
  'program-stopped': 'OUTAGE',
  'requests-failing': 'OUTAGE',
};

/** A word or two, for where there is room for no more. */
export function badgeOf({ kind }: Trouble): string {
  return BADGES[kind];
}

/** "1 finding" and "2 outages", leaving out whichever there are none of. */
export function tally(troubles: readonly Trouble[]): string[] {
  const outages = troubles.filter(isOutage).length;
  return Object.entries({ finding: troubles.length - outages, outage: outages }).flatMap(([noun, count]) =>
    count > 0 ? plural(count, noun) : [],
  );
}

/** Under their root causes. With `symptomsOnly`, as during a drill, the causes are held back. */
export function troubleLines(troubles: readonly Trouble[], symptomsOnly: boolean): string[] {
  if (troubles.length === 0) return ['The site is healthy, with no outage.'];
  if (symptomsOnly)
    return troubles.map((each) => `${isOutage(each) ? 'Outage' : 'Finding'}: ${each.symptom}.`);
  return [...byRoot(troubles)].flatMap(([root, group]) => [
    `${root}:`,
    ...group.map(({ kind, symptom, cause }) => `  ${kind}: ${symptom}${cause === root ? '' : `: ${cause}`}.`),
  ]);
}

/** `held` is the only CPU that the reader may act on. */
export function adviceLines(plan: Plan, held?: string): string[] {
  const next = held ? `Do ${held}'s part, and agree the rest with "say"` : '"recover" does it all';
  const { steps, unsolved } = plan;
  const lead = unsolved.length > 0 ? 'For the rest' : 'To recover';
  const how =
    steps.length > MOST_STEPS_IN_LINE ? `the ${steps.length} commands of "show plan"` : inOneLine(plan);
  return [
    ...whyNoPlan(plan).map((line) => `${line}.`),
    ...(steps.length > 0 ? [`${lead}: ${how}.`, `  That ${costInWords(plan)}. ${next}.`] : []),
  ];
}
