// Keeps files in step with the media in the state. The state is the truth: a file is made to hold what its
// medium holds, and after going back to before the attach, what it held then. A file that has been detached is
// forgotten, so nothing that happens afterwards, in the past or the future, can change it.
import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { collect, InputError, type Problem } from '../base/problem.js';
import { forkRoll, itemsFrom, type Roll, sameItems } from '../base/roll.js';
import { encodeMedium, type MediumFormat } from '../formats/media/encode.js';
import type { Device, Item, Medium } from '../hardware/devices/device.js';
import type { Site } from '../site/site.js';
import { ImageFile } from './image-file.js';
import type { MediumFile } from './medium-file.js';
import { PaperFile } from './paper-file.js';
import { ReadOnlyFile } from './read-only-file.js';
import { makeFolderFor, PRIVATE_FILE, statePath } from './state-folder.js';
import { identityOfFile } from './system.js';
import { replaceFile, sameFile } from './write.js';

const SYNC_MS = 200;
/** A file that is slow to write is written less often, so that the total stays in step with its size. */
const REST_FACTOR = 5;

/** How much of a file's name its rescued copy keeps. At four bytes to a character, the whole is still a legal name. */
const RESCUED_NAME_LENGTH = 50;

interface Attachment {
  id: number;
  path: string;
  format: MediumFormat;
  /** Absent for a file that is only read. */
  file?: MediumFile;
  readOnly?: ReadOnlyFile;
  /** What its medium held when it was attached. */
  original: Roll<Item>;
  /** What its medium holds, while its site is set aside. */
  itemsAside?: Roll<Item>;
  /** Why the latest attempt to bring its file up to date failed, if it did. */
  failure?: string;
}

function withAdvice(failure: string): string {
  return `${failure}. The data is still in memory: "dump" writes it elsewhere`;
}

function madeAgain(path: string): string {
  return `${path} was deleted or moved while it was attached, so it has been made again`;
}

function lost(path: string, loss: string): string {
  return `something else has ${loss} ${path} while it was attached`;
}

export class Attachments {
  private all: Attachment[] = [];
  /** Those of a site that a drill has displaced. */
  private aside: Attachment[] = [];
  /** In a trial run, every attach takes a copy and writes nothing. */
  inMemory = false;

  private nextSyncMs = 0;

  /** `warn` is told what other programs have done to the files. */
  constructor(
    private readonly site: Site,
    private readonly warn: (message: string) => void,
  ) {
    // An attach in a future that is being abandoned will now never happen.
    site.history?.onFork.add(() => {
      const unreached = this.all.filter(({ id }) => id > site.quickState.attachments);
      if (unreached.length > 0) this.sync();
      for (const attachment of unreached) this.letGo(attachment, true);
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

  /** Why the medium's file could not take a write when it was last looked at, and what to do about it. */
  whyUnwritable({ attachment }: Medium): string | undefined {
    const found = this.all.find(({ id }) => id === attachment);
    if (!found?.file) return undefined;
    // Paper is only appended to, so it can still be written after a loss.
    const loss = found.format === 'paper' ? undefined : found.file.loss;
    const why = found.failure ?? (loss && lost(found.path, loss));
    return why && withAdvice(why);
  }

  /** Refuses a path that is already being written, except by the medium that is being replaced. */
  checkFree(path: string, replaced?: Medium): void {
    if (this.aside.some(({ file }) => file && sameFile(file.real, path)))
      throw new InputError(`${path} is already attached for writing at your own site, which is set aside`);
    for (const cpu of this.site.quickState.cpus) {
      for (const { name, medium } of cpu.devices) {
        const file = this.all.find(({ id }) => id === medium.attachment)?.file;
        if (medium === replaced || !file || !sameFile(file.real, path)) continue;
        throw new InputError(`${path} is already attached for writing to ${cpu.name}'s ${name}`);
      }
    }
  }

  /** To be called before a medium is taken out. Unless forced, it throws if the file cannot be brought up to date. */
  release(medium: Medium, forced = false): void {
    const attachment = this.all.find(({ id }) => id === medium.attachment);
    if (!attachment) return;
    const problems = this.sync();
    if (attachment.failure && !forced) throw new InputError(problems);
    this.letGo(attachment, forced);
  }

  /** To be called before a medium is put in. A `copy` is kept in memory alone. */
  add(path: string, format: MediumFormat, medium: Medium, use: 'write' | 'read' | 'copy'): void {
    this.site.history?.abandonFuture(this.site.quickState);
    if (use === 'copy') return;
    const added: Attachment = { id: medium.attachment, path, format, original: forkRoll(medium.items) };
    if (use === 'write')
      added.file =
        format === 'tape' || format === 'disk'
          ? new ImageFile(path, format, medium.items)
          : new PaperFile(path);
    else if (identityOfFile(path)) added.readOnly = new ReadOnlyFile(path, format);
    this.all.push(added);
    // What this site itself writes to a file is no loss to a device that reads it.
    for (const reader of this.all) {
      const { readOnly } = reader;
      if (readOnly && this.all.some(({ file }) => file && sameFile(file.real, readOnly.real)))
        reader.readOnly = undefined;
    }
  }

  /** To be called before the whole state is replaced. It throws if any file cannot be brought up to date. */
  releaseAll(): void {
    this.syncOrRefuse();
    for (const attachment of this.all) this.rescueIfLost(attachment, false);
    for (const { file } of this.all.splice(0)) file?.close();
  }

  /**
   * To be called before the state is replaced for a while. The files are brought up to date, and stay locked.
   * Returns the function that takes them up again when the state comes back.
   */
  setAside(): () => void {
    this.syncOrRefuse();
    for (const attachment of this.all) attachment.itemsAside = forkRoll(this.wanted(attachment));
    this.aside = this.all.splice(0);
    return () => {
      this.all = this.aside.splice(0);
      for (const attachment of this.all) attachment.itemsAside = undefined;
    };
  }

  /** Calls `goBack`, makes the files follow their media, and returns what the operator should be told of them. */
  goBackWithFiles(goBack: () => void): string[] {
    const before = this.all.map((each) => forkRoll(this.wanted(each)));
    const wereIn = this.devices.map(({ medium }) => medium.attachment);
    goBack();
    const changed = this.all.filter((each, at) => each.file && !sameItems(before[at], this.wanted(each)));
    for (const attachment of changed) this.update(attachment, this.warn);
    return [
      ...changed.map(({ path, failure, file }) => {
        const obstacle = failure ?? (file?.loss && lost(path, file.loss));
        return obstacle ? `${path} could not go back: ${obstacle}.` : `${path} goes back too.`;
      }),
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
      this.update(attachment, this.warn);
      if (attachment.failure) problems.push({ message: withAdvice(attachment.failure) });
    }
    this.nextSyncMs = performance.now() + Math.max(SYNC_MS, REST_FACTOR * (performance.now() - startMs));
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

  /**
   * To be called on the way out. A medium that its file does not hold is saved in the state folder. An error then
   * says where, or only a warning if the file was just being read. Warnings are returned, and not given to `warn`,
   * since the screen may have gone.
   */
  close(): Problem[] {
    const problems: Problem[] = [];
    const warnings: Problem[] = [];
    for (const attachment of [...this.all.splice(0), ...this.aside.splice(0)]) {
      const { file, path } = attachment;
      this.update(attachment, () => {});
      const why = this.whyOutOfStep(attachment);
      if (why) {
        const failures: Problem[] = [];
        let saved: string | undefined;
        collect(failures, {}, () => (saved = `its data is saved as ${this.rescue(attachment)}`));
        if (saved && !file) warnings.push({ message: `${why}; ${saved}` });
        else problems.push({ message: why }, ...(saved ? [{ message: saved }] : failures));
      } else if (file?.timesMadeAgain) warnings.push({ message: madeAgain(path) });
      file?.close();
    }
    if (problems.length > 0) throw new InputError([...warnings, ...problems]);
    return warnings;
  }

  private get devices(): Device[] {
    return this.site.quickState.cpus.flatMap(({ devices }) => devices);
  }

  private wanted({ id, original, itemsAside }: Attachment): Roll<Item> {
    return (
      itemsAside ?? this.devices.find(({ medium }) => medium.attachment === id)?.medium.items ?? original
    );
  }

  private update(attachment: Attachment, warn: (message: string) => void): void {
    const { file, path } = attachment;
    if (!file) return;
    const { loss, timesMadeAgain } = file;
    const found: Problem[] = [];
    collect(found, {}, () => file.update(this.wanted(attachment)));
    attachment.failure = found[0]?.message;
    if (attachment.failure) return;
    if (file.timesMadeAgain > timesMadeAgain) warn(madeAgain(path));
    if (file.loss && !loss) warn(withAdvice(lost(path, file.loss)));
  }

  private syncOrRefuse(): void {
    const problems = this.sync();
    if (problems.length > 0) throw new InputError(problems);
  }

  /** Why its file does not hold what its medium holds, if it does not. */
  private whyOutOfStep({ failure, file, readOnly, original, path }: Attachment): string | undefined {
    const loss = file?.loss ?? readOnly?.lossOf(original);
    return failure ?? (loss && lost(path, loss));
  }

  /** Writes its medium to the state folder, and returns the path. */
  private rescue(attachment: Attachment): string {
    const { file, format, path } = attachment;
    const name = basename(path).slice(-RESCUED_NAME_LENGTH);
    const rescued = statePath(`rescued-${Date.now()}-${randomUUID().slice(0, 4)}-${name}`);
    const items = this.wanted(attachment);
    makeFolderFor(rescued);
    replaceFile(rescued, file?.contents(items) ?? encodeMedium(format, itemsFrom(items)), {
      mode: PRIVATE_FILE,
    });
    return rescued;
  }

  /** Rescues a medium that is about to leave memory, if its file does not hold it. Unless forced, a failure throws. */
  private rescueIfLost(attachment: Attachment, forced: boolean): void {
    const why = this.whyOutOfStep(attachment);
    if (!why) return;
    const failures: Problem[] = [];
    collect(failures, {}, () => this.warn(`${why}; its data is saved as ${this.rescue(attachment)}`));
    if (failures.length === 0) return;
    const unsaved = `${why}, and no copy could be saved: ${failures[0].message}`;
    if (!forced) throw new InputError(withAdvice(unsaved));
    this.warn(unsaved);
  }

  private letGo(attachment: Attachment, forced: boolean): void {
    this.rescueIfLost(attachment, forced);
    this.all = this.all.filter((other) => other !== attachment);
    attachment.file?.close();
  }
}
