// What a key does. One record feeds the dispatcher, the footer and the help page.
import { columns } from '../formats/layout.js';
import type { App } from './app.js';
import type { Focus } from './ui.js';

export type Context = Focus | 'anywhere' | 'sheet';

export interface Binding {
  /** As the terminal adapter names them. */
  keys: readonly string[];
  /** How help shows the keys, where listing them would not do. */
  shown?: string;
  does: string;
  /** Its word in the footer. Those with the highest `spare` are dropped first when room is short. */
  footer?: string | ((app: App) => string);
  spare?: number;
  run(app: App, key: string): void;
}

export type Keymap = Record<Context, readonly Binding[]>;

const KEY_NAMES: Record<string, string> = { escape: 'Esc', pageup: 'PgUp', pagedown: 'PgDn', ' ': 'Space' };

export function keyName(key: string): string {
  const [, modifiers, bare] = /^((?:[CMS]-)*)(.+)$/.exec(key) ?? ['', '', key];
  const prefix = modifiers.replace('C-', 'Ctrl-').replace('M-', 'Alt-').replace('S-', 'Shift-');
  return (
    prefix + (KEY_NAMES[bare] ?? (bare.length > 1 || prefix ? bare[0].toUpperCase() + bare.slice(1) : bare))
  );
}

const HEADINGS: Record<Context, string> = {
  anywhere: 'Anywhere',
  entry: 'Entry line',
  devices: 'Device grid',
  traffic: 'Traffic log',
  output: 'Output',
  sheet: 'Dialogs and pages',
};

export function keyRows(keymap: Keymap): { heading: string; rows: [keys: string, does: string][] }[] {
  return (Object.keys(HEADINGS) as Context[]).map((context) => ({
    heading: HEADINGS[context],
    rows: keymap[context].map(({ keys, shown, does }) => [shown ?? keys.map(keyName).join(', '), does]),
  }));
}

export function keyHelp(keymap: Keymap): string[] {
  return keyRows(keymap).flatMap(({ heading, rows }) => [
    heading,
    ...columns(rows).map((row) => `  ${row}`),
    '',
  ]);
}
