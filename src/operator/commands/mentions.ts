// The files that a script may use, found without running it. It errs towards too many.
import { dirname } from 'node:path';
import { collect } from '../../base/problem.js';
import { resolvePath } from '../../files/paths.js';
import { readTextFile } from '../../files/read.js';
import { identityOfFile } from '../../files/system.js';
import type { TextFile } from '../../formats/text.js';
import { wordsOf } from '../language/interpreter.js';
import { withDefaults } from '../language/names.js';
import { COMMANDS } from './table.js';

/** A line's words, in which each name that has a default takes it. A line that cannot be split has none. */
function wordsIn(line: string): string[] {
  let words: string[] = [];
  collect([], {}, () => (words = wordsOf(line)));
  return words.map(withDefaults);
}

/**
 * The files named by its commands, by the scripts that it calls, and by the TASK cards of its decks, whether or not
 * those lines would be reached.
 */
export function filesMentioned(
  script: TextFile,
  folder = dirname(script.file),
  found = new Map<string, string>(),
): string[] {
  for (const line of script.lines) {
    const [first = '', ...rest] = wordsIn(line);
    const verb = first.toLowerCase();
    if (verb === 'card') filesMentioned({ file: script.file, lines: rest }, folder, found);
    if (verb !== 'task' && !COMMANDS.some(({ names, namesFiles }) => namesFiles && names.includes(verb)))
      continue;
    for (const [at, word] of rest.entries()) {
      const path = resolvePath(folder, word);
      const file = identityOfFile(path);
      const nested = at === 0 && COMMANDS.some(({ names, readsScript }) => readsScript && names[0] === verb);
      if (file === undefined || found.has(`${nested} ${file}`)) continue;
      found.set(`${nested} ${file}`, path);
      if (nested) collect([], {}, () => filesMentioned(readTextFile(path), undefined, found));
    }
  }
  return [...found.values()];
}
