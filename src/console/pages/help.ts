// Help: an overview, one searchable list of everything, the protocol and the glossary.
import { glossaryPage } from '../../operator/views/glossary.js';
import { protocolPage } from '../../operator/views/reference.js';
import type { App } from '../app.js';
import { type Findable, matching } from '../findable.js';
import { closeButton } from '../sheets/sheet.js';
import { document, type Line, span } from '../text.js';
import type { Sheet } from '../ui.js';
import { overview } from './overview.js';
import type { Page } from './page.js';

const TABS = ['Overview', 'Everything', 'Protocol', 'Glossary'];
/** The tab that typing turns to. */
export const RESULTS_TAB = TABS.indexOf('Everything');
const QUERY_LABEL = 'Search: ';
/** Room for most keys and verbs. A longer name pushes its own row along. */
const NAME_WIDTH = 17;
/** The details of the chosen item always have this many rows, so that the list above them keeps still. */
const DETAIL_ROWS = 5;

function itemRow({ sort, name, does }: Findable): Line {
  return [span(sort.padEnd(8), 'dim'), span(`${name.padEnd(NAME_WIDTH)} `, 'title'), span(does)];
}

function listOfEverything(app: App, found: Findable[], choice: number, width: number): Omit<Sheet, 'title'> {
  const chosen = found.at(Math.min(choice, found.length - 1));
  if (!chosen)
    return {
      body: [[], [span('Nothing matches. Backspace takes a letter off.', 'dim')]],
      buttons: [closeButton(app)],
    };
  const { run, sort, name, does, details } = chosen;
  const rows = document(
    sort === 'command' && details.length > 0
      ? details
      : [name, ...[does, ...details].map((line) => `  ${line}`)],
    width,
  );
  const press = (): void => {
    app.close();
    run?.();
  };
  const shown =
    rows.length > DETAIL_ROWS
      ? [...rows.slice(0, DETAIL_ROWS - 1), [span(`  "help ${name}" says more.`, 'dim')]]
      : rows;
  return {
    items: found.map((each) => `${each.sort} ${each.name} ${each.does}`),
    choices: found.map(itemRow),
    body: Array.from({ length: DETAIL_ROWS }, (_, at) => shown[at] ?? []),
    buttons: [
      ...(run ? [{ label: sort === 'page' ? 'Open it' : 'Use it', key: '', press }] : []),
      closeButton(app),
    ],
  };
}

function openHelp(app: App): void {
  const all = app.frontend.everything();
  app.open(
    ({ tab, query = '', choice }, width, height) => {
      const shown = TABS[tab];
      const frame = { title: 'Help', page: true, tabs: TABS };
      if (shown === 'Protocol' || shown === 'Glossary')
        return {
          ...frame,
          body: document(shown === 'Protocol' ? protocolPage() : glossaryPage(), width),
          buttons: [closeButton(app)],
        };
      const hint = query ? '' : ' type to find any page, button, key, command or word';
      return {
        ...frame,
        head: [[span(QUERY_LABEL, 'title'), span(query, 'paper'), span(hint, 'dim')]],
        caret: { x: QUERY_LABEL.length + query.length, y: 0 },
        ...(shown === 'Overview'
          ? { body: overview(app, width, height - 1), buttons: [closeButton(app)] }
          : listOfEverything(app, matching(all, query), choice, width)),
      };
    },
    { query: '' },
  );
}

export const helpPage: Page = {
  name: 'help',
  tab: 'Help',
  keys: ['f1'],
  does: 'Help: a labelled panel, and a search of everything',
  footer: 'help',
  open: openHelp,
};
