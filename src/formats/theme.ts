// A theme: a style for each role that text can play on the screen.
import { quote, suggestion } from '../base/problem.js';
import { isRecord, type JsonDocument, parseJson } from './json.js';
import type { TextFile } from './text.js';

const THEME_VERSION = 1;

export const ROLES = [
  'text',
  'dim',
  'title',
  'border',
  'focus',
  'bar',
  'key',
  'button',
  'selected',
  'lamp',
  'glow',
  'unlit',
  'good',
  'warn',
  'error',
  'alarm',
  'paper',
  'echo',
] as const;
export type Role = (typeof ROLES)[number];

export interface Style {
  /** "#rrggbb", or a number in the terminal's palette of 256. */
  fg?: string | number;
  bg?: string | number;
  bold?: boolean;
  underline?: boolean;
  inverse?: boolean;
}

export interface Theme {
  /** A role that is left out, like any colour that is, falls back on `text`. */
  styles: Partial<Record<Role, Style>>;
}

const COLOURS = ['fg', 'bg'];
const FLAGS = ['bold', 'underline', 'inverse'];

function checkKeys(
  json: JsonDocument,
  path: string[],
  value: unknown,
  what: string,
  keys: readonly string[],
): Record<string, unknown> {
  if (!isRecord(value)) json.fail(path, `expected ${path.at(-1) ?? 'the theme'} to be an object in braces`);
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    json.fail([...path, unknown], `expected ${what}, not ${quote(unknown)}${suggestion(unknown, keys)}`);
  return value;
}

function isColour(value: unknown): boolean {
  return typeof value === 'string'
    ? /^#[0-9a-f]{6}$/i.test(value)
    : typeof value === 'number' && value === (value & 0xff);
}

export function parseTheme(text: TextFile): Theme {
  const json = parseJson(text);
  const version = isRecord(json.value) ? json.value.version : undefined;
  if (typeof version === 'number' && version > THEME_VERSION)
    json.fail(['version'], `theme version ${version} needs a newer modlink`);
  const top = checkKeys(json, [], json.value, 'a part of a theme', ['version', 'description', 'styles']);
  if (version !== THEME_VERSION) json.fail(['version'], `expected "version": ${THEME_VERSION}`);
  const styles = checkKeys(json, ['styles'], top.styles, 'a role', ROLES);
  for (const [role, style] of Object.entries(styles)) {
    for (const [key, value] of Object.entries(
      checkKeys(json, ['styles', role], style, 'a part of a style', [...COLOURS, ...FLAGS]),
    )) {
      const colour = COLOURS.includes(key);
      if (colour ? isColour(value) : typeof value === 'boolean') continue;
      json.fail(
        ['styles', role, key],
        colour ? 'expected a colour: "#rrggbb", or 0 to 255' : 'expected true or false',
      );
    }
  }
  return { styles };
}
