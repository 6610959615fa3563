import { InputError } from '../base/problem.js';
import { VcdWriter } from '../formats/vcd.js';
import { loadDeck } from '../host/decks.js';
import { LineFile } from '../host/line-file.js';
import { sameFile } from '../host/write.js';
import { reportOf } from '../operator/fork.js';
import { runScript } from '../operator/interpreter.js';
import type { Session } from '../operator/session.js';
import { openSeat } from '../operator/table.js';
import { copyProgress } from '../operator/views/progress.js';
import { linkLevels } from '../site/report.js';
import { Batch, readScript } from './batch.js';
import { complain, exitStatus } from './exit.js';

export interface RunOptions {
  sysgen?: string;
  trace?: string;
  state?: string;
  vcd?: string;
}

/** Each starts writing its file, and may return what is left to do at the end. */
const RECORDERS: Record<
  'trace' | 'vcd' | 'state',
  (session: Session, file: LineFile) => (() => void) | void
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

/** Adds to `endings` as it goes. A file that the script turns out to use is left as it was. */
function record(
  session: Session,
  inputs: string[],
  options: RunOptions,
  endings: ((begun: boolean) => void)[],
): void {
  for (const kind of ['trace', 'vcd', 'state'] as const) {
    const path = options[kind] === '-' ? '/dev/stdout' : options[kind];
    if (path === undefined) continue;
    if ([...inputs, ...session.outputs.map((other) => other.path)].some((other) => sameFile(other, path))) {
      throw new InputError(`cannot write ${path}: this run already uses it`);
    }
    const file = new LineFile(path);
    const output = { path, spared: false };
    const finish = RECORDERS[kind](session, file);
    session.outputs.push(output);
    endings.push((begun) => {
      if (finish) finish();
      file.close(begun && !output.spared);
    });
  }
}

/** The media and the files asked for are written however the script ends. */
export async function runForm(path: string, options: RunOptions): Promise<number> {
  const spec = loadDeck(options.sysgen);
  const script = await readScript(path);
  const batch = new Batch();
  const seat = openSeat(spec, batch.say);
  const { session } = seat;
  const { site, media } = session;
  const endings: ((begun: boolean) => void)[] = [() => media.close()];
  const between = (): void => {
    const problems = media.syncIfDue();
    if (problems.length > 0) complain(new InputError(problems));
    batch.meter.show(copyProgress(site).join('; '));
  };
  let begun = false;
  let status = 0;
  try {
    status = await exitStatus(() => {
      record(session, [path, spec.file], options, endings);
      begun = true;
      return batch.drive(runScript(seat, script), between);
    });
  } finally {
    for (const end of endings) status = Math.max(status, await exitStatus(() => end(begun)));
  }
  return batch.signalStatus ?? status;
}
