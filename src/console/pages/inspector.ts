// The inspector: the selected CPU's tables, each word with its meaning, and its core. It is live.
import { tokensFrom } from '../../formats/tokens.js';
import { Args } from '../../operator/language/args.js';
import { CORE_VIEWS, corePage, TABLE_PAGES, tablePage } from '../../operator/views/inspector.js';
import { type App, TYPED } from '../app.js';
import { ask } from '../prompt.js';
import { adjust, closeButton } from '../sheets/sheet.js';
import { document, longBody } from '../text.js';
import type { Page } from './page.js';

const TABS = [...TABLE_PAGES, 'Core'];

function askAddress(app: App): void {
  ask(app, {
    label: 'Address',
    preview: (text) => (text ? '' : 'a number or a symbol, such as #2000 or BUF+4'),
    accept(text) {
      const args = new Args(text, tokensFrom(text, 0), app.seat, TYPED);
      const address = args.address();
      args.end();
      adjust(app, { address, scroll: 0 });
    },
  });
}

function openInspector(app: App): void {
  app.open((place, width) => {
    const { site, cpu } = app;
    const tables = TABLE_PAGES[place.tab];
    const nextView = (place.setting + 1) % CORE_VIEWS.length;
    const coreButtons = [
      { label: 'Address', key: 'a', press: () => askAddress(app) },
      {
        label: `View as ${CORE_VIEWS[nextView].replace('can', 'CAN code')}`,
        key: 'v',
        press: () => adjust(app, { setting: nextView, scroll: 0 }),
      },
    ];
    return {
      title: cpu.name,
      page: true,
      tabs: TABS,
      body: tables
        ? document(tablePage(site, cpu.index, tables), width)
        : longBody(corePage(site, cpu.index, CORE_VIEWS[place.setting], place.address), 'text'),
      buttons: [
        closeButton(app),
        { label: 'Next CPU', key: 'c', press: () => app.select((cpu.index + 1) % app.cpus.length) },
        ...(tables ? [] : coreButtons),
      ],
    };
  });
}

export const inspectorPage: Page = {
  name: 'inspector',
  tab: 'Inspector',
  keys: ['f3'],
  does: "Inspector: the selected CPU's requests, tables and memory",
  footer: 'inspect',
  dropOrder: 4,
  open: openInspector,
};
