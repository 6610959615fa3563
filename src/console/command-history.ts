// The lines that have been entered, kept from one sitting to the next.
import { StateFile, type StateFormat } from '../files/state-file.js';
import { ownPath } from '../files/state-folder.js';

/** As many as a shell commonly keeps. The file is rewritten for each line, so it must stay small. */
const MOST_LINES = 1000;

const FORMAT: StateFormat<{ lines: string[] }> = {
  version: 1,
  empty: () => ({ lines: [] }),
  read: ({ lines }) =>
    Array.isArray(lines) && lines.every((line) => typeof line === 'string') ? { lines } : undefined,
};

function extended(lines: readonly string[], more: readonly string[]): string[] {
  return [...lines, ...more].filter((line, at, all) => line !== all[at - 1]).slice(-MOST_LINES);
}

export class CommandHistory {
  /** Oldest first. Lines entered at another console meanwhile appear only in the next sitting. */
  lines: readonly string[];
  private readonly file: StateFile<{ lines: string[] }> | undefined;

  /** With no path, they are kept for this sitting alone. */
  constructor(path: string | undefined, warn: (message: string) => void) {
    this.file = path === undefined ? undefined : new StateFile(ownPath(path), FORMAT, warn);
    this.lines = this.file?.read().lines ?? [];
  }

  add(more: readonly string[]): void {
    if (more.length === 0) return;
    this.lines = extended(this.lines, more);
    this.file?.update(({ lines }) => ({ lines: extended(lines, more) }));
  }

  /** The latest line that holds the text, passing over so many other such lines. */
  search(text: string, skip: number): string | undefined {
    const matches = [...new Set(this.lines.toReversed())].filter((line) =>
      line.toLowerCase().includes(text.toLowerCase()),
    );
    return matches[Math.min(skip, matches.length - 1)];
  }
}
