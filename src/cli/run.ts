import { loadDeck } from '../operator/host/decks.js';
import { LineFile } from '../operator/host/line-file.js';
import { runScript } from '../operator/interpreter.js';
import { openSession } from '../operator/table.js';
import { reportSite } from '../site/report.js';
import { Batch, readScript } from './batch.js';
import { exitStatus } from './exit.js';

export interface RunOptions {
  sysgen?: string;
  trace?: string;
  state?: string;
}

/** The files asked for are written however the script ends. */
export async function runForm(path: string, options: RunOptions): Promise<number> {
  const spec = loadDeck(options.sysgen);
  const script = await readScript(path);
  const batch = new Batch();
  const session = openSession(spec, batch.say);
  const { site } = session;
  const endings: (() => void)[] = [];
  if (options.trace) {
    const file = new LineFile(options.trace);
    site.watch((event) => file.write(JSON.stringify(event)));
    endings.push(() => file.close());
  }
  if (options.state) {
    const file = new LineFile(options.state);
    endings.push(() => {
      file.write(JSON.stringify(reportSite(site.state), null, 2));
      file.close();
    });
  }

  let status = await exitStatus(() => batch.drive(runScript(session, script)));
  for (const end of endings) status = Math.max(status, await exitStatus(end));
  return batch.signalStatus ?? status;
}
