// Everything that reaches past the documented interfaces of blessed and blessed-contrib, each with its reason. That is
// why package.json pins both. To change either version, check this file, and the sizes and colour codes
// that charts.ts expects of the widgets.
import { createRequire } from 'node:module';
import type { BlessedProgram, Widgets } from 'blessed';

type Capability = (this: unknown, parameters: unknown) => unknown;

/** An attribute is flags << 18 | foreground << 9 | background. */
type Cell = [attribute: number, character: string];
export type CellRow = Cell[] & { dirty: boolean };

interface PrivateScreen {
  lines: CellRow[];
  enter(): void;
  leave(): void;
}

// blessed's index loads all of its 34 widgets, which delays the first frame. These are the parts that the console uses.
const load = createRequire(import.meta.url);
const Program = load('blessed/lib/program.js') as new (options: object) => BlessedProgram;
const Screen = load('blessed/lib/widgets/screen.js') as new (options: object) => Widgets.Screen;
export const Box = load('blessed/lib/widgets/box.js') as new (
  options: Widgets.BoxOptions,
) => Widgets.BoxElement;
const Tput = load('blessed/lib/tput.js') as {
  prototype: { _prefix(): string; _compile(...what: unknown[]): Capability };
};
const colors = load('blessed/lib/colors.js') as { match(colour: string): number; _cache: object };
const unicode = load('blessed/lib/unicode.js') as { charWidth(character: string): number };

// blessed misreads modern terminfo. Every terminal in use speaks xterm's codes, so it is given its own copy of those.
Tput.prototype._prefix = () => load.resolve('blessed/usr/xterm-256color');

// blessed compiles every capability as it starts, which delays the first frame. Few are used, so each waits until it is.
const { _compile: compile } = Tput.prototype;
Tput.prototype._compile = function (info, name, text) {
  if (typeof text !== 'string' || text === '') return compile.call(this, info, name, text);
  let compiled: Capability | undefined;
  const get = (): Capability => (compiled ??= compile.call(this, info, name, text));
  return function (parameters) {
    return get().call(this, parameters);
  };
};

// While it loads, blessed fills this cache from a table of eight colours, and would then match a theme's colours to those.
colors._cache = {};

/** The nearest of the terminal's 256 colours to "#rrggbb". blessed has this, but its types leave it out. */
export function nearestColour(colour: string): number {
  return colors.match(colour);
}

/** How many cells blessed takes a character to fill, which is what its drawing goes by. */
export function cellsWide(character: string): number {
  return unicode.charWidth(character);
}

/** blessed's signal handlers would exit with status 0, before the media are written. The program has its own. */
function withoutSignalHandlers<T>(make: () => T): T {
  const signals = ['SIGINT', 'SIGTERM', 'SIGQUIT'] as const;
  const before = signals.flatMap((signal) => process.listeners(signal));
  const made = make();
  for (const signal of signals) {
    for (const listener of process.listeners(signal))
      if (!before.includes(listener)) process.off(signal, listener);
  }
  return made;
}

/** Given TMUX, blessed would start a process to ask for a version that it has no use for here. */
function withoutTmux<T>(make: () => T): T {
  const { TMUX } = process.env;
  delete process.env.TMUX;
  const made = make();
  if (TMUX !== undefined) process.env.TMUX = TMUX;
  return made;
}

export function openScreen(input: object, output: object): Widgets.Screen {
  const options: object = { input, output, terminal: 'xterm-256color', forceUnicode: true, extended: false };
  const screen = withoutTmux(() =>
    withoutSignalHandlers(() => {
      const program = new Program({ ...options, tput: true, buffer: true, zero: true });
      // blessed would switch the keypad to application mode, where its keys send codes in place of digits.
      const { put } = program as unknown as { put: Record<string, unknown> };
      put.keypad_xmit = put.keypad_local;
      return new Screen({ ...options, program });
    }),
  );
  // Lines are to be sent as the characters that they are, and not through the terminal's alternate character set.
  Object.assign(screen.tput, { brokenACS: true });
  // The box is only a stamp for the painter, so blessed is not to draw it by itself.
  screen.render = () => {};
  return screen;
}

/**
 * blessed takes a terminal over only when a screen is made. After Ctrl-Z it must do so again, at the size there is now.
 */
export function enterScreen(screen: Widgets.Screen, cols: number, rows: number): void {
  Object.assign(screen.program, { cols, rows });
  (screen as unknown as PrivateScreen).enter();
  screen.realloc();
}

/** Gives the terminal back without destroying the screen, which is blessed's only public way. */
export function leaveScreen(screen: Widgets.Screen): void {
  (screen as unknown as PrivateScreen).leave();
}

/** Text is written straight into these, because an element's content would obey any escape code in it. */
export function cellsOf(screen: Widgets.Screen): CellRow[] {
  return (screen as unknown as PrivateScreen).lines;
}

/**
 * Draws one box into the cells at the top left, and returns its rows. Screen.render would draw every element, and it
 * sets up these two fields for them.
 */
export function stampBox(box: Widgets.BoxElement, width: number, height: number): string[] {
  Object.assign(box.screen, { _borderStops: {}, _ci: 0 });
  Object.assign(box.position, { left: 0, top: 0, width, height });
  box.render();
  return cellsOf(box.screen)
    .slice(0, height)
    .map((row) =>
      row
        .slice(0, width)
        .map(([, character]) => character)
        .join(''),
    );
}

/** One of blessed-contrib's widgets that draw on a canvas. */
export interface CanvasWidget {
  emit(event: 'attach'): void;
  setData(data: unknown): void;
  ctx: { _canvas: { frame(): string } };
}

/**
 * The rows that a widget draws for the data, with their colour codes. A widget makes its canvas when it joins a screen,
 * so it is told that it has. Reading the canvas back lets themes and the ASCII fallback apply to a chart.
 */
export function canvasRows(widget: CanvasWidget, data: unknown): string[] {
  widget.emit('attach');
  widget.setData(data);
  return widget.ctx._canvas.frame().split('\n');
}
