// A guest's console. It runs in the host, on streams that lead to the guest's terminal.
import { PassThrough, Writable } from 'node:stream';
import { Console, FRAME_MS } from '../console/console.js';
import type { ControlRoom } from '../console/control-room.js';
import { parseTheme } from '../formats/theme.js';
import type { Seat } from '../operator/seat/seat.js';
import type { Caller, Visit } from './caller.js';
import type { Hello } from './protocol.js';

/** Enough for a long paste. */
const MOST_WAITING_KEYS = 128 * 1024;
const MOST_KEYS = 2_000_000;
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

/** A turn ends before a key's sequence, rather than inside it. */
function turnOf(keys: string): number {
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
    suspend(): void {
      screen.terminal.leave();
      caller.away = true;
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
      resized = caller.away = false;
      screen.terminal.enter();
      screen.refresh();
    }
    const keys = waiting.slice(0, turnOf(waiting));
    waiting = waiting.slice(keys.length);
    if (keys) input.emit('data', keys);
    restsUntilMs = performance.now() + REST_FACTOR * (performance.now() - startMs);
    goOn();
  };
  const goOn = (): void => {
    if (waiting || resized)
      timer ??= setTimeout(() => caller.guarded(takeTurn), restsUntilMs - performance.now());
  };
  return {
    hear({ keys = '', size: newSize }) {
      if (newSize) [output.columns, output.rows, resized] = [...newSize, true];
      waiting += keys;
      if (waiting.length > MOST_WAITING_KEYS || (typed += keys.length) > MOST_KEYS)
        caller.sendAway('the guest was flooding the host');
      else goOn();
    },
    end() {
      clearTimeout(timer);
      screen.end(0);
    },
  };
}
