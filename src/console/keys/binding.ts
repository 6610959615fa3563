// What a key does. One record feeds the dispatcher, the footer and the help page.
import { columns } from '../../base/layout.js';
import type { App } from '../app.js';
import type { Focus } from '../ui.js';

export type Context = Focus | 'anywhere' | 'sheet' | 'form' | 'prompt';

export interface Binding {
  /** As the terminal adapter names them. */
  keys: readonly string[];
  /** For a pair: the first of the keys that go forward. */
  forwardKey?: string;
  /** How help shows the keys, where listing them would not do. */
  shown?: string;
  does: string;
  /** More about it, which F1 shows and searches. */
  details?: string;
  /** How F1 lists it, if it stands for a page or a panel's button. */
  sort?: 'page' | 'button';
  /** Its word in the footer. With none, or an empty one, it has no place there. */
  footer?: string | ((app: App) => string);
  /** How the footer shows the keys, where the name of the main key would not do. */
  footerKey?: string;
  /** When the footer is short of room, the keys with the highest number here are dropped first. */
  dropOrder?: number | ((app: App) => number);
  /** Where it is given and false, the key does nothing and is not in the footer. */
  applies?(app: App): boolean;
  /** It works even while a sheet or a prompt is open. */
  overSheets?: true;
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

export const HEADINGS: Record<Context, string> = {
  anywhere: 'Anywhere',
  entry: 'Entry line',
  prompt: 'Searches and filters',
  devices: 'Device grid',
  traffic: 'Traffic log',
  output: 'Output',
  sheet: 'Dialogs and pages',
  form: 'The REX form',
};

/**
 * The key that stands for it when it is clicked or chosen from a list. Of a pair, that is the one that goes forward.
 */
export function mainKey({ keys, forwardKey = keys[0] }: Binding): string {
  return forwardKey;
}

export function keysShown({ keys, shown }: Binding): string {
  return shown ?? keys.map(keyName).join(', ');
}

export function keyRows(keymap: Keymap): { heading: string; rows: [keys: string, does: string][] }[] {
  return (Object.keys(HEADINGS) as Context[]).map((context) => ({
    heading: HEADINGS[context],
    rows: keymap[context].map((binding) => [keysShown(binding), binding.does]),
  }));
}

export function keyHelp(keymap: Keymap): string[] {
  return keyRows(keymap).flatMap(({ heading, rows }) => [
    heading,
    ...columns(rows).map((row) => `  ${row}`),
    '',
  ]);
}

/** Keys that do the same thing backwards and forwards. */
export function pair(
  back: string[],
  forward: string[],
  does: string,
  run: (app: App, step: 1 | -1) => void,
): Binding {
  const shown = [back, forward].map((keys) => keys.slice(0, 2).map(keyName).join(', ')).join(' / ');
  return {
    keys: [...back, ...forward],
    forwardKey: forward[0],
    shown,
    does,
    run: (app, key) => run(app, back.includes(key) ? -1 : 1),
  };
}

export const ALL_THE_WAY = Number.MAX_SAFE_INTEGER;

export function scrolling(view: keyof App['rows'], by: (app: App, rows: number) => void): Binding[] {
  return [
    pair(['up', 'k'], ['down', 'j'], 'Up or down a row', by),
    pair(['pageup'], ['pagedown'], 'Up or down a page', (app, step) => by(app, step * app.rows[view])),
    pair(['home', 'g'], ['end', 'G'], 'To the start or the end', (app, step) => by(app, step * ALL_THE_WAY)),
  ];
}
