// The guest's end of a shared site: a terminal, or a script.
import { EXIT } from '../base/exit-status.js';
import { InputError, printable } from '../base/problem.js';
import { banner, OWN_SCREEN, RESTORE } from '../console/terminal/modes.js';
import { connectTo } from '../files/socket.js';
import { loginName } from '../files/state-folder.js';
import { themeFile } from '../files/themes.js';
import { parseTheme } from '../formats/theme.js';
import { Call, type CallListener } from '../sharing/call.js';
import { Pastes } from '../sharing/pastes.js';
import { type Hello, MOST_COLUMNS, MOST_ROWS, TERMINAL_VARIABLES } from '../sharing/protocol.js';
import { readScript } from './batch.js';
import { complain, holdSignals, onTheWayOut } from './exit.js';
import { HUNG_UP } from './signals.js';
import { checkTerminal, discardInput, HAS_JOB_CONTROL, stopProcess, takeKeyboardAgain } from './tty.js';

export interface JoinOptions {
  as?: string;
  cpu?: string;
  theme?: string;
  mouse?: boolean;
}

/** A script is sent in parts of about this size, which is far below the limit on one message. */
const CHARACTERS_PER_MESSAGE = 16 * 1024;

/** The host reads a guest's keys. These few are known here too, for when it cannot. */
const KEY = { f10: '\x1b[21~', ctrlC: '\x03', ctrlZ: '\x1a' };
const SILENT = 'The host is silent, so nothing you type is taken. Wait, or leave with F10.';

async function callHost(path: string, hello: Omit<Hello, 'modlink'>, listener: CallListener): Promise<Call> {
  const socket = await connectTo(path);
  if (!socket)
    throw new InputError(`no site is shared at ${path}; a host starts one with: modlink --share ${path}`);
  const call = new Call(socket, hello, listener);
  holdSignals(() => call.end({ status: EXIT.success }));
  return call;
}

/** Returns the exit status, once the visit has ended. `restore` is called before the reason is given. */
async function statusOf(call: Call, restore: () => void = () => {}): Promise<number> {
  const { status, problems } = await call.ended;
  restore();
  if (problems) complain(new InputError(problems));
  return status;
}

function screenSize(): [number, number] {
  const { columns, rows } = process.stdout;
  return [Math.min(columns || 1, MOST_COLUMNS), Math.min(rows || 1, MOST_ROWS)];
}

export async function joinForm(
  path: string,
  { as = loginName(), cpu, theme: themeName, mouse = true }: JoinOptions,
): Promise<number> {
  const { stdin, stdout } = process;
  const theme = themeFile(themeName);
  parseTheme(theme);
  checkTerminal('to run a script on that site, use: modlink run SCRIPT --join SOCKET');
  const env = Object.fromEntries(
    TERMINAL_VARIABLES.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : [])),
  );
  let isDrawn = false;
  /** F10 was pressed, and the host has said nothing since. */
  let isLeaving = false;

  const draw = (text: string): void => {
    stdout.write(text);
    isDrawn = true;
  };
  /** A host that is told the size draws the whole screen again. */
  const redraw = (): void => {
    if (call.isHostSilent) draw((isDrawn ? '' : OWN_SCREEN) + banner(SILENT, screenSize()[0]));
    else call.send({ size: screenSize() });
  };
  const takeTerminal = (): void => {
    takeKeyboardAgain();
    process.emit('SIGWINCH');
    redraw();
  };
  const giveTerminalBack = (): void => {
    // A host that says goodbye has first given the screen back.
    if (isDrawn && !call.hasSaidGoodbye) stdout.write(RESTORE);
    isDrawn = false;
    if (stdin.isRaw) discardInput(pastes.isOpen);
    pastes.forget();
    stdin.setRawMode(false);
  };
  const suspend = (): void => {
    const wasDrawn = isDrawn;
    giveTerminalBack();
    process.off('SIGTSTP', suspend);
    if (HAS_JOB_CONTROL) stopProcess();
    process.on('SIGTSTP', suspend);
    // A host that did not give the screen back does not know to take it again.
    if (wasDrawn) draw(OWN_SCREEN);
    takeTerminal();
  };
  const typed = (keys: string): void => {
    isLeaving ||= keys.includes(KEY.f10);
    if (!call.isHostSilent) call.send({ keys });
    else if (isLeaving) call.end({ status: EXIT.success });
    else if (keys.includes(KEY.ctrlC)) call.end({ status: EXIT.interrupted });
    else if (keys.includes(KEY.ctrlZ)) suspend();
  };
  const pastes = new Pastes({
    typed,
    pasted: (keys) => call.isHostSilent || call.send({ keys }),
    overlong: () => call.send({ overlongPaste: true }),
  });
  const call = await callHost(
    path,
    { name: as, cpu, screen: { size: screenSize(), env, theme: [...theme.lines], mouse } },
    {
      heard(message) {
        isLeaving = false;
        if (message.screen) draw(message.screen);
        if (!message.suspend) return;
        // The host has given the screen back already.
        isDrawn = false;
        call.isSuspended = true;
        suspend();
      },
      silence: (isSilent) => (isSilent && isLeaving ? call.end({ status: EXIT.success }) : redraw()),
    },
  );
  onTheWayOut(giveTerminalBack);
  stdin.setRawMode(true).setEncoding('utf8');
  stdin.on('data', (piece: string) => pastes.feed(piece)).on('error', () => {});
  stdin.on('end', () => call.end({ status: HUNG_UP }));
  stdout.on('resize', redraw);
  if (HAS_JOB_CONTROL) process.on('SIGTSTP', suspend).on('SIGCONT', takeTerminal);
  return statusOf(call, () => {
    process.off('SIGTSTP', suspend).off('SIGCONT', takeTerminal);
    stdout.off('resize', redraw);
    giveTerminalBack();
    stdin.pause();
  });
}

export async function runJoined(
  scriptPath: string,
  args: string[],
  path: string,
  { as = 'script', cpu }: JoinOptions,
): Promise<number> {
  const { file, lines } = await readScript(scriptPath);
  let isSent = false;
  const sendScript = (): void => {
    isSent = true;
    for (let from = 0, to = 0; from < lines.length; from = to) {
      for (let characters = 0; to < lines.length && characters < CHARACTERS_PER_MESSAGE;)
        characters += lines[to++].length + 1;
      call.send({ lines: lines.slice(from, to) });
    }
    call.send({ run: { file, args } });
  };
  const call = await callHost(
    path,
    { name: as, cpu },
    {
      heard({ said }) {
        // A script that was sent to a stopped host would still be there to run after its guest had given up.
        if (!isSent) sendScript();
        if (said !== undefined) process.stdout.write(`${printable(said)}\n`);
      },
      silence(isSilent) {
        if (isSilent)
          process.stderr.write('modlink: the host is silent; still waiting, and Ctrl-C gives up\n');
      },
    },
  );
  return statusOf(call);
}
