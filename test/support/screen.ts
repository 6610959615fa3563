// The real console on a pretend terminal: raw bytes go in, and xterm.js shows what came out.
import { PassThrough, Writable } from 'node:stream';
import xterm from '@xterm/headless';
import { onTestFinished, vi } from 'vitest';
import { Console } from '../../src/console/console.js';
import { ControlRoom } from '../../src/console/control-room.js';
import { statePath } from '../../src/files/state-folder.js';
import { loadTheme } from '../../src/files/themes.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { DRILL_COMMANDS } from '../../src/rehearsal/drill/commands.js';
import { operate, scratch } from './operator.js';
import { rowsOf } from './terminal-text.js';

export const KEY = {
  enter: '\r',
  tab: '\t',
  backTab: '\x1b[Z',
  backspace: '\x7f',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
  end: '\x1b[F',
  pageUp: '\x1b[5~',
  pageDown: '\x1b[6~',
  f1: '\x1bOP',
  f2: '\x1bOQ',
  f3: '\x1bOR',
  f4: '\x1bOS',
  f5: '\x1b[15~',
  f6: '\x1b[17~',
  f7: '\x1b[18~',
  f8: '\x1b[19~',
  f9: '\x1b[20~',
  f10: '\x1b[21~',
  f11: '\x1b[23~',
  f12: '\x1b[24~',
  alt: (key) => `\x1b${key}`,
  ctrl: (key) => String.fromCharCode(key.charCodeAt(0) & 31),
};

/** For a test of something that takes seconds, such as a demonstration. Until they are moved on, timers run as usual. */
export function takeOverTimers() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true, advanceTimeDelta: 2 });
  onTestFinished(() => void vi.useRealTimers());
}

export async function openScreen({
  width = 120,
  height = 36,
  env = {},
  theme = undefined,
  options = {},
  ...site
} = {}) {
  const op = operate({ ...site, commands: [...COMMANDS, ...DRILL_COMMANDS] });
  const term = new xterm.Terminal({ cols: width, rows: height, allowProposedApi: true });
  const rows = rowsOf(term);
  const input = Object.assign(new PassThrough(), {
    isTTY: true,
    raw: false,
    setRawMode: (raw) => (input.raw = raw),
  });
  const output = Object.assign(
    new Writable({
      write(chunk, _, done) {
        screen.written += chunk.length;
        term.write(chunk);
        done();
      },
    }),
    { isTTY: true, columns: width, rows: height },
  );
  const settled = async () => {
    await new Promise(setImmediate);
    await new Promise((resolve) => term.write('', resolve));
  };
  const shows = (wanted) =>
    typeof wanted === 'string' ? screen.text.includes(wanted) : wanted.test(screen.text);
  const insistOn = (wanted) => {
    if (!shows(wanted)) throw new Error(`no ${wanted} in\n${screen.text}`);
  };
  const isWorking = () => op.session.pacer.isBusy(op.seat) || op.session.pacer.chore !== undefined;
  const screen = {
    op,
    term,
    input,
    written: 0,
    console: undefined,
    room: undefined,
    get rows() {
      return rows();
    },
    get text() {
      return screen.rows.join('\n');
    },
    /** The rows of one CPU's panel, cut out of the screen. */
    panel(name) {
      const y = screen.rows.findIndex((row) => row.includes(` ${name} · `));
      if (y < 0) throw new Error(`${name} has no whole panel in\n${screen.text}`);
      const x = screen.rows[y].lastIndexOf('┌', screen.rows[y].indexOf(` ${name} · `));
      const end = screen.rows[y].indexOf('┐', x) + 1;
      return {
        x,
        y,
        text: screen.rows
          .slice(y, y + 9)
          .map((row) => row.slice(x, end))
          .join('\n'),
      };
    },
    find(label, panel = undefined) {
      const { x: left, y: top, text } = panel ? screen.panel(panel) : { x: 0, y: 0, text: screen.text };
      const y = text.split('\n').findIndex((row) => row.includes(label));
      if (y < 0) throw new Error(`no ${label} in\n${text}`);
      return { x: left + text.split('\n')[y].indexOf(label), y: top + y };
    },
    cell: ({ x, y }) => term.buffer.active.getLine(y).getCell(x),
    /**
     * Presses each key, lets any command or grading that follows finish, and draws the frame that the console has asked for. The
     * console works in slices of wall time, so without that the screen would depend on how busy the computer is.
     */
    async press(...keys) {
      for (const key of keys) {
        await screen.pressAndGoOn(key);
        do {
          while (isWorking()) await settled();
          if (screen.console.frameTimer) await screen.draw();
        } while (isWorking());
      }
    },
    /** For a test of what happens while a command is running. */
    async pressAndGoOn(...keys) {
      for (const key of keys) {
        input.write(key);
        await settled();
      }
    },
    /** Escape alone is a key only once nothing has followed it. */
    async escape() {
      input.write('\x1b');
      await new Promise((resolve) => setTimeout(resolve, 60));
      await settled();
    },
    enter: (...lines) => screen.press(...lines.map((line) => `${line}\r`)),
    /** Draws a frame now, without waiting for one to fall due. */
    async draw() {
      screen.console.refresh();
      await settled();
    },
    async click(label, panel = undefined, button = 0) {
      const { x, y } = screen.find(label, panel);
      await screen.press(`\x1b[<${button};${x + 1};${y + 1}M\x1b[<${button};${x + 1};${y + 1}m`);
    },
    sees: (wanted) =>
      vi.waitFor(() => insistOn(wanted), {
        timeout: Number(process.env.PATIENCE_MS ?? 20_000),
        interval: 10,
      }),
    /** The same after `takeOverTimers`. It moves the timers on, a frame at a time, for up to a minute of theirs. */
    async seesInTime(wanted) {
      for (let ms = 0; ms < 60_000 && !shows(wanted); ms += 20) {
        while (isWorking()) await new Promise(setImmediate);
        await vi.advanceTimersByTimeAsync(20);
      }
      insistOn(wanted);
    },
    async resize(columns, rows) {
      term.resize(columns, rows);
      Object.assign(output, { columns, rows }).emit('resize');
      await settled();
    },
  };
  const streams = { input, output, env: { LANG: 'C.UTF-8', XDG_STATE_HOME: scratch(), ...env } };
  screen.room = new ControlRoom(op.seat, streams.env, options.training);
  const historyFile = statePath('history.json', streams.env);
  screen.console = new Console({
    room: screen.room,
    streams,
    theme: loadTheme(theme),
    historyFile,
    ...options,
  });
  onTestFinished(() => screen.console.end(0));
  await settled();
  return screen;
}
