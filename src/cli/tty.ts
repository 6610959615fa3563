// The process's own terminal.
import { InputError } from '../base/problem.js';

export const HAS_JOB_CONTROL = process.platform !== 'win32';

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
