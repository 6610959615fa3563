// Decks and programs, from their files.
import { dirname } from 'node:path';
import { assemble } from '../formats/assembler/assemble.js';
import type { TextFile } from '../formats/text.js';
import type { Program } from '../hardware/program.js';
import type { SiteSpec } from '../link/spec.js';
import { readDeck } from '../site/deck.js';
import { confinedPath, packageFile, readTextFile } from './read.js';

let builtIn: string | undefined;

export function builtInDeck(): string {
  return (builtIn ??= packageFile('scenarios', 'site.sysgen'));
}

export function loadSource(path: string): Program {
  return assemble(readTextFile(path)).program;
}

/** The programs on its TASK cards are looked for in `folder`. */
export function deckFromText(deck: TextFile, folder: string, confinedTo?: string): SiteSpec {
  return {
    ...readDeck(deck, (program) => loadSource(confinedPath(folder, program, confinedTo))),
    folder,
  };
}

export function loadDeck(path = builtInDeck(), confinedTo?: string): SiteSpec {
  return deckFromText(readTextFile(path), dirname(path), confinedTo);
}
