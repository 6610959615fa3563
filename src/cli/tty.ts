// The process's own terminal.
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { InputError } from '../base/problem.js';
import { PASTE_END, PASTE_START, SILENCE_MS } from '../console/terminal/input.js';
import { nap } from '../files/system.js';

export const HAS_JOB_CONTROL = process.platform !== 'win32';

/**
 * Every way out waits this long for more input. It is too short to notice, and a paste that is under way sends more
 * sooner.
 */
const QUIET_MS = 50;
/** Once more has come, the rest may be crossing a network, so it is given longer than any usual round trip. */
const QUIET_AFTER_INPUT_MS = 500;
/** Input that never ends must not keep the process for ever. Megabytes are read in less time than this. */
const LONGEST_DISCARD_MS = 30_000;
/** How long to wait before trying again a terminal that was not ready. It is far less than a frame. */
export const RETRY_MS = 5;

export function checkTerminal(instead: string): void {
  if (!process.stdin.isTTY || !process.stdout.isTTY)
    throw new InputError(`the console needs a terminal; ${instead}`);
  if (process.env.TERM === 'dumb')
    throw new InputError(`the console cannot draw on a dumb terminal; ${instead}`);
}

/**
 * Stops the whole process group, as the terminal would: under npm, the shell is waiting for npm. It returns when
 * the process is continued, or at once where there is no job control to stop it.
 */
export function stopProcess(): void {
  process.kill(0, 'SIGTSTP');
}

/** Opens the terminal again, in such a way that using it never waits. Undefined where that cannot be done. */
export function openWithoutWaiting(stream: 'stdin' | 'stdout'): number | undefined {
  const { O_RDONLY, O_WRONLY, O_NONBLOCK, O_NOCTTY } = constants;
  if (!HAS_JOB_CONTROL) return undefined;
  // Only Linux opens /dev/stdin afresh. After `su` that is forbidden, and /dev/tty is not.
  for (const path of process.platform === 'linux' ? [`/dev/${stream}`, '/dev/tty'] : ['/dev/tty']) {
    try {
      return openSync(path, (stream === 'stdin' ? O_RDONLY : O_WRONLY) | O_NONBLOCK | O_NOCTTY);
    } catch {
      continue;
    }
  }
  return undefined;
}

export function isNotReady(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'EAGAIN';
}

/** What has been typed, which may be nothing. Undefined once the terminal has gone. */
function readWaiting(terminal: number, buffer: Buffer): string | undefined {
  try {
    return buffer.toString('latin1', 0, readSync(terminal, buffer)) || undefined;
  } catch (error) {
    return isNotReady(error) ? '' : undefined;
  }
}

/**
 * Throws away what is typed or pasted until the terminal falls quiet, since the shell would run it, and `halt` is a
 * command there too. The terminal must still be in raw mode.
 */
export function discardInput(isInPaste: boolean): void {
  const terminal = openWithoutWaiting('stdin');
  if (terminal === undefined) return;
  const buffer = Buffer.alloc(4096);
  const startMs = performance.now();
  let quietAtMs = startMs + (isInPaste ? SILENCE_MS : QUIET_MS);
  let latest = '';
  for (let nowMs = startMs; nowMs < startMs + LONGEST_DISCARD_MS; nowMs = performance.now()) {
    const text = readWaiting(terminal, buffer);
    if (text === undefined || (text === '' && nowMs >= quietAtMs)) break;
    if (text === '') nap(RETRY_MS);
    else {
      latest = latest.slice(-PASTE_END.length) + text;
      const [start, end] = [PASTE_START, PASTE_END].map((mark) => latest.lastIndexOf(mark));
      if (start !== end) isInPaste = start > end;
      quietAtMs = performance.now() + (isInPaste ? SILENCE_MS : QUIET_AFTER_INPUT_MS);
    }
  }
  closeSync(terminal);
}

/** A shell resets the terminal of a process that is stopped from outside, and Node would think it still raw. */
export function takeKeyboardAgain(): void {
  process.stdin.setRawMode(false).setRawMode(true);
}
