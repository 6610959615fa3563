// The files that a flag asks for. None may be a file that the run uses, however late that comes to light.
import { InputError } from '../base/problem.js';
import { LineFile } from '../files/line-file.js';
import { onUse } from '../files/read.js';
import { identityOfFile } from '../files/system.js';
import { isExpendable, sameFile } from '../files/write.js';
import type { TextFile } from '../formats/text.js';
import { filesMentioned } from '../operator/commands/mentions.js';
import { Batch } from './batch.js';
import { onTheWayOut } from './exit.js';

const STANDARD_INPUT = 0;

export interface LineWriter {
  write(line: string): void;
  /** Without `keep`, a file that held something is left as it was. */
  close(keep?: boolean): void;
}

/** It must be made before the run reads anything, since it learns of each file as that is used. */
export class Outputs {
  private readonly used = new Set([identityOfFile(STANDARD_INPUT)]);
  private readonly claimed: { path: string; spared: boolean }[] = [];

  constructor() {
    const stopWatching = onUse.add((path) => {
      this.used.add(identityOfFile(path));
      const output = this.claimed.find((each) => sameFile(each.path, path));
      if (!output) return;
      output.spared = true;
      throw new InputError(`${path} is also named as an output of this run; it has been left as it was`);
    });
    onTheWayOut(() => void stopWatching());
  }

  /**
   * Refuses a path that the run has used, or that these scripts may use. Returns the function that opens it. `-` is
   * standard output.
   */
  claim(path: string, scripts: readonly TextFile[]): () => LineWriter {
    if (path === '-')
      return () => {
        const batch = new Batch();
        return { write: batch.write, close: () => batch.flush() };
      };
    const file = identityOfFile(path);
    const others = (): string[] => [
      ...this.claimed.map((each) => each.path),
      ...(isExpendable(path) ? [] : scripts.flatMap((script) => filesMentioned(script))),
    ];
    if (file !== undefined && (others().some((other) => sameFile(other, path)) || this.used.has(file)))
      throw new InputError(`cannot write ${path}: this run already uses it, so it has been left as it was`);
    const output = { path, spared: false };
    this.claimed.push(output);
    return () => {
      if (output.spared) throw new InputError(`${path} has been left as it was`);
      const lines = new LineFile(path);
      return {
        write: (line) => lines.write(line),
        close: (keep = true) => lines.close(keep && !output.spared),
      };
    };
  }
}

export function writeAll(open: () => LineWriter, lines: readonly string[]): void {
  const file = open();
  for (const line of lines) file.write(line);
  file.close();
}
