import { printable } from '../base/problem.js';

const TERMINAL_MS = 100;
const LOG_MS = 5000;

/** Progress on standard error: one line that is rewritten on a terminal, and elsewhere a line now and then. */
export class Meter {
  private shownAtMs = performance.now();
  private showing = false;

  show(text: string): void {
    const { stderr } = process;
    if (!text) return this.clear();
    if (performance.now() - this.shownAtMs < (stderr.isTTY ? TERMINAL_MS : LOG_MS)) return;
    this.shownAtMs = performance.now();
    this.showing = stderr.isTTY;
    stderr.write(
      stderr.isTTY ? `\r\x1b[K${printable(text).slice(0, stderr.columns - 1)}` : `${printable(text)}\n`,
    );
  }

  clear(): void {
    if (this.showing) process.stderr.write('\r\x1b[K');
    this.showing = false;
  }
}
