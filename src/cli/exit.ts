// Exit statuses, and errors as they appear on standard error.
import { InputError, report } from '../base/problem.js';
import { Failure } from '../operator/command.js';

export const EXIT = { success: 0, failed: 1, badInput: 2 } as const;

export function complain({ problems }: InputError): void {
  const lines = report(problems.map((problem) => ({ file: 'modlink', ...problem })));
  process.stderr.write(`${lines.join('\n')}\n`);
}

/** Runs a form of the command, and reports bad input or failure without a stack trace. */
export async function exitStatus(work: () => Promise<number | void> | number | void): Promise<number> {
  try {
    return (await work()) ?? EXIT.success;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain(error);
    return error instanceof Failure ? EXIT.failed : EXIT.badInput;
  }
}
