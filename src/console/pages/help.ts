// The help page, drawn from the tables that run the keys, the commands and the link.
import { commandHelp, SYNTAX } from '../../operator/views/help.js';
import { glossaryPage, protocolPage } from '../../operator/views/reference.js';
import type { App } from '../app.js';
import { closeButton } from '../sheets/sheet.js';
import { document } from '../text.js';
import type { Page } from './page.js';

function openHelp(app: App): void {
  const pages: Record<string, string[]> = {
    Keys: app.frontend.keyHelp(),
    Commands: [
      ...SYNTAX.map((line) => `  ${line}`),
      '',
      ...app.session.commands.flatMap((command) => [...commandHelp(command), '']),
    ],
    Protocol: protocolPage(),
    Glossary: glossaryPage(),
  };
  const tabs = Object.keys(pages);
  app.open(({ tab }, width) => ({
    title: 'Help',
    page: true,
    tabs,
    body: document(pages[tabs[tab]], width),
    buttons: [closeButton(app)],
  }));
}

export const helpPage: Page = {
  name: 'help',
  keys: ['f1'],
  does: 'Help',
  footer: 'help',
  open: openHelp,
};
