// The text file behind a printer or a teletype. Lines are appended to what it held, and other programs may append to
// it as well. Going back in time cuts our own lines off again, so long as nothing else has written it.
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import {
  commonLength,
  forkRoll,
  itemsFrom,
  lengthOf,
  newRoll,
  type Roll,
  sameItems,
  truncate,
} from '../base/roll.js';
import { encodeMedium } from '../formats/media/encode.js';
import type { Item } from '../hardware/devices/device.js';
import { APPEND, MediumFile } from './medium-file.js';
import { attempt, withFile } from './system.js';
import { peekFile, piecesOf } from './write.js';

/** A few lines' worth: enough to tell a file that has been added to from another one. */
const ENDING_BYTES = 512;

export class PaperFile extends MediumFile {
  private appendedBytes = 0;
  /** A newline to go before our first line, if the file's old last line needed ending. */
  private lead = '';
  /** The file's size and its last bytes, as we left it. */
  private size = 0;
  private ending = '';
  /** Something else has written it too, so no line can be taken back. */
  private isShared = false;
  /** Where the file must be cut, because a write failed part way. */
  private halfWrittenFrom: number | undefined;
  /** What it held at attach is not in memory, so the file is kept open in case it is deleted. */
  private readonly earlier: { descriptor: number; bytes: number } | undefined;

  constructor(path: string) {
    super(path, 'paper', newRoll());
    if (!this.isRegular) return;
    this.noteEnding();
    if (this.size === 0) return;
    this.earlier = { descriptor: attempt('read', path, () => openSync(path, 'r')), bytes: this.size };
    if (!/[\n\f]$/.test(this.ending)) this.lead = '\n';
  }

  override *contents(items: Roll<Item>): Generator<Buffer> {
    let last: number | undefined;
    for (const piece of this.earlierPieces()) {
      last = piece.at(-1);
      yield piece;
    }
    if (last !== undefined) yield Buffer.from(this.lead);
    yield* super.contents(items);
  }

  override close(): void {
    if (this.earlier) closeSync(this.earlier.descriptor);
    super.close();
  }

  protected override holds(items: Roll<Item>): boolean {
    return this.halfWrittenFrom === undefined && sameItems(items, this.held);
  }

  protected stillHasOurs(): boolean {
    this.isShared ||= statSync(this.real).size !== this.size;
    return peekFile(this.real, this.size - this.ending.length, this.ending.length) === this.ending;
  }

  protected mayWrite(items: Roll<Item>): boolean {
    const takesBack =
      this.halfWrittenFrom !== undefined || commonLength(items, this.held) < lengthOf(this.held);
    return !takesBack || !(this.isShared || this.loss);
  }

  protected beginAgain(descriptor: number): void {
    for (const piece of this.earlierPieces()) writeFileSync(descriptor, piece);
    this.appendedBytes = 0;
    this.isShared = false;
    this.halfWrittenFrom = undefined;
    this.noteEnding();
    if (this.size === 0) this.lead = '';
  }

  /** Takes back the lines that the paper no longer has, then appends. A failure takes back what it had half written. */
  protected write(items: Roll<Item>): void {
    withFile(this.real, APPEND, (descriptor) => {
      const kept = commonLength(items, this.held);
      if (!this.isRegular) this.append(descriptor, items, kept);
      else {
        try {
          this.cutHalfWritten(descriptor);
          this.takeBack(descriptor, kept);
          const { size } = fstatSync(descriptor);
          this.halfWrittenFrom = size;
          this.append(descriptor, items, kept);
          fdatasyncSync(descriptor);
          this.appendedBytes += fstatSync(descriptor).size - size;
          this.halfWrittenFrom = undefined;
        } finally {
          this.cutHalfWritten(descriptor);
          this.noteEnding();
        }
      }
      this.held = forkRoll(items);
    });
  }

  private append(descriptor: number, items: Roll<Item>, kept: number): void {
    if (this.appendedBytes === 0 && kept < lengthOf(items)) writeFileSync(descriptor, this.lead);
    for (const piece of encodeMedium('paper', itemsFrom(items, kept))) writeFileSync(descriptor, piece);
  }

  private cutHalfWritten(descriptor: number): void {
    if (this.halfWrittenFrom !== undefined) ftruncateSync(descriptor, this.halfWrittenFrom);
    this.halfWrittenFrom = undefined;
  }

  private takeBack(descriptor: number, kept: number): void {
    if (kept === lengthOf(this.held)) return;
    let surplus = 0;
    for (const piece of encodeMedium('paper', itemsFrom(this.held, kept))) surplus += piece.length;
    const cut = kept === 0 ? this.appendedBytes : surplus;
    ftruncateSync(descriptor, Math.max(0, fstatSync(descriptor).size - cut));
    this.appendedBytes -= cut;
    truncate(this.held, kept);
  }

  private earlierPieces(): Iterable<Buffer> {
    // A file that was rewritten in place no longer begins with what it held.
    const { earlier } = this;
    const wasRewritten = earlier && this.loss && fstatSync(earlier.descriptor).nlink > 0;
    return earlier && !wasRewritten ? piecesOf(earlier.descriptor, earlier.bytes) : [];
  }

  private noteEnding(): void {
    this.size = statSync(this.real).size;
    this.ending = peekFile(
      this.real,
      Math.max(0, this.size - ENDING_BYTES),
      Math.min(this.size, ENDING_BYTES),
    );
  }
}
