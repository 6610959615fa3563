// Keeps files in step with the media in the state. The state is the truth: a file is made to hold what its
// medium holds, and after going back to before the attach, what it held then. A file that has been detached is
// forgotten, so nothing that happens afterwards, in the past or the future, can change it.
import { basename } from 'node:path';
import { collect, InputError, type Problem } from '../base/problem.js';
import { forkRoll, itemsFrom, type Roll, sameItems } from '../base/roll.js';
import { encodeMedium, type MediumFormat } from '../formats/media/encode.js';
import type { Device, Item, Medium } from '../hardware/devices/device.js';
import type { Site } from '../site/site.js';
import { MediumFile } from './medium-file.js';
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

  private nextSyncMs = 0;

  constructor(private readonly site: Site) {
    // An attach in a future that is being abandoned will now never happen.
    site.history?.onFork.add(() => {
      const unreached = this.all.filter(({ id }) => id > site.quickState.attachments);
      if (unreached.length > 0) this.sync();
      for (const attachment of unreached) this.forget(attachment);
    });
  }

  get any(): boolean {
    return this.all.some(({ file }) => file);
  }

  /** Marks the description of a medium that came from a file but is no longer tied to it, as after a restore. */
  describe(medium: Medium, description: string): string {
    return this.isCopy(medium) ? `${description}, in memory` : description;
  }

  isCopy({ attachment }: Medium): boolean {
    return attachment !== 0 && !this.all.some(({ id }) => id === attachment);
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
    this.forget(attachment);
  }

  /** Before a medium is put in. `writable` is undefined for a copy in memory. */
  add(path: string, format: MediumFormat, medium: Medium, writable: boolean | undefined): void {
    this.site.history?.abandonFuture(this.site.quickState);
    const file = writable ? new MediumFile(path, format, medium.items) : undefined;
    if (writable !== undefined)
      this.all.push({ id: medium.attachment, path, file, original: forkRoll(medium.items) });
  }

  /** Before the whole state is replaced. */
  releaseAll(): void {
    for (const { file } of this.takeAll()) file?.close();
  }

  /** The same, but the files stay locked. Returns the function that takes them up again when the state comes back. */
  setAside(): () => void {
    const all = this.takeAll();
    return () => (this.all = all);
  }

  /** Goes back, and returns what the operator should be told of the files. */
  following(goBack: () => void): string[] {
    const before = this.all.map((each) => forkRoll(this.wanted(each)));
    const wereIn = this.devices.map(({ medium }) => medium.attachment);
    goBack();
    return [
      ...this.all
        .filter((each, at) => each.file && !sameItems(before[at], this.wanted(each)))
        .map(({ path }) => `${path} goes back too.`),
      ...this.devices.flatMap(({ name, medium }, at) =>
        medium.attachment === wereIn[at] || !this.isCopy(medium)
          ? []
          : `${medium.label} was detached, and stays as it is. ${name} holds a copy in memory.`,
      ),
    ];
  }

  /** Writes every file that is out of date, and returns what went wrong. */
  sync(): Problem[] {
    const startMs = performance.now();
    const problems: Problem[] = [];
    for (const attachment of this.all) {
      const { file } = attachment;
      const items = this.wanted(attachment);
      const found: Problem[] = [];
      if (file && !file.holds(items)) collect(found, {}, () => file.write(items));
      attachment.failure = found[0]?.message;
      if (attachment.failure) problems.push({ message: withAdvice(attachment.failure) });
    }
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
      file?.close();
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

  private get devices(): Device[] {
    return this.site.quickState.cpus.flatMap(({ devices }) => devices);
  }

  private wanted({ id, original }: Attachment): Roll<Item> {
    return this.devices.find(({ medium }) => medium.attachment === id)?.medium.items ?? original;
  }

  private forget(attachment: Attachment): void {
    this.all = this.all.filter((other) => other !== attachment);
    attachment.file?.close();
  }

  private takeAll(): Attachment[] {
    const problems = this.sync();
    if (problems.length > 0) throw new InputError(problems);
    return this.all.splice(0);
  }
}
