// A guest's script, which runs in the host among everyone else's commands.
import { EXIT } from '../base/exit-status.js';
import type { Job } from '../base/job.js';
import { LIMITS } from '../base/limits.js';
import { InputError } from '../base/problem.js';
import { Failure } from '../operator/language/command.js';
import { runScript } from '../operator/language/interpreter.js';
import { valueOf } from '../operator/language/names.js';
import { withOwnEventsOnly } from '../operator/seat/own-events.js';
import type { Seat } from '../operator/seat/seat.js';
import { problemsOf } from '../operator/session/reporting.js';
import type { Caller, Visit } from './caller.js';
import { type Farewell, MOST_SCRIPT_CHARACTERS } from './protocol.js';

const STOPPED: Farewell = { status: EXIT.failed, problems: [{ message: 'the host has stopped the script' }] };

export function remoteScript(seat: Seat, caller: Caller): Visit {
  const { pacer } = seat.session;
  const script: string[] = [];
  let [characters, begun] = [0, false];

  /** The same job, except that it stands still while the host finds out whether the guest is still there. */
  function* whileWanted(job: Job): Job {
    try {
      while (caller.waking.stoppedMs() > 0 || !job.next().done) yield;
    } finally {
      job.return();
    }
  }

  function* perform(file: string, args: string[]): Job {
    let farewell = STOPPED;
    try {
      yield;
      const job = runScript(seat, { file, lines: script }, { folder: '.', args: args.map(valueOf) });
      yield* whileWanted(withOwnEventsOnly(seat, job, (said) => caller.send({ said })));
      farewell = { status: EXIT.success };
    } catch (error) {
      farewell = {
        status: error instanceof Failure ? EXIT.failed : EXIT.badInput,
        problems: problemsOf(error),
      };
    } finally {
      setImmediate(() => caller.part(farewell));
    }
  }

  return {
    hear({ lines = [], run }) {
      for (const line of begun ? [] : lines) {
        if ((characters += line.length + 1) > MOST_SCRIPT_CHARACTERS || line.length > LIMITS.lineCharacters)
          throw new InputError(
            `a guest's script is limited to ${MOST_SCRIPT_CHARACTERS} characters, and ${LIMITS.lineCharacters} in a line`,
          );
        script.push(line);
      }
      if (!run || begun) return;
      begun = true;
      const job = perform(run.file, run.args);
      // Once it has begun, stopping it sends the farewell.
      job.next();
      pacer.start(job, seat);
      pacer.wake();
    },
    end() {
      pacer.cancelJobs(seat);
      pacer.wake();
    },
  };
}
