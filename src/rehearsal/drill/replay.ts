// A recorded attempt, as a script and back again.
import { parse } from 'node:path';
import type { Job } from '../../base/job.js';
import { packageFile } from '../../files/read.js';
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
  const commands: { entry: number; text: string }[] = [];
  // A record may come from anyone, so it writes no file.
  const origin = { confinedTo: parse(process.cwd()).root, folder: '.' };
  const file = `the record of ${drill}`;
  seat.names.set(PACKAGE, valueOf(packageFile('scenarios')));
  let unhook = (): void => {};
  media.inMemory = true;
  try {
    yield* secrets.unseenJob(runScript(seat, { file, lines: replay.before }, origin));
    site.forgetPast();
    unhook = session.afterCommand.add(
      (command) =>
        command.acted && commands.push({ entry: site.history?.passed ?? 0, text: command.asTyped() }),
    );
    yield* secrets.unseenJob(runScript(seat, { file, lines: replay.after }, origin));
    secrets.unseen(() => site.back(Infinity));
  } finally {
    media.inMemory = false;
    secrets.forgetAll();
    unhook();
    seat.leave();
  }
  let passed = site.history?.passed ?? 0;
  return site.onChange.add(() => {
    const now = site.history?.passed ?? 0;
    for (const { entry, text } of commands)
      if (entry > passed && entry <= now && site.history?.next) session.announce(`replay> ${text}`, 'echo');
    passed = now;
  });
}
