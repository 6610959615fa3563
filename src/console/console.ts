// The full-screen console: joins a session to a terminal, and decides when to draw.
import type { Job } from '../base/job.js';
import { InputError } from '../base/problem.js';
import { statePath } from '../files/state-folder.js';
import type { Theme } from '../formats/theme.js';
import { Failure } from '../operator/language/command.js';
import { runScript, type Script } from '../operator/language/interpreter.js';
import type { Seat, Value } from '../operator/seat/seat.js';
import { suggestions } from '../operator/views/welcome.js';
import type { Cue } from '../rehearsal/drill/trainer.js';
import { App, type Training } from './app.js';
import { Demonstration } from './demonstration.js';
import { entryOf, paste } from './entry.js';
import { composeFrame } from './frame.js';
import { keyHelp } from './keys/binding.js';
import { handleKey, KEYMAP } from './keys/keymap.js';
import { openMap } from './panes/map.js';
import { openBriefing, openDebrief, openPicker } from './sheets/drills.js';
import { openMonitor } from './sheets/monitor.js';
import { openStation } from './sheets/station.js';
import { type Streams, Terminal } from './terminal/terminal.js';

const FRAME_MS = 40;
/** A guest who is only watching gets fewer frames, since the host draws them all. */
const WATCHING_FRAME_MS = 200;
const WATCHING_AFTER_MS = 1000;
/** However large their screens, the guests' frames together take no more of the time than this. */
const GUESTS_SHARE = 1 / 3;
const INTERRUPTED = 130;

export interface ConsoleOptions {
  seat: Seat;
  streams: Streams;
  theme: Theme;
  /** False leaves the mouse to the terminal. */
  mouse?: boolean;
  script?: Script;
  args?: Value[];
  /** Run as if typed, in place of the welcome. */
  firstCommand?: string;
  training?: Training;
  /** Stops the process, as Ctrl-Z does. */
  suspend?: () => void;
  /** Whether the terminal has yet to take the last frame. */
  isBehind?: () => boolean;
}

export class Console {
  /** The exit status, once the terminal has been given back. */
  readonly ended: Promise<number>;
  /** What was wrong with the opening script, if that ended it. */
  refusal: InputError | undefined;
  readonly app: App;
  readonly terminal: Terminal;
  private readonly demonstration: Demonstration;
  private resolve: ((status: number) => void) | undefined;
  private frameTimer: NodeJS.Timeout | undefined;
  private syncTimer: NodeJS.Timeout | undefined;
  private warnedOfMedia = false;
  private touchedMs = 0;
  private frameCostMs = 0;
  private readonly isBehind: () => boolean;
  private readonly stopCues: () => void;

  constructor({
    seat,
    streams,
    theme,
    mouse,
    script,
    args,
    firstCommand,
    training,
    suspend,
    isBehind = () => false,
  }: ConsoleOptions) {
    this.isBehind = isBehind;
    this.ended = new Promise((resolve) => (this.resolve = resolve));
    const app = (this.app = new App(seat, {
      changed: () => this.drawSoon(),
      statePath: (name) => statePath(name, streams.env),
      setTheme: (chosen) => this.terminal.setTheme(chosen),
      setMouse: (on) => this.terminal.setMouse(on),
      keyHelp: () => keyHelp(KEYMAP),
      showMap: () => openMap(this.app),
      openMonitor: () => openMonitor(this.app),
      openStation: () => openStation(this.app),
      chart: (chart) => this.terminal.charts.draw(chart),

      stopDemonstration: () => this.demonstration.stop(),

      training,

      redraw: () => this.terminal.enter(),
      suspend: () => suspend?.(),
      interrupt: () => this.end(INTERRUPTED),
    }));
    this.demonstration = new Demonstration(app);
    this.stopCues = app.trainer.onCue.add((what) => this.cue(what));
    this.terminal = new Terminal(
      streams,
      theme,
      {
        key: (name, text) => this.resolve && handleKey(app, name, text),
        paste: (text) => paste(app, text),
        settled: () => this.refresh(),
      },
      mouse,
    );
    if (script) app.pacer.start(app.guarded(this.opening(script, args)), seat);
    else if (firstCommand) app.run(firstCommand);
    else if (!seat.guest) for (const line of suggestions(app.site)) app.say(line);
    else {
      app.say(`You are ${seat.guest.label}, a guest. "say TEXT" speaks to everyone, and F10 leaves.`);
      openBriefing(app);
    }
    this.refresh();
  }

  /** Draws now, and lets the clock take up whatever is new. */
  refresh(): void {
    const { pacer, ui } = this.app;
    if (ui.sheets.some(({ holdsClock }) => holdsClock)) pacer.holders.add(this);
    else pacer.holders.delete(this);
    this.touchedMs = performance.now();
    pacer.attend();
    this.draw();
  }

  end(status: number): void {
    const { resolve } = this;
    if (!resolve) return;
    this.resolve = undefined;
    clearTimeout(this.frameTimer);
    clearTimeout(this.syncTimer);
    this.demonstration.stop();
    this.stopCues();
    this.app.leave();
    if (!this.app.seat.guest) {
      this.app.session.sharing?.close('the host has ended the site');
      this.app.pacer.stop();
      this.app.advisor.stop();
    }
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
    const { guest } = app.seat;
    if (guest && what === 'picker') return;
    this.drawSoon();
    app.update((ui) => Object.assign(ui, { sheets: [], prompt: null }));
    if (what === 'picker') return openPicker(app);
    if (what === 'debrief' || what === 'verdict') return openDebrief(app, what === 'verdict');
    this.demonstration.stop();
    app.pacer.paused = what === 'replay';
    app.output.length = 0;
    app.select(app.seat.home);
    if (what === 'briefing') {
      app.say('F2 shows the briefing again, and "hint" gives a hint.');
      if (!guest) app.pacer.holders.add(this);
      openBriefing(app);
    } else if (app.trainer.replaying) {
      const { trainee, drill, seed } = app.trainer.replaying.record;
      app.say(
        `This is ${trainee}'s attempt at ${drill}, seed ${seed}. F6 goes forward a moment, F7 back, and F5 runs it. "drill end" leaves.`,
        'good',
      );
    } else if (app.trainer.open?.demonstration && !guest)
      this.demonstration.play(app.trainer.open.attempt, app.trainer.open.demonstration);
  }

  /** The first time, a file that cannot be written keeps the console open. */
  private quit(): void {
    const { app } = this;
    const problems = app.seat.guest ? [] : app.session.media.sync();
    if (problems.length === 0 || this.warnedOfMedia) return this.end(0);
    this.warnedOfMedia = true;
    app.seat.quitting = false;
    app.complain(problems);
    app.say('Quit again to leave all the same.', 'warn');
  }

  /** Every change brings a frame, so a sync after the frame misses none. */
  private syncSoon(): void {
    const { media } = this.app.session;
    if (this.syncTimer || !media.any) return;
    this.syncTimer = setTimeout(() => {
      this.syncTimer = undefined;
      if (media.dueInMs > 0) return this.syncSoon();
      const problems = media.syncIfDue();
      this.app.complain(problems);
      if (problems.length > 0) this.drawSoon();
    }, media.dueInMs);
  }

  /** What the host's console does for everyone. */
  private tendSite(): void {
    const { app } = this;
    this.syncSoon();
    // The debrief waits until it would cover nothing that is in hand, unless there is a crew to be told.
    const typing = entryOf(app).text !== '' || app.ui.prompt !== null || app.ui.sheets.length > 0;
    if (this.demonstration.playing || (typing && app.session.guests.size === 0) || app.pacer.isBusy()) return;
    const judging = app.trainer.judge();
    if (!judging) return;
    app.pacer.start(app.guarded(judging), app.trainer);
    app.pacer.wake();
  }

  private drawSoon(): void {
    if (this.frameTimer || !this.resolve) return;
    const { seat, session } = this.app;
    const watching = performance.now() > this.touchedMs + WATCHING_AFTER_MS;
    const guestMs = Math.max(
      watching ? WATCHING_FRAME_MS : FRAME_MS,
      (this.frameCostMs * session.guests.size) / GUESTS_SHARE,
    );
    // Guests are spread out, so that a key never waits for several of their frames.
    this.frameTimer = setTimeout(
      () => this.draw(),
      seat.guest ? guestMs * (0.75 + Math.random() / 2) : FRAME_MS,
    );
  }

  private draw(): void {
    const { app, terminal } = this;
    clearTimeout(this.frameTimer);
    this.frameTimer = undefined;
    if (app.seat.quitting) this.quit();
    if (!this.resolve) return;
    app.review();
    if (!app.seat.guest) this.tendSite();
    if (this.isBehind()) return this.drawSoon();
    // While the clock runs, its own ticks bring the frames in which a glow fades.
    if (app.glow.beginFrame(performance.now()) && !app.pacer.running) this.drawSoon();
    const startMs = performance.now();
    terminal.draw(composeFrame(app, terminal.size.width, terminal.size.height));
    this.frameCostMs = performance.now() - startMs;
  }
}
