// The inspector: the selected CPU's tables, each word with its meaning, and its core. It is live.
import { tokenize } from '../../formats/tokens.js';
import { CORE_WORDS } from '../../hardware/core.js';
import { USER_CORE } from '../../max/heap.js';
import { Args } from '../../operator/args.js';
import { dumpCore, GLOSS_NAMES, WORDS_PER_LINE } from '../../operator/views/core.js';
import { arraysTable, assignmentsTable, nodesTable, tasksTable } from '../../operator/views/cpu.js';
import { codeLines, registersTable } from '../../operator/views/processor.js';
import {
  arrayContents,
  buffersTable,
  pdtsTable,
  queuesTable,
  slotsTable,
  uftsTable,
} from '../../operator/views/tables.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { type App, TYPED } from '../app.js';
import { ask } from '../prompt.js';
import { document, span } from '../text.js';
import type { Sheet, SheetPlace } from '../ui.js';
import { adjust, closeButton } from './sheet.js';

type Table = (state: SiteState, cpu: SiteCpu) => string[];

const gap: Table = () => [''];
const TABLES: Record<string, Table[]> = {
  Nodes: [nodesTable],
  Queues: [queuesTable],
  Tasks: [tasksTable, gap, (_, cpu) => registersTable(cpu), gap, assignmentsTable],
  PDTs: [pdtsTable],
  Slots: [slotsTable],
  Buffers: [buffersTable],
  UFTs: [uftsTable],
  Arrays: [arraysTable, arrayContents],
};
const TABS = [...Object.keys(TABLES), 'Core'];
const CORE_VIEWS = [...GLOSS_NAMES, 'code'] as const;
const INSTRUCTIONS_LISTED = 256;

function askAddress(app: App): void {
  ask(app, {
    label: 'Address',
    preview: (text) => (text ? '' : 'a number or a symbol, such as #2000 or BUF+4'),
    accept(text) {
      const args = new Args(text, tokenize(text), app.seat, TYPED);
      const address = args.address();
      args.end();
      adjust(app, { address, scroll: 0 });
    },
  });
}

/** Core from an address on, wrapping round. Until one is given, it follows the program, or starts at the user's core. */
function coreBody(cpu: SiteCpu, { option, address }: SheetPlace): Sheet['body'] {
  const view = CORE_VIEWS[option];
  const { pc, body } = cpu.tasks[cpu.shown];
  const from = address ?? (view === 'code' && body ? pc : (body?.address ?? USER_CORE));
  if (view === 'code')
    return codeLines(cpu, from, INSTRUCTIONS_LISTED).map((line) => [
      span(line, line[0] === '>' ? 'lamp' : 'text'),
    ]);
  return {
    length: CORE_WORDS / WORDS_PER_LINE,
    rows: (first, count) =>
      dumpCore(cpu.core, from + first * WORDS_PER_LINE, count * WORDS_PER_LINE, view).map((line) => [
        span(line),
      ]),
  };
}

export function openInspector(app: App): void {
  app.open((place, width) => {
    const { state, cpu } = app;
    const tables = TABLES[TABS[place.tab]];
    const nextView = (place.option + 1) % CORE_VIEWS.length;
    const coreButtons = [
      { label: 'Address', key: 'a', press: () => askAddress(app) },
      {
        label: `View as ${CORE_VIEWS[nextView]}`,
        key: 'v',
        press: () => adjust(app, { option: nextView, scroll: 0 }),
      },
    ];
    return {
      title: `Inspect ${cpu.name}`,
      page: true,
      tabs: TABS,
      body: tables
        ? document(
            tables.flatMap((table) => table(state, cpu)),
            width,
          )
        : coreBody(cpu, place),
      buttons: [
        closeButton(app),
        { label: 'Next CPU', key: 'c', press: () => app.select((cpu.index + 1) % state.cpus.length) },
        ...(tables ? [] : coreButtons),
      ],
    };
  });
}
