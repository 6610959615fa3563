// The guest's end of a shared site: a terminal, or a script.
import type { Socket } from 'node:net';
import { InputError, printable } from '../base/problem.js';
import { RESTORE } from '../console/terminal/modes.js';
import { isRecord } from '../formats/json.js';
import { parseTheme } from '../formats/theme.js';
import { connectTo } from '../files/socket.js';
import { loginName } from '../files/state-folder.js';
import { themeFile } from '../files/themes.js';
import {
  type Farewell,
  type FromHost,
  HEARTBEAT_MS,
  type Hello,
  listen,
  MOST_COLUMNS,
  MOST_ROWS,
  PROTOCOL_VERSION,
  send,
  TERMINAL_VARIABLES,
} from '../sharing/protocol.js';
import { readScript } from './batch.js';
import { complain, EXIT, holdSignals, onTheWayOut } from './exit.js';
import { HUNG_UP } from './signals.js';
import { checkTerminal, HAS_JOB_CONTROL, stopProcess } from './tty.js';

export interface JoinOptions {
  as?: string;
  cpu?: string;
  theme?: string;
  mouse?: boolean;
}

const MOST_HOST_MESSAGE_BYTES = 16 * 1024 * 1024;
const CHARACTERS_PER_MESSAGE = 16 * 1024;

const lost = (message: string): Farewell => ({ status: EXIT.failed, problems: [{ message }] });

async function call(path: string, hello: Omit<Hello, 'modlink'>): Promise<Socket> {
  const socket = await connectTo(path);
  if (!socket)
    throw new InputError(`no site is shared at ${path}; a host starts one with: modlink --share ${path}`);
  send(socket, { modlink: PROTOCOL_VERSION, ...hello });
  return socket;
}

/** Returns the exit status. `restore` is called before the reason is given, and hears whether the host said goodbye. */
async function visit(
  socket: Socket,
  heard: (message: FromHost) => void,
  restore: (told: boolean) => void = () => {},
): Promise<number> {
  const heartbeat = setInterval(() => send(socket, {}), HEARTBEAT_MS);
  let told = false;
  const { status, problems } = await new Promise<Farewell>((leave) => {
    holdSignals(() => leave({ status: EXIT.success }));
    socket.on('close', () => leave(lost('the connection to the host was lost')));
    listen(
      socket,
      MOST_HOST_MESSAGE_BYTES,
      (message) => {
        const { bye } = isRecord(message)
          ? (message as FromHost)
          : { bye: lost('that is not a modlink host') };
        told ||= bye !== undefined;
        if (bye) leave(bye);
        else heard(message as FromHost);
      },
      (what) => leave(lost(`the host sent ${what}`)),
    );
  });
  clearInterval(heartbeat);
  socket.destroy();
  restore(told);
  if (problems) complain(new InputError(problems));
  return status;
}

export async function joinForm(
  path: string,
  { as = loginName(), cpu, theme: themeName, mouse = true }: JoinOptions,
): Promise<number> {
  const { stdin, stdout } = process;
  const theme = themeFile(themeName);
  parseTheme(theme);
  checkTerminal('to run a script on that site, use: modlink run SCRIPT --join SOCKET');
  const size = (): [number, number] => [
    Math.min(stdout.columns || 1, MOST_COLUMNS),
    Math.min(stdout.rows || 1, MOST_ROWS),
  ];
  const env = Object.fromEntries(
    TERMINAL_VARIABLES.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : [])),
  );
  const socket = await call(path, {
    name: as,
    cpu,
    screen: { size: size(), env, theme: [...theme.lines], mouse },
  });
  let [drawn, hungUp] = [false, false];
  const take = (): void => {
    stdin.setRawMode(true);
    process.emit('SIGWINCH');
    send(socket, { size: size() });
  };
  const giveBack = (): void => {
    if (drawn) stdout.write(RESTORE);
    drawn = false;
    stdin.setRawMode(false);
  };
  onTheWayOut(giveBack);
  stdin.setRawMode(true).setEncoding('utf8');
  stdin.on('data', (keys: string) => send(socket, { keys })).on('error', () => {});
  stdin.on('end', () => ((hungUp = true), socket.destroy()));
  stdout.on('resize', () => send(socket, { size: size() }));
  if (HAS_JOB_CONTROL) process.on('SIGCONT', take);
  const status = await visit(
    socket,
    ({ screen, suspend }) => {
      if (screen) stdout.write(screen);
      drawn ||= screen !== undefined;
      if (!suspend) return;
      stdin.setRawMode(false);
      if (HAS_JOB_CONTROL) stopProcess();
      take();
    },
    (told) => {
      // A host that says goodbye has first given the screen back.
      drawn &&= !told;
      giveBack();
      stdin.pause();
    },
  );
  process.off('SIGCONT', take);
  return hungUp ? HUNG_UP : status;
}

export async function runJoined(
  scriptPath: string,
  args: string[],
  path: string,
  { as = 'script', cpu }: JoinOptions,
): Promise<number> {
  const { file, lines } = await readScript(scriptPath);
  const socket = await call(path, { name: as, cpu });
  for (let from = 0, to = 0; from < lines.length; from = to) {
    for (let characters = 0; to < lines.length && characters < CHARACTERS_PER_MESSAGE;)
      characters += lines[to++].length + 1;
    send(socket, { lines: lines.slice(from, to) });
  }
  send(socket, { run: { file, args } });
  return visit(socket, ({ said }) => said !== undefined && process.stdout.write(`${printable(said)}\n`));
}
