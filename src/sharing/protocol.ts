// What a host and a guest say to each other: one JSON object to a line. The host draws the guest's console, so
// keys go one way and the screen comes back. For a script, its lines go and what it says comes back. Both ends must
// be of the same version.
import type { Socket } from 'node:net';
import type { z as Zod } from 'zod';
import type { Problem } from '../base/problem.js';

export const PROTOCOL_VERSION = 2;
export const MOST_GUESTS = 16;
/** A paste crosses in one message, so that it is taken or refused whole. This is some thousands of commands. */
export const MOST_PASTED_CHARACTERS = 128 * 1024;
/** There is room for the longest paste, even if JSON spells each of its characters with six. */
export const MOST_MESSAGE_CHARACTERS = 8 * MOST_PASTED_CHARACTERS;
export const MOST_SCRIPT_CHARACTERS = 1_000_000;
export const MOST_NAME_CHARACTERS = 32;
export const MOST_COLUMNS = 500;
export const MOST_ROWS = 200;
/** Each end says something this often. */
export const HEARTBEAT_MS = 1000;
/** A guest that misses more beats than this is taken to be frozen, and is dropped. */
export const GUEST_BEATS_MISSED = 10;
/** A guest only reports a silent host, which costs nothing if it is wrong, so it does that much sooner. */
export const HOST_BEATS_MISSED = 3;
/** What the host needs to know of a guest's environment. */
export const TERMINAL_VARIABLES = ['LANG', 'LC_ALL', 'LC_CTYPE', 'NO_COLOR'] as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schemas are the types
export function guestSchemas(z: typeof Zod) {
  const word = z.string().max(4096);
  const size = z.tuple([z.int().min(1).max(MOST_COLUMNS), z.int().min(1).max(MOST_ROWS)]);
  const screen = z.object({
    size,
    env: z.partialRecord(z.enum(TERMINAL_VARIABLES), word),
    theme: z.array(z.string()),
    mouse: z.boolean(),
  });
  return {
    /** With no screen, a script follows. */
    hello: z.object({ modlink: z.int(), name: word, cpu: word.optional(), screen: screen.optional() }),
    /** With no field at all, it is a heartbeat. */
    later: z.strictObject({
      keys: z.string().optional(),
      /** A paste was too long to send. */
      overlongPaste: z.literal(true).optional(),
      size: size.optional(),
      lines: z.array(z.string()).optional(),
      run: z.object({ file: word, args: z.array(word).max(100) }).optional(),
    }),
  };
}

type Schemas = ReturnType<typeof guestSchemas>;
export type Hello = Zod.output<Schemas['hello']>;
export type FromGuest = Zod.output<Schemas['later']>;

export interface Farewell {
  status: number;
  /** Why it was not the guest's own choice. */
  problems?: Problem[];
}

/** With no field at all, it is a heartbeat. The first is sent as soon as the guest has a seat. */
export interface FromHost {
  screen?: string;
  said?: string;
  suspend?: true;
  bye?: Farewell;
}

export function send(socket: Socket, message: Hello | FromGuest | FromHost): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

/** Calls `heard` with each message, or `garbled` once, with what is wrong. */
export function listen(
  socket: Socket,
  mostCharacters: number,
  heard: (message: unknown) => void,
  garbled: (why: string) => void,
): void {
  let rest = '';
  const stop = (why: string): void => {
    socket.off('data', read);
    garbled(why);
  };
  const read = (chunk: string): void => {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    if ([...lines, rest].some(({ length }) => length > mostCharacters))
      return stop(`a message over the limit of ${mostCharacters} characters`);
    for (const line of lines) {
      let message: unknown;
      try {
        message = JSON.parse(line);
      } catch {
        return stop('something that is not a modlink message');
      }
      heard(message);
    }
  };
  socket.setEncoding('utf8').on('data', read);
}
