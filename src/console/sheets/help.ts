// The help page, drawn from the tables that run the keys and the commands.
import { commandHelp, SYNTAX } from '../../operator/views/help.js';
import type { App } from '../app.js';
import { keyHelp, type Keymap } from '../binding.js';
import { paragraph } from '../text.js';
import { closeButton } from './sheet.js';

export function openHelp(app: App, keymap: Keymap): void {
  const pages: Record<string, string[]> = {
    Keys: keyHelp(keymap),
    Commands: [
      ...SYNTAX.map((line) => `  ${line}`),
      '',
      ...app.session.commands.flatMap((command) => [...commandHelp(command), '']),
    ],
  };
  const tabs = Object.keys(pages);
  app.open(({ tab }, width) => ({
    title: 'Help',
    page: true,
    tabs,
    body: pages[tabs[tab]].flatMap((text) =>
      paragraph(text, width, text.startsWith('  > ') ? 'echo' : text.startsWith(' ') ? 'text' : 'title'),
    ),
    buttons: [closeButton(app)],
  }));
}
