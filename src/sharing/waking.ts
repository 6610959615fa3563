// A process that has been stopped wakes with old news of the other end, which may have left meanwhile. So each end
// reads what is waiting on its socket before it acts.
import { HEARTBEAT_MS } from './protocol.js';

/** The heartbeat looks at the time once in each beat, so a gap of two means that the process was not running. */
const STOPPED_MS = 2 * HEARTBEAT_MS;
/** This is far longer than it takes to read a full socket, and too short for a person to mind. */
const CATCHING_UP_MS = 100;

export class Waking {
  /** How long the process was stopped, while it is still catching up. At other times it is 0. */
  private gapMs = 0;
  private lookedMs = performance.now();
  private readonly waiting: (() => void)[] = [];

  /** How long the process was stopped, if it has only just woken, and otherwise 0. Ask at least once in each beat. */
  stoppedMs(): number {
    const nowMs = performance.now();
    if (nowMs - this.lookedMs > STOPPED_MS) {
      this.gapMs = nowMs - this.lookedMs;
      // Sockets are read between a timer and an immediate, however late the timer is.
      setTimeout(() => setImmediate(() => this.catchUp()), CATCHING_UP_MS);
    }
    this.lookedMs = nowMs;
    return this.gapMs;
  }

  /** Does the work at once, or after catching up if the process has only just woken. */
  whenCaughtUp(work: () => void): void {
    if (this.stoppedMs() > 0) this.waiting.push(work);
    else work();
  }

  private catchUp(): void {
    this.gapMs = 0;
    for (const work of this.waiting.splice(0)) work();
  }
}
