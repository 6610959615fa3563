// The package's exports: drive a site from your own program or tests. What is here is kept working.
import { finish } from '../base/job.js';
import { printable } from '../base/problem.js';
import { splitText } from '../formats/text.js';
import { deckFromText, loadDeck } from '../files/decks.js';
import { reportOf } from '../operator/planning/fork.js';
import { runScript } from '../operator/language/interpreter.js';
import { valueOf } from '../operator/language/names.js';
import { openSeat } from '../operator/commands/table.js';
import type { SiteReport } from '../recovery/report.js';
import type { SiteEvent } from '../site/events.js';

export { InputError, type Problem } from '../base/problem.js';
export type { SiteEvent } from '../site/events.js';
export { Failure } from '../operator/language/command.js';
export type { SiteReport } from '../recovery/report.js';

export interface SiteOptions {
  /** The path of a sysgen deck. With neither this nor `deck`, the site is the built-in one. */
  sysgen?: string;
  /** The text of a sysgen deck. It is ignored if `sysgen` is given. */
  deck?: string;
  /** What paths in commands, and in `deck`, are relative to. */
  folder?: string;
}

export interface EmulatedSite {
  /**
   * Runs one command or several lines, as a script would, with `args` as `${1}` and so on, and returns what they print.
   * It throws `Failure` for a failed `expect` or a stuck REX, and `InputError`, which `Failure` extends, for bad input.
   */
  run(commands: string, ...args: string[]): string[];
  /** Returns the function that stops the watching. Listeners hear a command's events before its `run` returns. */
  watch(listener: (event: SiteEvent) => void): () => void;
  /** The same as `--state` writes. */
  state(): SiteReport;
  /**
   * Brings attached files up to date, and lets go of them. Until then they are written only by commands such as
   * `attach` and `detach`, and never as time passes.
   */
  close(): void;
}

export function createSite({ sysgen, deck, folder = '.' }: SiteOptions = {}): EmulatedSite {
  const seat = openSeat(
    sysgen === undefined && deck !== undefined
      ? deckFromText(splitText(deck, 'deck'), folder)
      : loadDeck(sysgen),
  );
  const { session } = seat;
  const listeners = new Set<{ listener: (event: SiteEvent) => void }>();
  const heard: SiteEvent[] = [];
  session.site.watch((event) => listeners.size > 0 && heard.push(event));
  // Between steps, so that a listener that throws, as a failed assertion does, leaves the site whole.
  const tell = (): void => {
    for (const event of heard.splice(0)) for (const { listener } of listeners) listener(event);
  };
  session.site.onChange.add(tell);
  return {
    run(commands, ...args) {
      const printed: string[] = [];
      seat.output = (text) => printed.push(printable(text));
      seat.quitting = false;
      finish(
        runScript(seat, splitText(commands, 'command'), {
          folder,
          args: args.map((arg) => valueOf(String(arg))),
        }),
      );
      tell();
      return printed;
    },
    watch(listener) {
      const entry = { listener };
      listeners.add(entry);
      return () => void listeners.delete(entry);
    },
    state: () => reportOf(session),
    close: () => session.media.close().forEach(({ message }) => process.emitWarning(message)),
  };
}
