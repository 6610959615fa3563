// Decks and programs, from their files.
import { dirname } from 'node:path';
import { assemble } from '../../formats/assembler/assemble.js';
import type { Program } from '../../hardware/program.js';
import type { SiteSpec } from '../../link/spec.js';
import { readDeck } from '../../site/deck.js';
import { packageFile, readTextFile, resolvePath } from './files.js';

export function loadSource(path: string): Program {
  return assemble(readTextFile(path)).program;
}

/** With no path, the built-in site. */
export function loadDeck(path = packageFile('scenarios', 'site.sysgen')): SiteSpec {
  return readDeck(readTextFile(path), (program) => loadSource(resolvePath(dirname(path), program)));
}
