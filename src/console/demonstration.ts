// Plays a drill's model answer at watching speed: each line is typed on the entry line, and then entered.
import { isUnfinished } from '../operator/language/blocks.js';
import { type Script, tokenizeCommand } from '../operator/language/interpreter.js';
import type { Attempt } from '../rehearsal/drill/attempt.js';
import { originOf } from '../rehearsal/drill/drill.js';
import type { App } from './app.js';
import { offerLine } from './entry.js';

/** A fast typist, whose words can still be followed. */
const KEY_MS = 35;
/** Time to read a short line, before it is entered and after. */
const PAUSE_MS = 900;

export class Demonstration {
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly app: App) {}

  get playing(): boolean {
    return this.timer !== undefined;
  }

  play(attempt: Attempt, answer: Script): void {
    this.stop();
    const script = this.perform(attempt, answer);
    const next = (): void => {
      const { done, value } = this.app.trainer.playing === attempt ? script.next() : script.return();
      this.timer = done ? undefined : setTimeout(next, value);
      this.app.pacer.wake();
      this.app.duties?.attendSoon();
      this.app.frontend.changed();
    };
    next();
  }

  stop(): void {
    if (this.playing) offerLine(this.app, '');
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Yields the milliseconds to wait. */
  private *perform(attempt: Attempt, answer: Script): Generator<number, void> {
    const { app } = this;
    app.say('Watch the model answer. Esc stops it.');
    // The plan's waits are timed exactly, so nothing else may move the clock.
    app.pacer.paused = attempt.setting.answer.lines.length === 0;
    const block: string[] = [];
    for (const line of answer.lines.map((each) => each.trim()).filter(Boolean)) {
      do yield PAUSE_MS;
      while (app.pacer.isBusy());
      if (tokenizeCommand(line).length === 0) {
        app.say(line.replace(/^[*#;]\s*/, ''));
        continue;
      }
      for (let typed = 1; typed <= line.length; typed++) {
        offerLine(app, line.slice(0, typed));
        yield KEY_MS;
      }
      yield PAUSE_MS;
      offerLine(app, '');
      block.push(line);
      if (!isUnfinished(block)) app.runAll(block.splice(0), originOf(attempt.setting.drill));
    }
    app.pacer.paused = false;
    yield PAUSE_MS;
  }
}
