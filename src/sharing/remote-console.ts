// A guest's console. It runs in the host, on streams that lead to the guest's terminal.
import { PassThrough, Writable } from 'node:stream';
import { Console, FRAME_MS } from '../console/console.js';
import type { ControlRoom } from '../console/control-room.js';
import { PASTE_END, PASTE_START } from '../console/terminal/input.js';
import { parseTheme } from '../formats/theme.js';
import type { Seat } from '../operator/seat/seat.js';
import type { Caller, Visit } from './caller.js';
import { type Hello, MOST_PASTED_CHARACTERS } from './protocol.js';

/** There is room for the longest paste, and as much again behind it. */
const MOST_WAITING_KEYS = 2 * MOST_PASTED_CHARACTERS;
/** The host keeps what a guest types, so one visit is limited, at far more than a person could type. */
const MOST_KEYS = 2_000_000;
/** A guest's keys are taken in turns of at most this many characters, except for a marked paste. */
const KEYS_PER_TURN = 64;
/** After each turn a guest rests this many times as long as the turn took. */
const REST_FACTOR = 3;

/** The host draws every guest's frames, so a guest who has pressed no key for a second gets only five a second. */
const WATCHING_AFTER_MS = 1000;
const WATCHING_FRAME_MS = 200;
/** However large their screens, the guests' frames together leave the host two thirds of its time. */
const GUESTS_SHARE = 1 / 3;

function frameDelayMs(guests: number, sinceKeyMs: number, frameCostMs: number): number {
  const usualMs = sinceKeyMs > WATCHING_AFTER_MS ? WATCHING_FRAME_MS : FRAME_MS;
  // Chance spreads the guests out, so that the host's key never waits for several of their frames.
  return Math.max(usualMs, (frameCostMs * guests) / GUESTS_SHARE) * (0.75 + Math.random() / 2);
}

/** A turn ends before a key's sequence, rather than inside it. A paste that the terminal has marked is one turn. */
function lengthOfTurn(keys: string): number {
  const pasteEnd = keys.startsWith(PASTE_START) ? keys.indexOf(PASTE_END) : -1;
  if (pasteEnd >= 0) return pasteEnd + PASTE_END.length;
  if (keys.length <= KEYS_PER_TURN) return keys.length;
  const escape = keys.lastIndexOf('\x1b', KEYS_PER_TURN);
  return escape > 0 ? escape : KEYS_PER_TURN - Number(/[\ud800-\udbff]/.test(keys[KEYS_PER_TURN - 1]));
}

export function remoteConsole(
  room: ControlRoom,
  seat: Seat,
  caller: Caller,
  { size, env, theme, mouse }: NonNullable<Hello['screen']>,
): Visit {
  const input = Object.assign(new PassThrough(), { setRawMode: () => {} });
  const output = Object.assign(
    new Writable({
      decodeStrings: false,
      write(text: string, _, done): void {
        caller.send({ screen: String(text) });
        done();
      },
    }),
    { isTTY: true, columns: size[0], rows: size[1] },
  );
  const screen: Console = new Console({
    room,
    seat,
    greeting: `You are ${seat.guest?.label}, a guest. "say TEXT" speaks to everyone, and F10 leaves.`,
    frameDelayMs: (sinceKeyMs, costMs) => frameDelayMs(seat.session.guests.size, sinceKeyMs, costMs),
    streams: { input, output, env },
    theme: parseTheme({ file: 'the theme', lines: theme }),
    mouse,
    isBehind: () => caller.isBehind,
    guarded: (work) => caller.guarded(work),
    suspend(): void {
      screen.terminal.leave();
      caller.isSuspended = true;
      caller.send({ suspend: true });
    },
  });
  void screen.ended.then((status) => caller.part({ status }));

  let [waiting, typed, resized, restsUntilMs] = ['', 0, false, 0];
  let timer: NodeJS.Timeout | undefined;
  const takeTurn = (): void => {
    const startMs = performance.now();
    timer = undefined;
    if (resized) {
      resized = caller.isSuspended = false;
      screen.terminal.enter();
      screen.refresh();
    }
    const keys = waiting.slice(0, lengthOfTurn(waiting));
    waiting = waiting.slice(keys.length);
    if (keys) input.emit('data', keys);
    restsUntilMs = performance.now() + REST_FACTOR * (performance.now() - startMs);
    goOn();
  };
  const goOn = (): void => {
    if (waiting || resized)
      timer ??= setTimeout(
        () => caller.waking.whenCaughtUp(() => caller.guarded(takeTurn)),
        restsUntilMs - performance.now(),
      );
  };
  const refuse = (why: string): void => {
    seat.say(`None of that was taken: ${why}.`, 'error');
    screen.app.frontend.changed();
  };
  return {
    hear({ keys = '', overlongPaste, size: newSize }) {
      if (newSize) [output.columns, output.rows, resized] = [...newSize, true];
      if (overlongPaste || keys.length > MOST_PASTED_CHARACTERS)
        refuse(`a guest's paste is limited to ${MOST_PASTED_CHARACTERS} characters`);
      else if (waiting.length + keys.length > MOST_WAITING_KEYS)
        refuse('the host is still reading what you pasted before');
      else if ((typed += keys.length) > MOST_KEYS)
        return caller.sendAway(`a guest is limited to ${MOST_KEYS} keys in one visit`);
      else waiting += keys;
      goOn();
    },
    end() {
      clearTimeout(timer);
      screen.end(0);
    },
  };
}
