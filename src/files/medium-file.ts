// One file behind a medium, brought up to date as the medium changes, and watched for what other programs do to it.
import { constants, realpathSync, rmSync, statSync } from 'node:fs';
import { InputError } from '../base/problem.js';
import { forkRoll, itemsFrom, newRoll, type Roll, sameItems } from '../base/roll.js';
import { encodeMedium, type MediumFormat } from '../formats/media/encode.js';
import type { Item } from '../hardware/devices/device.js';
import { lock } from './lock.js';
import { attempt, identityOfFile, withFile } from './system.js';

export const APPEND = constants.O_WRONLY | constants.O_APPEND | constants.O_NONBLOCK;

/** Changes when anything writes the file, or puts another in its place. It is empty if there is no file. */
export function stampOf(path: string): string {
  const stats = attempt('reach', path, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : '';
}

/** What has become of a file that no longer holds its medium. */
export function lossOf(path: string): 'deleted' | 'emptied' | 'changed' {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return 'deleted';
  return stats.isFile() && stats.size === 0 ? 'emptied' : 'changed';
}

export abstract class MediumFile {
  /** The path, past any symbolic links. */
  readonly real: string;
  /** What something else has done to the file, if it no longer has all that was written to it. */
  loss: ReturnType<typeof lossOf> | undefined;
  /** How often it has been found deleted, and made again. */
  timesMadeAgain = 0;
  /** A pipe or a terminal keeps nothing, so it can lose nothing. */
  protected readonly isRegular: boolean;
  /** What the file holds; for paper, beyond what it held at attach. */
  protected held: Roll<Item>;
  /** As we last saw it. */
  private stamp: string;
  private unlock: () => void;

  /** It is locked until it is closed. */
  constructor(
    readonly path: string,
    readonly format: MediumFormat,
    items: Roll<Item>,
  ) {
    this.isRegular = identityOfFile(path) !== undefined;
    this.real = this.isRegular ? attempt('reach', path, () => realpathSync(path)) : path;
    this.held = forkRoll(items);
    this.stamp = stampOf(this.real);
    this.unlock = lock(path);
  }

  /** If something else has changed the file, nothing in it is overwritten. If it has gone, it is made again. */
  update(items: Roll<Item>): void {
    attempt('write', this.path, () => {
      if (this.isRegular) this.noticeChanges();
      if (this.holds(items)) return;
      if (!this.mayWrite(items))
        throw new InputError(`cannot write ${this.path}: something else has ${this.loss ?? 'changed'} it`);
      try {
        this.write(items);
      } finally {
        this.stamp = stampOf(this.real);
      }
    });
  }

  /** All that the file should hold, for a copy of it. */
  contents(items: Roll<Item>): Iterable<Buffer> {
    return encodeMedium(this.format, itemsFrom(items));
  }

  close(): void {
    this.unlock();
  }

  protected holds(items: Roll<Item>): boolean {
    return sameItems(items, this.held);
  }

  /** Asked when something else has touched the file, which may have left its contents as they were. */
  protected abstract stillHasOurs(): boolean;
  protected abstract mayWrite(items: Roll<Item>): boolean;
  /** The file has just been made again, and is empty. */
  protected abstract beginAgain(descriptor: number): void;
  protected abstract write(items: Roll<Item>): void;

  private noticeChanges(): void {
    const stamp = stampOf(this.real);
    if (stamp === this.stamp) return;
    if (stamp === '') return this.makeAgain();
    const isFile = identityOfFile(this.real) !== undefined;
    // Lines that are printed after a loss do not bring back those that were lost.
    const staysLost = this.loss && this.format === 'paper';
    if (!isFile || !this.stillHasOurs()) this.loss = lossOf(this.real);
    else if (!staysLost) this.loss = undefined;
    if (!this.loss || this.format === 'paper') this.lockAgain();
    this.stamp = stamp;
  }

  private makeAgain(): void {
    withFile(this.real, 'wx', (descriptor) => {
      try {
        this.beginAgain(descriptor);
      } catch (error) {
        rmSync(this.real, { force: true });
        throw error;
      }
    });
    this.held = newRoll();
    this.loss = undefined;
    this.timesMadeAgain++;
    this.lockAgain();
    this.stamp = stampOf(this.real);
  }

  /** A lock is on a file and not on its name, so a new file of the same name needs its own. */
  private lockAgain(): void {
    const unlock = lock(this.real);
    this.unlock();
    this.unlock = unlock;
  }
}
