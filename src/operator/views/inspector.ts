// The inspector's pages: one CPU's tables, and its core.
import type { LongText } from '../../base/layout.js';
import { CORE_WORDS } from '../../hardware/core.js';
import { USER_CORE } from '../../max/heap.js';
import type { Site } from '../../site/site.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { dumpCore, GLOSS_NAMES, WORDS_PER_LINE } from './core.js';
import { arraysTable, assignmentsTable, nodesTable, tasksTable } from './cpu.js';
import { codeLines, registersTable } from './processor.js';
import {
  arrayContents,
  buffersTable,
  finishedTable,
  namedUftsTable,
  pdtsTable,
  queuesTable,
  slotsTable,
  uftsTable,
} from './tables.js';

type Table = (state: SiteState, cpu: SiteCpu) => string[];

const gap: Table = () => [''];

const TABLES: Record<string, Table[]> = {
  Nodes: [nodesTable],
  Queues: [queuesTable],
  Tasks: [
    tasksTable,
    gap,
    (_, cpu) => registersTable(cpu),
    gap,
    () => ['The device that each file name is assigned to:'],
    assignmentsTable,
  ],
  PDTs: [pdtsTable],
  Slots: [slotsTable],
  Buffers: [buffersTable],
  UFTs: [uftsTable, namedUftsTable, gap, () => ['Finished, the latest first:', ''], finishedTable],
  Arrays: [arraysTable, arrayContents],
};

export const CORE_VIEWS = [...GLOSS_NAMES, 'code'] as const;

/** Code must be decoded from its start for each frame, so only some screens of it are offered at a time. */
const INSTRUCTIONS_LISTED = 256;

export const TABLE_PAGES = Object.keys(TABLES);

export function tablePage({ state }: Site, cpu: number, page: string): string[] {
  return TABLES[page].flatMap((table) => table(state, state.cpus[cpu]));
}

/**
 * Core from an address on, wrapping round. Until one is given, it follows the program, or starts at the user's core.
 */
export function corePage(
  { state }: Site,
  index: number,
  view: (typeof CORE_VIEWS)[number],
  address?: number,
): LongText {
  const cpu = state.cpus[index];
  const { pc, body } = cpu.tasks[cpu.shown];
  const from = address ?? (view === 'code' && body ? pc : (body?.address ?? USER_CORE));
  if (view === 'code')
    return {
      length: INSTRUCTIONS_LISTED,
      lines: (first, count) => codeLines(cpu, from, first + count).slice(first),
    };
  return {
    length: CORE_WORDS / WORDS_PER_LINE,
    lines: (first, count) => dumpCore(cpu.core, from + first * WORDS_PER_LINE, count * WORDS_PER_LINE, view),
  };
}
