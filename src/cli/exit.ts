// Exit statuses, and errors as they appear on standard error.
import { setImmediate } from 'node:timers/promises';
import { EXIT } from '../base/exit-status.js';
import { InputError, type Problem, report } from '../base/problem.js';
import { attempt } from '../files/system.js';
import { Failure } from '../operator/language/command.js';
import { onEndingSignal } from './signals.js';

export function complain({ problems }: InputError): void {
  const lines = report(problems.map((problem) => ({ file: 'modlink', ...problem })));
  process.stderr.write(`${lines.join('\n')}\n`);
}

export function warn(warnings: Problem[]): void {
  if (warnings.length > 0) complain(new InputError(warnings));
}

const endings: (() => void)[] = [];
let signalled: number | undefined;

/** For what must be done however the command ends: by an error, a signal or a bug. The last given is done first. */
export function onTheWayOut(ending: () => void): void {
  endings.unshift(ending);
}

/** From now on a signal does not kill the process. It is for the form to ask `signalStatus`, and return. */
export function holdSignals(heard: () => void = () => {}): void {
  onEndingSignal((status) => {
    signalled ??= status;
    heard();
  });
}

export function signalStatus(): number | undefined {
  return signalled;
}

/** The one way out, for every form of the command. Returns its exit status. */
export async function runToTheEnd(form: () => Promise<number>): Promise<number> {
  let unwritten: unknown;
  // A reader that has gone away, as `head` does, wanted no more. After a hang-up there is no one to tell.
  process.stdout.on(
    'error',
    (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || process.stdout.isTTY || (unwritten ??= error),
  );
  process.stderr.on('error', () => {});
  process.on('uncaughtExceptionMonitor', () =>
    endings.splice(0).forEach((ending) => void exitStatus(ending)),
  );
  let status = await exitStatus(form);
  for (let ending; (ending = endings.shift());) status = Math.max(status, await exitStatus(ending));
  // A failed write is reported a tick later.
  await setImmediate();
  const check = (): void =>
    attempt('write', 'standard output', () => {
      if (unwritten) throw unwritten;
    });
  return signalled ?? Math.max(status, await exitStatus(check));
}

/** Runs a form of the command or an ending, and reports bad input or failure without a stack trace. */
async function exitStatus(work: () => Promise<number | void> | number | void): Promise<number> {
  try {
    return (await work()) ?? EXIT.success;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain(error);
    return error instanceof Failure ? EXIT.failed : EXIT.badInput;
  }
}
