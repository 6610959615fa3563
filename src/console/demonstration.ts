// Follows a drill's model answer as a checklist, at watching speed: each step is typed on the entry line, and then entered.
import { Checklist } from '../operator/checklist/checklist.js';
import type { Script } from '../operator/language/interpreter.js';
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
  private checklist: Checklist | undefined;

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
      if (done) this.checklist?.close();
      this.app.pacer.wake();
      this.app.duties?.attendSoon();
      this.app.frontend.changed();
    };
    next();
  }

  stop(): void {
    if (this.playing) offerLine(this.app, '');
    this.checklist?.close();
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /**
   * Makes a checklist of the answer. It is not shown if the drill has handed out a procedure, which stays on the screen
   * so that the answer is seen to tick it off.
   */
  private follow(attempt: Attempt, answer: Script): Checklist | undefined {
    const { app } = this;
    this.checklist = undefined;
    app.reportingErrors(() => {
      this.checklist = Checklist.ofScript(
        'the model answer',
        answer,
        app.seat,
        originOf(attempt.setting.drill),
      );
      if (!attempt.procedure) this.checklist.open();
    });
    return this.checklist;
  }

  /** Yields the milliseconds to wait. */
  private *perform(attempt: Attempt, answer: Script): Generator<number, void> {
    const { app } = this;
    app.say('Watch the model answer. Esc stops it.');
    // A drill with no written answer follows the plan, whose waits are timed exactly, so nothing else may move the
    // clock.
    app.pacer.paused = attempt.setting.answer.lines.length === 0;
    const origin = originOf(attempt.setting.drill);
    const checklist = this.follow(attempt, answer);
    if (!checklist) return;
    for (;;) {
      do yield PAUSE_MS;
      while (app.pacer.isBusy());
      const { place } = checklist;
      if (!place.step) break;
      const { text, instructions } = place.step;
      if (app.checklist !== checklist) for (const line of instructions) app.say(line);
      for (let typed = 1; typed <= text.length && checklist.place === place; typed++) {
        offerLine(app, text.slice(0, typed));
        yield KEY_MS;
      }
      yield PAUSE_MS;
      offerLine(app, '');
      // A check or a wait may have ticked itself meanwhile.
      if (checklist.place === place) app.runAll([text], origin);
      while (app.pacer.isBusy()) yield KEY_MS;
      if (checklist.place === place) checklist.skip(app.seat);
    }
    for (const line of checklist.place.closing) app.say(line);
    app.pacer.paused = false;
    yield PAUSE_MS;
  }
}
