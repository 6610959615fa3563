import { existsSync, readdirSync } from 'node:fs';
import { InputError, quote, suggestion } from '../base/problem.js';
import type { TextFile } from '../formats/text.js';
import { parseTheme, type Theme } from '../formats/theme.js';
import { packageFile } from './paths.js';
import { readTextFile } from './read.js';

export function themeNames(): string[] {
  return readdirSync(packageFile('themes')).map((file) => file.replace(/\.json$/, ''));
}

function refuse(message: string): never {
  throw new InputError(message);
}

/** A built-in theme by name, or else the file at `path`. */
export function themeFile(
  name = 'default',
  path = name,
  fail: (message: string) => never = refuse,
): TextFile {
  const builtIn = themeNames().includes(name.toLowerCase());
  if (!builtIn && !existsSync(path))
    fail(`expected a theme or a theme file, not ${quote(name)}${suggestion(name, themeNames())}`);
  return readTextFile(builtIn ? packageFile('themes', `${name.toLowerCase()}.json`) : path);
}

export function loadTheme(...where: Parameters<typeof themeFile>): Theme {
  return parseTheme(themeFile(...where));
}
