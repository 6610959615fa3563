// Which file a word of a command line names.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../base/problem.js';
import { confinedPath, resolvePath } from '../../files/paths.js';
import type { Token } from '../../formats/tokens.js';
import type { Origin } from '../seat/seat.js';

/**
 * The folder that a path is relative to. That is the script's, unless the path came as an argument, which is relative
 * to where it was given. An argument falls back on the script's folder if only there does it name a file that exists,
 * or failing that, a file whose folder exists. For a file that would be replaced, only its folder is looked for.
 */
function folderOf({ text, folder: given }: Token, { folder: beside }: Origin, isNew: boolean): string {
  if (given === undefined) return beside;
  const folders = [given, beside];
  return (
    folders.find((folder) => !isNew && existsSync(resolvePath(folder, text))) ??
    folders.find((folder) => existsSync(dirname(resolvePath(folder, text)))) ??
    given
  );
}

export function pathOf(token: Token, source: string, origin: Origin, isNew: boolean): string {
  const path = confinedPath(folderOf(token, origin, isNew), token.text, origin.confinedTo);
  // Quotes keep a name that is not set as it was typed, but nobody means a new file to be called that.
  if (token.unset !== undefined && !existsSync(path))
    throw new InputError({ message: token.unset, source, column: token.at + 1, width: token.width });
  return path;
}
