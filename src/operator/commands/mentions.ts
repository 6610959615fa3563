// The files that a script may use, found without running it. It errs towards too many.
import { dirname } from 'node:path';
import { collect } from '../../base/problem.js';
import type { TextFile } from '../../formats/text.js';
import { identityOfFile, readTextFile, resolvePath } from '../../files/read.js';
import { tokenizeCommand } from '../language/interpreter.js';
import { withDefaults } from '../language/names.js';
import { COMMANDS } from './table.js';

function wordsOf(line: string): string[] {
  let words: string[] = [];
  collect([], {}, () => (words = tokenizeCommand(line).map(({ text }) => text)));
  words = words.map(withDefaults);
  return words.filter((word, at) => at > 0 || !word.endsWith(':'));
}

/** Those named by its commands, by the scripts that it does, and by the TASK cards of its decks, reached or not. */
export function filesMentioned(
  script: TextFile,
  folder = dirname(script.file),
  found = new Map<string, string>(),
): string[] {
  for (const line of script.lines) {
    const [first = '', ...rest] = wordsOf(line);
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
