// Keeps host files in step with the media in the state. The state is the truth: a file is made to hold what its
// medium holds, and after going back to before the attach, what it held then.
import { basename } from 'node:path';
import { collect, InputError, type Problem } from '../base/problem.js';
import { forkRoll, itemsFrom, type Roll, sameItems } from '../base/roll.js';
import { encodeMedium, type MediumFormat } from '../formats/media/encode.js';
import type { Item, Medium } from '../hardware/devices/device.js';
import type { Site } from '../site/site.js';
import { MediumFile, stampOf } from './medium-file.js';
import { makeFolderFor, statePath } from './state-folder.js';
import { replaceFile, sameFile } from './write.js';

const SYNC_MS = 200;
/** A file that is slow to write is written less often, so that the total stays in step with its size. */
const PATIENCE = 5;

interface Attachment {
  id: number;
  path: string;
  /** Absent for a file that is only read. */
  file?: MediumFile;
  original: Roll<Item>;
  /** What it held when it was last detached, and when that was. */
  detached?: { items: Roll<Item>; t: number };
  /** Going back past its attach undoes what it wrote: it was in its device, or its file now is. */
  follows?: boolean;
  /** The failure that the operator has already been told of. */
  failure?: string;
}

function withAdvice(failure: string): string {
  return `${failure}. The data is still in memory: "dump" writes it elsewhere`;
}

export class Attachments {
  private all: Attachment[] = [];
  /** In a trial run, every attach takes a copy and writes nothing. */
  inMemory = false;
  private readonly stamps = new Map<string, string>();
  private nextSyncMs = 0;

  constructor(private readonly site: Site) {}

  get any(): boolean {
    return this.all.some(({ file }) => file);
  }

  /** Marks the description of a medium that came from a file but is no longer tied to it, as after a restore. */
  describe({ attachment }: Medium, description: string): string {
    return attachment === 0 || this.all.some(({ id }) => id === attachment)
      ? description
      : `${description}, in memory`;
  }

  /** Refuses a path that is already being written, except by the medium that is being replaced. */
  checkFree(path: string, replaced?: Medium): void {
    for (const cpu of this.site.quickState.cpus) {
      for (const { name, medium } of cpu.devices) {
        const file = this.all.find(({ id }) => id === medium.attachment)?.file;
        if (medium === replaced || !file || !sameFile(file.real, path)) continue;
        throw new InputError(`${path} is already attached for writing to ${cpu.name}'s ${name}`);
      }
    }
  }

  /** Before a medium is taken out. Unless forced, it stays in if its file cannot be brought up to date. */
  release(medium: Medium, forced = false): void {
    const attachment = this.all.find(({ id }) => id === medium.attachment);
    if (!attachment) return;
    const problems = this.sync();
    if (attachment.failure && !forced) throw new InputError(problems);
    if (attachment.failure) this.all = this.all.filter((other) => other !== attachment);
    attachment.detached = { items: forkRoll(medium.items), t: this.site.nowNs };
  }

  /** Before a medium is put in. `writable` is undefined for a copy in memory. Attachments of an abandoned future go. */
  add(path: string, format: MediumFormat, medium: Medium, writable: boolean | undefined): void {
    const file = writable ? new MediumFile(path, format, medium.items) : undefined;
    const changedElsewhere = file && this.stamps.get(file.real) !== stampOf(file.real);
    this.all = this.all.filter(
      ({ id, file: other }) => id < medium.attachment && !(changedElsewhere && other?.real === file.real),
    );
    if (writable !== undefined)
      this.all.push({ id: medium.attachment, path, file, original: forkRoll(medium.items) });
    if (file) this.stamps.set(file.real, stampOf(file.real));
  }

  /** Before the whole state is replaced. Returns the function that takes the files again, should it come back. */
  releaseAll(): () => void {
    const problems = this.sync();
    if (problems.length > 0) throw new InputError(problems);
    const [all, stamps] = [this.all, [...this.stamps]];
    this.all = [];
    return () => {
      this.all = all;
      for (const [path, stamp] of stamps) this.stamps.set(path, stamp);
    };
  }

  /** Goes back, and returns the files that will change to follow. One that has been detached stays as it is. */
  following(goBack: () => void): string[] {
    for (const each of this.all)
      if (each.id <= this.site.quickState.attachments) each.follows = this.mounted(each.id) !== undefined;
    const before = this.all.map((each) => forkRoll(this.wanted(each)));
    goBack();
    const inUse = new Set(this.all.filter(({ id }) => this.mounted(id)).map(({ file }) => file?.real));
    for (const each of this.all) each.follows ||= inUse.has(each.file?.real);
    return [
      ...new Set(
        this.all
          .filter((each, at) => each.file && !sameItems(before[at], this.wanted(each)))
          .map(({ path }) => path),
      ),
    ];
  }

  /** Writes every file that is out of date, and returns what went wrong. */
  sync(): Problem[] {
    const startMs = performance.now();
    const problems: Problem[] = [];
    // One file may have been attached more than once: undo the later attachments first, newest first.
    const reached = this.site.quickState.attachments;
    for (const attachment of [
      ...this.all.filter(({ id }) => id > reached).reverse(),
      ...this.all.filter(({ id }) => id <= reached),
    ]) {
      const found: Problem[] = [];
      collect(found, {}, () => this.update(attachment));
      attachment.failure = found[0]?.message;
      if (attachment.failure) problems.push({ message: withAdvice(attachment.failure) });
    }
    const reachNs = this.site.history?.oldest.clock.nowNs ?? Infinity;
    this.all = this.all.filter(
      (each) => !each.detached || each.detached.t >= reachNs || this.mounted(each.id),
    );
    this.nextSyncMs = performance.now() + Math.max(SYNC_MS, PATIENCE * (performance.now() - startMs));
    return problems;
  }

  /** Milliseconds until `syncIfDue` will act. */
  get dueInMs(): number {
    return Math.max(0, this.nextSyncMs - performance.now());
  }

  /** To be called often. Returns only the failures that are new. */
  syncIfDue(): Problem[] {
    if (!this.any || this.dueInMs > 0) return [];
    const told = this.all.map(({ failure }) => failure && withAdvice(failure));
    return this.sync().filter(({ message }) => !told.includes(message));
  }

  /** On the way out. What cannot go to its own file is put in the state folder, and the error says where. */
  close(): void {
    const problems: Problem[] = [];
    this.sync();
    for (const attachment of this.all.splice(0)) {
      const { file, failure, path, id } = attachment;
      if (!file || !failure) continue;
      const rescue = statePath(`rescued-${Date.now()}-${id}-${basename(path)}`);
      problems.push({ message: failure });
      collect(problems, {}, () => {
        makeFolderFor(rescue);
        replaceFile(rescue, encodeMedium(file.format, itemsFrom(this.wanted(attachment))));
        problems.push({ message: `its data is saved as ${rescue}` });
      });
    }
    if (problems.length > 0) throw new InputError(problems);
  }

  private wanted({ id, original, detached, follows }: Attachment): Roll<Item> {
    const undone = id > this.site.quickState.attachments && follows;
    return this.mounted(id)?.items ?? (undone ? original : (detached?.items ?? original));
  }

  private mounted(id: number): Medium | undefined {
    return this.site.quickState.cpus
      .flatMap(({ devices }) => devices)
      .find(({ medium }) => medium.attachment === id)?.medium;
  }

  private update(attachment: Attachment): void {
    const { file } = attachment;
    const items = this.wanted(attachment);
    if (!file || file.holds(items)) return;
    const stamp = stampOf(file.real);
    const untouched = stamp === '' || stamp === this.stamps.get(file.real);
    try {
      file.write(items, untouched);
    } finally {
      if (untouched) this.stamps.set(file.real, stampOf(file.real));
    }
  }
}
