// Completions and hints. A half-typed line is given to the real parser, which says what it wanted next.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, listOf } from '../../base/problem.js';
import { resolvePath } from '../../files/paths.js';
import type { Expected } from '../../formats/fields.js';
import { enquote, type Token } from '../../formats/tokens.js';
import type { Origin, Seat } from '../seat/seat.js';
import { parseArgs, readLine, tokenizeCommand } from './interpreter.js';

export interface Completion {
  /** Where the word being typed begins. */
  start: number;
  /** What could replace it. A whole word ends in a blank. */
  candidates(): string[];
  /** What is expected there, in words. */
  hint: string;
}

function splitOffWordBeingTyped(text: string): { whole: Token[]; partial?: Token } {
  let tokens;
  try {
    tokens = tokenizeCommand(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const at = (error.problems[0].column ?? 1) - 1;
    return {
      whole: tokenizeCommand(text.slice(0, at)),
      partial: { text: text.slice(at + 1), quoted: true, at, width: text.length - at },
    };
  }
  const last = tokens.at(-1);
  const typing = last && last.at + last.width === text.length && (last.quoted || !/[=:]$/.test(last.text));
  return typing ? { whole: tokens.slice(0, -1), partial: last } : { whole: tokens };
}

function pathsBeginning(typed: string, folder: string): string[] {
  const directory = typed.slice(0, typed.lastIndexOf('/') + 1);
  const stem = typed.slice(directory.length);
  try {
    const place = resolvePath(folder, directory || '.');
    return readdirSync(place)
      .filter((name) => name.startsWith(stem) && (stem !== '' || !name.startsWith('.')))
      .map((name) => {
        const isFolder = statSync(join(place, name), { throwIfNoEntry: false })?.isDirectory();
        const path = directory + name + (isFolder ? '/' : '');
        if (/^[^\s,;="'“”]*$/.test(path)) return isFolder ? path : `${path} `;
        return isFolder ? enquote(path).slice(0, -1) : `${enquote(path)} `;
      });
  } catch {
    // A folder that cannot be listed has nothing to offer.
    return [];
  }
}

function describe({ what, choices, isOption }: Expected): string {
  return isOption ? (choices?.() ?? []).join(' ') : what;
}

export function completeLine(seat: Seat, text: string, origin: Origin): Completion {
  const { whole, partial } = splitOffWordBeingTyped(text);
  const wanted: Expected[] = [];
  try {
    const args = readLine(seat, text, origin, whole);
    args.wanted = wanted;
    parseArgs(args);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const typed = partial?.text ?? '';
  const candidates = (): string[] => {
    const cpus = whole.length === 0 ? seat.session.site.quickState.cpus.map(({ name }) => `${name}:`) : [];
    const words = [...wanted.flatMap(({ choices }) => choices?.() ?? []), ...cpus]
      .filter((word) => !partial?.quoted && word.toLowerCase().startsWith(typed.toLowerCase()))
      .map((word) => (word.endsWith('=') ? word : `${word} `));
    // Where a name or a file will do, files are offered only once no name fits.
    const files = !seat.guest && words.length === 0 && wanted.some(({ path }) => path);
    return [...new Set(files ? pathsBeginning(typed, origin.folder) : words)].sort();
  };
  return {
    start: partial?.at ?? text.length,
    candidates,
    hint: listOf([...new Set(wanted.map(describe))], 'or'),
  };
}
