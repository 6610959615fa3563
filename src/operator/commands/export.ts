import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { writeLines } from '../../files/write.js';
import { planScript } from '../../recovery/advice.js';
import type { Args } from '../language/args.js';
import type { Command } from '../language/command.js';
import { planFor } from '../planning/fork.js';
import { logLines } from '../traffic/export.js';

function consoleOnly(): never {
  throw new InputError('that can be exported only from the console; with no screen, use --trace');
}

const EXPORTS: Record<string, (args: Args) => string[] | Job<string[]>> = {
  log: ({ session }) => logLines(session.traffic ?? consoleOnly()),
  output: ({ seat }) => (seat.screen ?? consoleOnly()).outputText(),
  script({ session }) {
    // During a drill the script holds the lines that caused the fault, so to export it is to take a hint.
    if (session.inDrill) session.onHelp.call('hint');
    return ['* Replays a modlink session.', ...(session.transcript ?? consoleOnly()).script()];
  },
  *plan({ session }) {
    session.onHelp.call('plan');
    return planScript(yield* planFor(session));
  },
};

export const exportCommand: Command = {
  names: ['export'],
  namesFiles: true,
  group: 'Scripts',
  usage: Object.keys(EXPORTS).map((what) => `export ${what} FILE [force]`),
  summary: "Save the console's traffic log or output pane, a script of the session, or the recovery plan",
  details:
    "Running the session's script brings a site to the same state again, provided that the files it attached or loaded are as they were then. It does not write to those files.",
  examples: ['export log traffic.txt', 'export script again.mlk', 'export plan cure.mlk'],
  parse(args) {
    const what = args.oneOf('what to export', Object.keys(EXPORTS));
    const path = args.newFile('a new file');
    return function* () {
      const made = EXPORTS[what](args);
      writeLines(path, Array.isArray(made) ? made : yield* made);
      args.seat.say(`The ${what} is written to ${path}.`, 'good');
    };
  },
};
