// A terminal hands over a paste in pieces. A guest puts them together again, so that the host gets all of it or none.
import { PASTE_END, PASTE_START, SILENCE_MS } from '../console/terminal/input.js';
import { MOST_PASTED_CHARACTERS } from './protocol.js';

/** Some terminals do not mark a paste. Nobody types this much between two reads, so such a piece is part of one. */
const LEAST_UNMARKED_PIECE = 256;
/** An unmarked paste has ended when nothing follows for this long, which is more than a usual network's round trip. */
const UNMARKED_QUIET_MS = 300;

export interface PasteSink {
  typed(keys: string): void;
  pasted(keys: string): void;
  overlong(): void;
}

export class Pastes {
  /** Whether a paste has begun whose end mark has not come. */
  isOpen = false;
  private gathered = '';
  /** The end of what has come, since a mark may be cut in two. */
  private tail = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly sink: PasteSink) {}

  feed(piece: string): void {
    const latest = this.tail + piece;
    const [start, end] = [PASTE_START, PASTE_END].map((mark) => latest.lastIndexOf(mark));
    this.tail = latest.slice(1 - PASTE_END.length);
    if (start !== end) this.isOpen = start > end;
    const isKeys = this.gathered === '' && start === end && piece.length < LEAST_UNMARKED_PIECE;
    if (isKeys) return this.sink.typed(piece);
    if (this.gathered.length <= MOST_PASTED_CHARACTERS) this.gathered += piece;
    clearTimeout(this.timer);
    if (end > start) return this.finish();
    // If this process was held up, the timer is late and more is waiting. That is read before the immediate.
    const timer = setTimeout(
      () => setImmediate(() => this.timer === timer && this.finish()),
      this.isOpen ? SILENCE_MS : UNMARKED_QUIET_MS,
    );
    this.timer = timer;
  }

  /** Drops whatever has been gathered. */
  forget(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.gathered = '';
    this.isOpen = false;
  }

  private finish(): void {
    const { gathered } = this;
    this.forget();
    if (gathered.length > MOST_PASTED_CHARACTERS) this.sink.overlong();
    else this.sink.pasted(gathered);
  }
}
