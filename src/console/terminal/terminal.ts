// The adapter between the console and a real terminal.
import type { Readable, Writable } from 'node:stream';
import type { Widgets } from 'blessed';
import type { Theme } from '../../formats/theme.js';
import { inner, type Pane } from '../text.js';
import { enterScreen, leaveScreen, openScreen } from './blessed-private.js';
import { Charts } from './charts.js';
import { hasUnicode } from './glyphs.js';
import { InputSplitter, type Mouse } from './input.js';
import { KeyNames } from './key-names.js';
import { BRACKETED_PASTE, MODES_OFF, MOUSE_MODES, switched } from './modes.js';
import { Painter, type Target } from './painter.js';
import { paletteOf } from './palette.js';

/** A notch of the mouse's wheel scrolls as far as it does in most terminals. */
const ROWS_PER_NOTCH = 3;

export interface Streams {
  input: Readable & { setRawMode(raw: boolean): unknown };
  output: Writable & { columns: number; rows: number };
  env: NodeJS.ProcessEnv;
  /** Called just before the terminal is given back, so that nothing that was meant for the console reaches a shell. */
  settle?: (isInPaste: boolean) => void;
}

export interface Listener {
  /** `name` is like `a`, `C-a`, `M-b`, `S-tab` or `f5`. `text` is what the key types, if anything. */
  key(name: string, text: string): void;
  paste(text: string): void;
  /** After a batch of input, or a resize. */
  settled(): void;
}

function within(pane: Pane, { x, y }: Mouse): boolean {
  return x >= pane.x && x < pane.x + pane.width && y >= pane.y && y < pane.y + pane.height;
}

export class Terminal {
  private readonly screen: Widgets.Screen;
  readonly charts: Charts;
  private readonly painter: Painter;
  private readonly splitter: InputSplitter;
  private readonly keys = new KeyNames();
  private panes: readonly Pane[] = [];
  private pressed: Pick<Mouse, 'x' | 'y'> | undefined;
  private cursor = '';
  private active = false;

  constructor(
    private readonly streams: Streams,
    theme: Theme,
    private readonly listener: Listener,
    private mouseOn = true,
  ) {
    this.screen = openScreen(this.keys.keyboard, streams.output);
    this.screen.program.on('resize', () => listener.settled());
    this.charts = new Charts(this.screen);
    this.painter = new Painter(this.screen, paletteOf(theme, this.coloured), !hasUnicode(streams.env));
    this.splitter = new InputSplitter(
      {
        sequence: (text) => this.decodeKey(text),
        mouse: (report) => this.mouse(report),
        paste: (text) => listener.paste(text),
      },
      () => listener.settled(),
    );
    this.enter();
  }

  get size(): { width: number; height: number } {
    return { width: this.screen.cols, height: this.screen.rows };
  }

  private get coloured(): boolean {
    return !this.streams.env.NO_COLOR;
  }

  setTheme(theme: Theme): void {
    this.painter.palette = paletteOf(theme, this.coloured);
  }

  /** Off leaves the mouse to the terminal, for selecting text. */
  setMouse(on: boolean): void {
    this.mouseOn = on;
    if (this.active) this.screen.program.write(switched(MOUSE_MODES, on));
  }

  /** Takes the terminal over, or takes it again after `leave`, and forgets what it was showing. */
  enter(): void {
    const { input, output } = this.streams;
    const { program } = this.screen;

    if (!this.active) input.on('data', this.splitter.feed);
    this.active = true;
    input.setRawMode(true);
    input.resume();
    enterScreen(this.screen, output.columns || 1, output.rows || 1);
    program.write(switched(MOUSE_MODES, this.mouseOn) + switched([BRACKETED_PASTE], true));
    this.cursor = '';
  }

  /** Gives the terminal back as it was found. */
  leave(): void {
    if (!this.active) return;
    const { input } = this.streams;
    this.active = false;
    this.splitter.stop();
    input.off('data', this.splitter.feed);
    this.screen.program.write(MODES_OFF);
    leaveScreen(this.screen);
    this.screen.program.flush();
    this.streams.settle?.(this.splitter.isInPaste);
    input.setRawMode(false);
    input.pause();
  }

  close(): void {
    this.leave();
    this.screen.destroy();
  }

  /** Writes nothing if nothing has changed. */
  draw(panes: readonly Pane[]): void {
    if (!this.active) return;
    const { program } = this.screen;
    this.panes = panes;
    this.painter.paint(panes);
    const owner = panes.findLast((pane) => pane.cursor);
    const area = owner && inner(owner, owner.edge);
    const place = area && owner.cursor && [area.y + owner.cursor.y, area.x + owner.cursor.x];
    if (String(place) !== this.cursor) {
      if (place) program.cup(place[0], place[1]);
      program[place ? 'showCursor' : 'hideCursor']();
      this.cursor = String(place);
    }
    program.flush();
  }

  private decodeKey(sequence: string): void {
    const key = this.keys.decode(sequence, this.screen.program);
    if (key) this.listener.key(key.name, key.text);
  }

  private targetAt(pane: Pane, { x, y }: Pick<Mouse, 'x' | 'y'>): Target | undefined {
    return this.painter.targets.find(
      (each) => each.pane === pane && each.y === y && x >= each.x && x < each.x + each.width,
    );
  }

  /** A click is the left button going down and coming up on the same thing. */
  private mouse(report: Mouse): void {
    if (!this.mouseOn) return;
    // Input may have come faster than frames, and a click is aimed at what the last input left.
    if (report.action === 'press') this.listener.settled();
    const pane = this.panes.findLast((each) => within(each, report));
    const { pressed } = this;
    this.pressed = report.action === 'press' && report.button === 0 ? report : undefined;
    if (!pane || (this.panes.at(-1)?.modal && !pane.modal)) return;
    if (report.action === 'wheel') return pane.wheel?.(ROWS_PER_NOTCH * report.button);
    if (report.action !== 'release' || pressed?.y !== report.y) return;
    const target = this.targetAt(pane, report);
    if (target !== this.targetAt(pane, pressed)) return;
    if (target) target.click();
    else pane.click?.(report.y - inner(pane, pane.edge).y);
  }
}
