// A checklist in words, for `show checklist` and for the screen.
import { listOf } from '../../base/problem.js';
import type { Checklist, Departures } from '../checklist/checklist.js';
import type { Mark } from '../checklist/ledger.js';
import type { Item } from '../checklist/place.js';
import type { Guest } from '../session/guest.js';
import type { Session } from '../session/session.js';
import { isOpenTo } from '../session/table-entry.js';

export interface ChecklistRow extends Item {
  mark: Mark | 'current' | 'to come';
  /** Who did it, or for the current step, whose it is. */
  by?: string;
}

const MARK_WIDTH = 'to come'.length;

/** On a shared site: anyone, if every guest may give the step, and otherwise those who may. */
function whoMayGive({ owners, deeds }: Checklist, guests: readonly Guest[]): string {
  const { traits } = deeds;
  const isHostsAlone = !traits || (owners.length === 0 && traits.namesFiles);
  const allowed = isHostsAlone ? [] : guests.filter((guest) => isOpenTo(traits, guest));
  if (allowed.length === 0) return 'the host';
  const ableOn = (cpus: string[]): Guest[] => allowed.filter(({ cpu }) => !cpu || cpus.includes(cpu));
  const namesOf = (able: Guest[]): string =>
    listOf(
      able.map(({ name }) => name),
      'or',
    ) || 'the host';
  if (owners.length === 0) return allowed.length === guests.length ? 'anyone' : namesOf(allowed);
  if (owners.every((group) => ableOn(group).length === guests.length) && guests.some(({ cpu }) => !cpu))
    return 'anyone';
  const parts = owners.map((group) => group.map((cpu) => `${namesOf(ableOn([cpu]))} (${cpu})`));
  return listOf(
    parts.map((part) => listOf(part, 'or')),
    'and',
  );
}

/**
 * Who is to give the current step. On a site with no guests, it says instead which CPUs the step is done on, unless the
 * step names them itself.
 */
export function whoseStep(checklist: Checklist, { guests }: Session): string | undefined {
  const { owners, deeds, place } = checklist;
  if (owners.length === 0 && deeds.holds) return 'a check: it ticks itself';
  if (guests.size > 0) {
    const needsNobody = owners.length === 0 && (!deeds.traits || deeds.waitsNs !== undefined);
    return needsNobody ? undefined : `for ${whoMayGive(checklist, [...guests])}`;
  }
  const words = place.step?.text.toUpperCase().split(/[\s:.,-]+/) ?? [];
  if (owners.flat().every((cpu) => words.includes(cpu)))
    return deeds.holds ? 'a check: it ticks itself' : undefined;
  const groups = owners.map((group) => listOf(group, 'or'));
  return `on ${listOf(groups, 'and')}`;
}

export function currentRow(checklist: Checklist, session: Session): ChecklistRow | undefined {
  const { place, remainder } = checklist;
  if (!place.step) return undefined;
  const { text, instructions, obstacle } = place.step;
  return {
    mark: 'current',
    text: remainder ? `${text} (left: ${remainder})` : text,
    instructions: [...instructions, ...(obstacle ?? []).map(({ message }) => `Stopped here: ${message}.`)],
    by: whoseStep(checklist, session),
  };
}

function rowLines({ mark, text, instructions, depth = 0, steers, by }: ChecklistRow): string[] {
  const indent = '  '.repeat(depth);
  const label = steers && mark === 'to come' ? '' : mark;
  return [
    ...instructions.map((each) => `  ${' '.repeat(MARK_WIDTH)}  ${indent}* ${each}`),
    `${mark === 'current' ? '>' : ' '} ${label.padEnd(MARK_WIDTH)}  ${indent}${text}${by ? `  ; ${by}` : ''}`,
  ];
}

/** The current step, or what there is to say at the end. */
export function placeLines(checklist: Checklist, session: Session): string[] {
  const current = currentRow(checklist, session);
  if (!current) return [...checklist.place.closing, 'No step is left.'];
  const { text, by, instructions } = current;
  return [`Next step: ${text}${by ? `  ; ${by}` : ''}`, ...instructions.map((each) => `  ${each}`)];
}

export function checklistLines(checklist: Checklist, session: Session): string[] {
  const current = currentRow(checklist, session);
  return [
    `Checklist: ${checklist.title}`,
    ...checklist.items.flatMap(rowLines),
    ...(current ? rowLines(current) : placeLines(checklist, session)),
    ...[...checklist.place.toCome()].flatMap((item) => rowLines({ ...item, mark: 'to come' })),
  ];
}

export function departureLines({ skipped, added }: Departures): string[] {
  const lines = [...skipped.map((text) => `Skipped: ${text}`), ...added.map((text) => `Added: ${text}`)];
  return lines.length > 0 ? lines : ['Nothing was skipped, and nothing was added.'];
}
