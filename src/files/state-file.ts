// A small versioned JSON file in the user's state folder.
import { existsSync, renameSync } from 'node:fs';
import { InputError } from '../base/problem.js';
import { decode } from '../formats/text.js';
import { isRecord } from '../formats/json.js';
import { attempt, readBytes } from './read.js';
import { lockFolderOf } from './lock.js';
import { makeFolderFor } from './state-folder.js';
import { replaceFile } from './write.js';

const MOST_BYTES = 64 * 1024 * 1024;

export interface StateFormat<T> {
  version: number;
  empty(): T;
  /** Undefined if the content is not what it should be. */
  read(content: Record<string, unknown>, version: number): T | undefined;
  /** Losing a change matters, so each waits for the disk, and for any other modlink that is making one. */
  precious?: true;
}

function parsed(bytes: Buffer): unknown {
  try {
    return JSON.parse(decode(bytes).replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

/** Trouble with the file never stops the program: `warn` is told once, and the value lives on in memory. */
export class StateFile<T extends object> {
  private value: T;
  private usable = true;

  constructor(
    private readonly path: string,
    private readonly format: StateFormat<T>,
    private readonly warn: (message: string) => void,
  ) {
    this.value = format.empty();
  }

  read(): T {
    this.guarded(() => this.load());
    return this.value;
  }

  /** Reads the file again first, since another console may have written it. */
  update(change: (value: T) => T): void {
    let unlock = (): void => {};
    this.guarded(() => {
      makeFolderFor(this.path);
      if (this.format.precious) unlock = lockFolderOf(this.path);
    });
    try {
      this.value = change(this.read());
      const text = `${JSON.stringify({ version: this.format.version, ...this.value }, null, 1)}\n`;
      this.guarded(() => replaceFile(this.path, [text], this.format.precious ?? false));
    } finally {
      unlock();
    }
  }

  private guarded(work: () => void): void {
    try {
      if (this.usable) work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.usable = false;
      this.warn(`${error.message}, so nothing new will be kept there.`);
    }
  }

  private load(): void {
    const { path, format } = this;
    if (!existsSync(path)) return;
    const content = parsed(readBytes(path, MOST_BYTES));
    const version = isRecord(content) ? content.version : undefined;
    if (typeof version === 'number' && version > format.version)
      throw new InputError(`${path} is from a newer modlink`);
    const value =
      isRecord(content) && typeof version === 'number' && version >= 1
        ? format.read(content, version)
        : undefined;
    if (value) {
      this.value = value;
      return;
    }
    let aside = `${path}.damaged`;
    for (let count = 2; existsSync(aside); count++) aside = `${path}.damaged-${count}`;
    attempt('set aside', path, () => renameSync(path, aside));
    this.warn(`${path} is damaged, and has been set aside as ${aside}.`);
  }
}
