// The full-screen console: joins a session to a terminal, and decides when to draw.
import { EXIT } from '../base/exit-status.js';
import type { Job } from '../base/job.js';
import { InputError } from '../base/problem.js';
import type { Theme } from '../formats/theme.js';
import { Failure } from '../operator/language/command.js';
import { runScript, type Script } from '../operator/language/interpreter.js';
import type { Seat, Value } from '../operator/seat/seat.js';
import { reporting } from '../operator/session/reporting.js';
import type { Cue } from '../rehearsal/drill/trainer.js';
import { App } from './app.js';
import type { ControlRoom } from './control-room.js';
import { Demonstration } from './demonstration.js';
import { entryOf } from './entry.js';
import { everything } from './everything.js';
import { composeFrame } from './frame.js';
import { keyHelp } from './keys/binding.js';
import { handleKey, handlePaste, KEYMAP } from './keys/keymap.js';
import { openBriefing, openDebrief, openPicker } from './pages/drills.js';
import { showPage } from './pages/index.js';
import { askToQuit, mustAskForGuests } from './sheets/quit.js';
import { type Streams, Terminal } from './terminal/terminal.js';
import type { OpenSheet } from './ui.js';

/** 25 frames a second look continuous. */
export const FRAME_MS = 40;

export interface ConsoleOptions {
  room: ControlRoom;
  /** The host's, unless a guest's is given. */
  seat?: Seat;
  streams: Streams;
  theme: Theme;
  /** False leaves the mouse to the terminal. */
  mouse?: boolean;
  script?: Script;
  args?: Value[];
  /** Run as if typed, as the console opens. */
  firstCommand?: string;
  /** Said as the console opens. */
  greeting?: string;
  /** Where the lines that have been entered are kept. Without it, they last for this sitting alone. */
  historyFile?: string;
  /** Stops the process, as Ctrl-Z does. */
  suspend?: () => void;
  /** Whether the terminal has yet to take the last frame. */
  isBehind?: () => boolean;
  /**
   * Runs the work that is not a key or a paste, such as drawing. At a guest's console, it keeps an error there from
   * ending the site for everyone.
   */
  guarded?: (work: () => void) => void;
  /** How long a change waits for its frame, given the time since the last key and the cost of the last frame. */
  frameDelayMs?: (sinceKeyMs: number, frameCostMs: number) => number;
}

/**
 * Whether the operator is busy with a sheet: a dialog, a briefing that holds the clock, or a page with a search typed
 * in it. Other pages are only looked at.
 */
function isInUse({ isDialog, holdsClock, query }: OpenSheet): boolean {
  return Boolean(isDialog) || Boolean(holdsClock) || Boolean(query);
}

export class Console {
  /** The exit status, once the terminal has been given back. */
  readonly ended: Promise<number>;
  /** What was wrong with the opening script, if that ended it. */
  refusal: InputError | undefined;
  readonly app: App;
  readonly terminal: Terminal;
  private readonly demonstration: Demonstration;
  /** Settles `ended`. It is undefined once the console has ended. */
  private resolve: ((status: number) => void) | undefined;
  private frameTimer: NodeJS.Timeout | undefined;

  private lastInputMs = 0;
  private frameCostMs = 0;
  private readonly isBehind: () => boolean;
  private readonly guarded: NonNullable<ConsoleOptions['guarded']>;
  private readonly frameDelayMs: NonNullable<ConsoleOptions['frameDelayMs']>;
  private readonly listeners: (() => void)[];

  constructor({
    room,
    seat = room.host,
    streams,
    theme,
    mouse,
    script,
    args,
    firstCommand,
    greeting,
    historyFile,
    suspend,
    isBehind = () => false,
    guarded = (work) => work(),
    frameDelayMs = () => FRAME_MS,
  }: ConsoleOptions) {
    this.isBehind = isBehind;
    this.guarded = guarded;
    this.frameDelayMs = frameDelayMs;
    this.ended = new Promise((resolve) => (this.resolve = resolve));
    const app = (this.app = new App(
      seat,
      room,
      {
        changed: () => this.changed(),
        setTheme: (chosen) => this.terminal.setTheme(chosen),
        setMouse: (on) => this.terminal.setMouse(on),
        keyHelp: () => keyHelp(KEYMAP),
        openPage: (name) => showPage(this.app, name),
        everything: () => everything(this.app),
        chart: (chart) => this.terminal.charts.draw(chart),

        stopDemonstration: () => this.demonstration.stop(),

        redraw: () => this.terminal.enter(),
        suspend: () => suspend?.(),
        interrupt: () => (mustAskForGuests(this.app) ? askToQuit(this.app) : this.end(EXIT.interrupted)),
      },
      historyFile,
    ));
    this.demonstration = new Demonstration(app);
    this.listeners = [app.trainer.onCue.add((what) => guarded(() => this.cue(what)))];
    if (app.duties) {
      app.duties.isOccupied = () => this.isOccupied;
      this.listeners.push(app.duties.onSaid.add(() => this.drawSoon()));
    }
    this.terminal = new Terminal(
      streams,
      theme,
      {
        key: (name, text) => this.resolve && app.obey(() => handleKey(app, name, text)),
        paste: (text) => app.obey(() => handlePaste(app, text)),
        settled: () => guarded(() => this.refresh()),
      },
      mouse,
    );
    if (script)
      app.pacer.start(
        reporting(this.opening(script, args), (problems) => app.complain(problems)),
        seat,
      );
    else if (firstCommand) app.run(firstCommand);
    else if (greeting !== undefined) {
      app.say(greeting);
      openBriefing(app);
    } else app.isWelcoming = true;
    this.refresh();
  }

  /** Draws now, and lets the clock take up whatever is new. */
  refresh(): void {
    const { pacer, ui } = this.app;
    if (ui.sheets.some(({ holdsClock }) => holdsClock)) pacer.holders.add(this);
    else pacer.holders.delete(this);
    this.lastInputMs = performance.now();
    pacer.attend();
    this.leaveIfAsked();
    if (this.resolve) this.app.duties?.attendSoon();
    this.draw();
  }

  end(status: number): void {
    const { resolve } = this;
    if (!resolve) return;
    this.resolve = undefined;
    clearTimeout(this.frameTimer);

    this.demonstration.stop();
    for (const remove of this.listeners) remove();
    this.app.leave();
    this.app.duties?.endSite();
    this.terminal.close();
    resolve(status);
  }

  /** A script that fails leaves the site open to be looked at. One that is bad input ends the console. */
  private *opening(script: Script, args?: Value[]): Job {
    try {
      yield* runScript(this.app.seat, script, { args });
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof Failure) throw error;
      this.refusal = error;
      this.app.seat.quitting = true;
    }
  }

  private cue(what: Cue): void {
    const { app } = this;
    const mayStartDrills = app.seat.mayGive('drill');
    if (!mayStartDrills && what === 'picker') return;
    this.drawSoon();
    app.update((ui) => Object.assign(ui, { sheets: [], prompt: null }));
    if (what === 'picker') return openPicker(app);
    if (what === 'debrief' || what === 'verdict') return openDebrief(app, what === 'verdict');
    this.demonstration.stop();
    if (what === 'replay') app.pacer.pauseFor(app.seat);
    else app.pacer.paused = false;
    app.output.length = 0;
    app.isWelcoming = false;
    app.update((ui) => (ui.output = {}));
    app.select(app.seat.firstCpu);
    if (what === 'briefing') {
      app.say(
        app.trainer.isExam
          ? 'This is an exam, so there is no help. F2 shows the briefing again.'
          : 'F2 shows the briefing again, and "hint" gives a hint.',
      );
      if (mayStartDrills) app.pacer.holders.add(this);
      openBriefing(app);
    } else if (app.trainer.replaying) {
      const { trainee, drill, seed } = app.trainer.replaying.record;
      app.say(
        `This is ${trainee}'s attempt at ${drill}, seed ${seed}. F6 goes forward a moment, F7 back, and F5 runs it. "drill end" leaves.`,
      );
    } else if (app.trainer.open?.demonstration && mayStartDrills)
      this.demonstration.play(app.trainer.open.attempt, app.trainer.open.demonstration);
  }

  /**
   * Whether a drill's verdict must wait. It waits for a demonstration to end. It also waits while it would cover
   * something that the host is busy with, unless there are guests to be told.
   */
  private get isOccupied(): boolean {
    const { app } = this;
    const hasWorkInHand = entryOf(app).text !== '' || app.ui.prompt !== null || app.ui.sheets.some(isInUse);
    return this.demonstration.playing || (hasWorkInHand && app.session.guests.size === 0);
  }

  private leaveIfAsked(): void {
    const { seat, duties } = this.app;
    if (!seat.quitting || !this.resolve) return;
    if (duties?.mayEndSite() ?? true) this.end(0);
    else seat.quitting = false;
  }

  /** This may be called from inside a command, which must end before the console does. */
  private changed(): void {
    if (this.app.seat.quitting) setImmediate(() => this.leaveIfAsked());
    this.drawSoon();
  }

  private drawSoon(): void {
    if (this.frameTimer || !this.resolve) return;
    const delayMs = this.frameDelayMs(performance.now() - this.lastInputMs, this.frameCostMs);
    this.frameTimer = setTimeout(() => this.guarded(() => this.draw()), delayMs);
  }

  private draw(): void {
    const { app, terminal } = this;
    clearTimeout(this.frameTimer);
    this.frameTimer = undefined;

    if (!this.resolve) return;
    app.review();

    if (this.isBehind()) return this.drawSoon();
    // While the clock runs, its own ticks bring the frames in which a glow fades.
    if (app.glow.beginFrame(performance.now()) && !app.pacer.running) this.drawSoon();
    const startMs = performance.now();
    terminal.draw(composeFrame(app, terminal.size.width, terminal.size.height));
    this.frameCostMs = performance.now() - startMs;
  }
}
