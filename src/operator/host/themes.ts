import { existsSync, readdirSync } from 'node:fs';
import { InputError, quote, suggestion } from '../../formats/problem.js';
import { parseTheme, type Theme } from '../../formats/theme.js';
import { packageFile, readTextFile, resolvePath } from './files.js';

export function themeNames(): string[] {
  return readdirSync(packageFile('themes')).map((file) => file.replace(/\.json$/, ''));
}

/** A built-in theme by name, or else a file. */
export function loadTheme(name = 'default', folder = '.'): Theme {
  const builtIn = themeNames().includes(name.toLowerCase());
  const path = builtIn ? packageFile('themes', `${name.toLowerCase()}.json`) : resolvePath(folder, name);
  if (!existsSync(path))
    throw new InputError(
      `expected a theme or a theme file, not ${quote(name)}${suggestion(name, themeNames())}`,
    );
  return parseTheme(readTextFile(path));
}
