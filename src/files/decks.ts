// Decks and programs, from their files.
import { dirname } from 'node:path';
import type { Problem } from '../base/problem.js';
import { assemble } from '../formats/assembler/assemble.js';
import type { TextFile } from '../formats/text.js';
import type { Program } from '../hardware/program.js';
import type { SiteSpec } from '../link/spec.js';
import { readDeck } from '../site/deck.js';
import { confinedPath, packageFile } from './paths.js';
import { readTextFile } from './read.js';

let builtIn: string | undefined;

export function builtInDeck(): string {
  return (builtIn ??= packageFile('scenarios', 'site.sysgen'));
}

/** Is told what the assembler doubts in a program on a TASK card. */
type Warn = (warnings: Problem[]) => void;

function loadSource(path: string, warn?: Warn): Program {
  const { program, warnings } = assemble(readTextFile(path));
  warn?.(warnings);
  return program;
}

/** The programs on its TASK cards are looked for in `folder`. */
export function deckFromText(deck: TextFile, folder: string, confinedTo?: string, warn?: Warn): SiteSpec {
  return {
    ...readDeck(deck, (program) => loadSource(confinedPath(folder, program, confinedTo), warn)),
    folder,
  };
}

export function loadDeck(path = builtInDeck(), confinedTo?: string, warn?: Warn): SiteSpec {
  return deckFromText(readTextFile(path), dirname(path), confinedTo, warn);
}
