// Findings, outages and the recovery plan, in plain text.
import { plural } from '../../base/plural.js';
import { costInWords, hasteWarnings, inOneLine, whyNoPlan } from '../../recovery/advice.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { divertedLines, uncheckedLines } from '../../recovery/unchecked.js';
import type { Seat } from '../seat/seat.js';
import type { SeenTrouble } from '../secrecy/sight.js';

/** This many commands take about two rows of the smallest screen. A longer plan is not given in a sentence. */
const MOST_STEPS_IN_LINE = 8;

export function alarmCount({ length }: readonly SeenTrouble[]): string {
  return length > 0 ? plural(length, 'alarm') : 'no alarms';
}

/**
 * Groups troubles under their root causes, in the order of each group's gravest member. Those whose causes are kept
 * back are all under the root ''.
 */
export function byRoot(troubles: readonly SeenTrouble[]): Map<string, SeenTrouble[]> {
  const groups = new Map<string, SeenTrouble[]>();
  for (const each of troubles) {
    const root = each.root?.text ?? '';
    groups.set(root, [...(groups.get(root) ?? []), each]);
  }
  return groups;
}

/** The symptom, and then the cause where that says more than the root does. */
export function symptomAndCause({ symptom, cause, root }: SeenTrouble): string {
  return cause === root?.text ? symptom : `${symptom}: ${cause}`;
}

/** A sentence for each silent program that the trouble explains. */
export function silencesUnder({ silences = [] }: SeenTrouble): string[] {
  return silences.map((each) => `So ${symptomAndCause(each)}.`);
}

export function troubleLines(troubles: readonly SeenTrouble[]): string[] {
  if (troubles.length === 0) return ['There are no alarms: the site is healthy, with no outage.'];
  return [...byRoot(troubles)].flatMap(([root, group]) =>
    root
      ? [
          `${root}:`,
          ...group.flatMap((each) => [
            `  ${each.kind}: ${symptomAndCause(each)}.`,
            ...silencesUnder(each).map((line) => `    ${line}`),
          ]),
        ]
      : group.map((each) => `Alarm: ${each.symptom}.`),
  );
}

/** The plan in a sentence or two, and what the operator at this seat can do about it. */
export function adviceLines(plan: Plan, seat?: Seat): string[] {
  const guestsCpu = seat?.guest?.cpu;
  const next = guestsCpu ? `Do ${guestsCpu}'s part, and agree the rest with "say"` : '"recover" does it all';
  const { steps, unsolved } = plan;
  const lead = unsolved.length > 0 ? 'For the rest' : 'To recover';
  const how =
    steps.length > MOST_STEPS_IN_LINE ? `the ${steps.length} commands of "show plan"` : inOneLine(plan);
  return [
    ...[...hasteWarnings(plan), ...whyNoPlan(plan)].map((line) => `${line}.`),
    ...(steps.length > 0 ? [`${lead}: ${how}.`, `  That ${costInWords(plan)}. ${next}.`] : []),
  ];
}

/**
 * The sentences that follow an all-clear. A seat that is shown only symptoms is not told of output that an assignment
 * has diverted, since that may be the cause that it is to find.
 */
export function allClearLines({ session: { site }, sight }: Seat): string[] {
  return [...uncheckedLines(site), ...(sight.seesCauses ? divertedLines(site) : [])];
}
