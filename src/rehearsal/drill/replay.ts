// A recorded attempt, as a script and back again.
import { parse } from 'node:path';
import type { Job } from '../../base/job.js';
import { packageFile } from '../../files/paths.js';
import { runScript } from '../../operator/language/interpreter.js';
import { valueOf } from '../../operator/language/names.js';
import { Seat } from '../../operator/seat/seat.js';
import type { Session } from '../../operator/session/session.js';
import type { AttemptRecord } from './progress.js';

/** The name that stands for the package's scenarios in a record, since they may be elsewhere when it is replayed. */
const PACKAGE = 'MODLINK';

export function withPortablePaths(lines: readonly string[]): string[] {
  return lines.map((line) => line.replaceAll(`"${packageFile('scenarios')}`, `"\${${PACKAGE}}`));
}

/**
 * Plays the attempt unseen, and goes back to where the operator took over, so that stepping shows it a moment at a
 * time. The site must be fresh. Returns the function that stops the echo of its commands.
 */
export function* setUpReplay(session: Session, { replay, drill }: AttemptRecord): Job<() => void> {
  const { site, media, secrets } = session;
  const seat = new Seat(session);
  /** Each command that acted, by the number of its first entry in the site's journal. */
  const commands = new Map<number, string>();
  let entry = 0;
  // A record may come from anyone, so it writes no file.
  const origin = { confinedTo: parse(process.cwd()).root, folder: '.' };
  const file = `the record of ${drill}`;
  seat.names.set(PACKAGE, valueOf(packageFile('scenarios')));
  const listeners: (() => void)[] = [];
  media.inMemory = true;
  try {
    yield* secrets.unseenJob(runScript(seat, { file, lines: replay.before }, origin));
    site.forgetPast();
    listeners.push(
      session.onCommand.add(() => (entry = site.history?.passed ?? 0)),
      session.afterCommand.add((command) => command.acted && commands.set(entry, command.asTyped())),
    );
    yield* secrets.unseenJob(runScript(seat, { file, lines: replay.after }, origin));
    secrets.unseen(() => site.back(Infinity));
  } finally {
    media.inMemory = false;
    secrets.forgetAll();
    for (const remove of listeners) remove();
    seat.leave();
  }
  const stops = [
    site.onReplay.add((next) => {
      if (commands.has(next)) session.announce(`replay> ${commands.get(next)}`, 'echo');
    }),
    // In a new future, the same numbers belong to other commands.
    site.history?.onFork.add((kept) => {
      for (const each of commands.keys()) if (each >= kept) commands.delete(each);
    }),
  ];
  return () => stops.forEach((stop) => stop?.());
}
