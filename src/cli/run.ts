import { InputError } from '../formats/problem.js';
import { VcdWriter } from '../formats/vcd.js';
import { loadDeck } from '../operator/host/decks.js';
import { LineFile } from '../operator/host/line-file.js';
import { sameFile } from '../operator/host/write.js';
import { runScript } from '../operator/interpreter.js';
import { openSession } from '../operator/table.js';
import { copyProgress } from '../operator/views/progress.js';
import { linkLevels, reportSite } from '../site/report.js';
import { Batch, readScript } from './batch.js';
import { complain, exitStatus } from './exit.js';

export interface RunOptions {
  sysgen?: string;
  trace?: string;
  state?: string;
  vcd?: string;
}

/** The media and the files asked for are written however the script ends. */
export async function runForm(path: string, options: RunOptions): Promise<number> {
  const spec = loadDeck(options.sysgen);
  const script = await readScript(path);
  const batch = new Batch();
  const session = openSession(spec, batch.say);
  const { site, media } = session;
  const endings = [() => media.close()];
  const create = (name: string): LineFile => {
    const taken = [path, options.sysgen ?? path, ...media.reserved].find((other) => sameFile(other, name));
    if (taken !== undefined) throw new InputError(`cannot write ${name}: this run already uses it`);
    media.reserved.push(name);
    return new LineFile(name);
  };
  if (options.trace) {
    const file = create(options.trace);
    let begun = false;
    site.watch((event) => {
      // A run that starts from a snapshot has jumped from nowhere, and its trace just carries on the saved run's.
      if ((begun ||= event.type !== 'jump')) file.write(JSON.stringify(event));
    });
    endings.push(() => file.close());
  }
  if (options.vcd) {
    const file = create(options.vcd);
    const vcd = new VcdWriter(
      () => linkLevels(site.live),
      (line) => file.write(line),
    );
    site.watch((event) => vcd.notice(event));
    endings.push(() => {
      vcd.end(site.nowNs);
      file.close();
    });
  }
  if (options.state) {
    const file = create(options.state);
    endings.push(() => {
      file.write(JSON.stringify(reportSite(site.state), null, 2));
      file.close();
    });
  }

  const between = (): void => {
    const problems = media.syncIfDue();
    if (problems.length > 0) complain(new InputError(problems));
    batch.meter.show(copyProgress(site.live).join('; '));
  };
  let status = 0;
  try {
    status = await exitStatus(() => batch.drive(runScript(session, script), between));
  } finally {
    for (const end of endings) status = Math.max(status, await exitStatus(end));
  }
  return batch.signalStatus ?? status;
}
