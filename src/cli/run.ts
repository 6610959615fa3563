import { basename } from 'node:path';
import { InputError } from '../base/problem.js';
import { loadDeck } from '../files/decks.js';
import type { TextFile } from '../formats/text.js';
import { enquote } from '../formats/tokens.js';
import { VcdWriter } from '../formats/vcd.js';
import { openSeat } from '../operator/commands/table.js';
import { runScript } from '../operator/language/interpreter.js';
import { valueOf } from '../operator/language/names.js';
import { reportOf } from '../operator/planning/fork.js';
import type { Session } from '../operator/session/session.js';
import { copyProgress } from '../operator/views/progress.js';
import { linkLevels } from '../site/report.js';
import { Batch, readScript } from './batch.js';
import { complain, holdSignals, onTheWayOut, warn } from './exit.js';
import { type LineWriter, Outputs } from './outputs.js';

export interface RunOptions {
  sysgen?: string;
  trace?: string;
  state?: string;
  vcd?: string;
}

/** Each starts writing its file, and may return what is left to do at the end. */
const RECORDERS: Record<
  'trace' | 'vcd' | 'state',
  (session: Session, file: LineWriter) => (() => void) | void
> = {
  trace({ site }, file) {
    let begun = false;
    site.watch((event) => {
      // A run that starts from a snapshot has jumped from nowhere, and its trace just carries on the saved run's.
      if ((begun ||= event.type !== 'jump')) file.write(JSON.stringify(event));
    });
  },
  vcd({ site }, file) {
    const vcd = new VcdWriter(
      () => linkLevels(site),
      (line) => file.write(line),
    );
    site.watch((event) => {
      if (event.type === 'jump') vcd.jump(event.t, event.cause);
      else if (event.type !== 'copy') vcd.notice(event);
    });
    return () => vcd.end(site.nowNs);
  },
  state: (session, file) => () => file.write(JSON.stringify(reportOf(session), null, 2)),
};

/**
 * An argument may turn out to name a file, in the working folder or beside the script. So that `claim` can spare such
 * files, this gives a made-up script in each of those places that mentions every argument.
 */
function scriptsMentioning({ file }: TextFile, args: readonly string[]): TextFile[] {
  const lines = args.map((arg) => `set ARG ${enquote(arg)}`);
  return [basename(file), file].map((place) => ({ file: place, lines }));
}

/** The media and the files asked for are written however the script ends. */
export async function runForm(path: string, args: string[], options: RunOptions): Promise<void> {
  const outputs = new Outputs();
  const spec = loadDeck(options.sysgen, undefined, warn);
  const script = await readScript(path);
  const batch = new Batch([options.trace, options.vcd, options.state]);
  const seat = openSeat(spec, batch.say);
  const { session } = seat;
  const { site, media } = session;

  holdSignals();
  let begun = false;
  for (const kind of ['state', 'vcd', 'trace'] as const) {
    const output = options[kind];
    if (output === undefined) continue;
    const file = outputs.claim(output, [script, ...scriptsMentioning(script, args)])();
    const finish = RECORDERS[kind](session, file);
    onTheWayOut(() => {
      if (finish) finish();
      file.close(begun);
    });
  }
  onTheWayOut(() => warn(media.close()));
  begun = true;
  await batch.drive(runScript(seat, script, { args: args.map(valueOf) }), () => {
    const problems = media.syncIfDue();
    if (problems.length > 0) complain(new InputError(problems));
    batch.meter.show(copyProgress(site).join('; '));
  });
}
