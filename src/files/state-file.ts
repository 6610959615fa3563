// A small versioned JSON file in the user's state folder.
import { existsSync, renameSync } from 'node:fs';
import { InputError } from '../base/problem.js';
import { isRecord } from '../formats/json.js';
import { decode } from '../formats/text.js';
import { readBytes } from './read.js';
import { makeFolderFor, PRIVATE_FILE } from './state-folder.js';
import { attempt } from './system.js';
import { replaceFile } from './write.js';

const MOST_BYTES = 64 * 1024 * 1024;

export interface StateFormat<T> {
  version: number;
  empty(): T;
  /** Undefined if the content is not what it should be. */
  read(content: Record<string, unknown>, version: number): T | undefined;
}

/** Undefined if the file is not JSON. */
export function readJson(path: string): unknown {
  const bytes = readBytes(path, MOST_BYTES);
  try {
    return JSON.parse(decode(bytes).replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

/** A problem with the file never stops the program: `warn` is told once, and the value lives on in memory. */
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
    this.guarded(() => makeFolderFor(this.path));
    this.value = change(this.read());
    const text = `${JSON.stringify({ version: this.format.version, ...this.value }, null, 1)}\n`;
    this.guarded(() => replaceFile(this.path, [text], { durable: false, mode: PRIVATE_FILE }));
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
    const content = readJson(path);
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
