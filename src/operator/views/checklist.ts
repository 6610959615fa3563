// A checklist in words, for `show checklist` and for the screen.
import { listOf } from '../../base/problem.js';
import type { Checklist, Departures } from '../checklist/checklist.js';
import type { Mark } from '../checklist/ledger.js';
import type { Item } from '../checklist/place.js';
import type { Session } from '../session/session.js';

export interface ChecklistRow extends Item {
  mark: Mark | 'current' | 'to come';
  /** Who did it, or for the current step, whose it is. */
  by?: string;
}

const MARK_WIDTH = 'to come'.length;

/** The CPUs that the current step works. It says nothing that the step says itself. On a shared site, each is given with the guest who holds it. */
export function whoseStep(checklist: Checklist, { guests }: Session): string | undefined {
  const { traits, holds, waitsNs } = checklist.deeds;
  const holdersOf = (cpu: string): string[] =>
    [...guests].filter((guest) => guest.cpu === cpu).map(({ name }) => name);
  const groups = checklist.owners.map((group) =>
    listOf(
      group.map((cpu) => (guests.size > 0 ? `${listOf(holdersOf(cpu), 'or') || 'host'} (${cpu})` : cpu)),
      'or',
    ),
  );
  const words = checklist.place.step?.text.toUpperCase().split(/[\s:.,-]+/) ?? [];
  const isPlain = guests.size === 0 && checklist.owners.flat().every((cpu) => words.includes(cpu));
  if (groups.length > 0 && !isPlain) return `${guests.size > 0 ? 'for' : 'on'} ${listOf(groups, 'and')}`;
  if (holds) return 'a check: it ticks itself';
  if (guests.size === 0 || !traits || waitsNs !== undefined) return undefined;
  return traits.guests === 'any' && !traits.namesFiles ? 'for anyone' : 'for the host';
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
