// The console on the process's own terminal, with its signals.
import { type Problem, report } from '../base/problem.js';
import { Console } from '../console/console.js';
import { ControlRoom } from '../console/control-room.js';
import { loadDeck } from '../files/decks.js';
import { readTextFile } from '../files/read.js';
import { orScenario } from '../files/scenarios.js';
import { statePath } from '../files/state-folder.js';
import { loadTheme } from '../files/themes.js';
import { COMMANDS, openSeat } from '../operator/commands/table.js';
import { valueOf } from '../operator/language/names.js';
import { DRILL_COMMANDS, drillLine } from '../rehearsal/drill/commands.js';
import type { Debrief } from '../rehearsal/drill/debrief.js';
import { findDrill, isShipped, siteOf } from '../rehearsal/drill/library.js';
import { rehearse } from '../rehearsal/drill/rehearse.js';
import { settingOf } from '../rehearsal/drill/setting.js';
import { Host } from '../sharing/host.js';
import { holdSignals, onTheWayOut, warn } from './exit.js';
import { Outputs, writeAll } from './outputs.js';
import { HUNG_UP } from './signals.js';
import { TtyOutput } from './tty-output.js';
import { checkTerminal, discardInput, HAS_JOB_CONTROL, stopProcess, takeKeyboardAgain } from './tty.js';
import { collectSooner, optimiseLessEagerly } from './v8-tuning.js';

export interface ConsoleFlags {
  sysgen?: string;
  theme?: string;
  mouse?: boolean;
  share?: string;
  args?: string[];
  /** With no name, the picker opens. */
  drill?: { name?: string; seed?: number; as?: string; exam?: boolean; debrief?: string; replay?: number };
}

/** A user's own drill or site is tried first, so that a mistake in it is reported before the screen opens. */
function drillCommand({ name, seed, replay }: NonNullable<ConsoleFlags['drill']>, deck?: string): string {
  if (replay !== undefined) return `replay ${replay}`;
  if (name === undefined) return 'drill';
  const drill = findDrill(name);
  if (deck !== undefined || !isShipped(drill)) {
    const spec = siteOf(drill, deck);
    rehearse(
      settingOf(drill, seed ?? 1, spec),
      spec,
      drill.variants[0].answer.lines.length > 0 ? undefined : drill.variants[0].answer,
    );
  }
  return drillLine(name, seed);
}

export async function consoleForm(path: string | undefined, flags: ConsoleFlags): Promise<number> {
  const outputs = new Outputs();
  const warnings: Problem[] = [];
  const spec = loadDeck(flags.sysgen, undefined, (more) => warnings.push(...more));
  const seat = openSeat(spec, undefined, [...COMMANDS, ...DRILL_COMMANDS]);
  const { session } = seat;
  const theme = loadTheme(flags.theme);
  const script = path === undefined ? undefined : readTextFile(orScenario(path));
  const firstCommand = flags.drill && drillCommand(flags.drill, flags.sysgen);
  const debriefFile = flags.drill?.debrief === undefined ? undefined : outputs.claim(flags.drill.debrief, []);
  checkTerminal('to run a script with no screen, use: modlink run SCRIPT');
  const room = new ControlRoom(seat, process.env, {
    deck: flags.sysgen,
    exam: flags.drill?.exam,
    trainee: flags.drill?.as,
  });
  const host = new Host(room);
  onTheWayOut(() => host.close('the host has ended the site'));
  if (flags.share !== undefined) await host.open(flags.share);

  const suspend = (): void => {
    screen.terminal.leave();
    session.media.sync();
    process.off('SIGTSTP', suspend);
    stopProcess();
    process.on('SIGTSTP', suspend);
    resume();
  };
  const resume = (): void => {
    // The window may have changed size meanwhile, and Node asks only when it is told so.
    process.emit('SIGWINCH');
    takeKeyboardAgain();
    screen.terminal.enter();
    screen.refresh();
  };
  const output = new TtyOutput();
  const settle = (isInPaste: boolean): void => {
    output.flush();
    discardInput(isInPaste);
  };
  const streams = { input: process.stdin, output, env: process.env, settle };
  // After a hang-up the terminal is gone, and every use of it fails.
  process.stdin.on('error', () => {});
  holdSignals(() => screen.end(0));
  const screen = new Console({
    room,
    streams,
    theme,
    mouse: flags.mouse,
    script,
    args: flags.args?.map(valueOf),
    firstCommand,
    isBehind: () => output.isBehind,
    historyFile: statePath('history.json'),
    suspend: HAS_JOB_CONTROL ? suspend : undefined,
  });
  // Once a flag has changed, Node's own modules load without their caches, so this waits for the first frame.
  optimiseLessEagerly();
  collectSooner();
  for (const line of report(warnings)) screen.app.say(line, 'warn');
  if (warnings.length > 0) screen.refresh();
  if (HAS_JOB_CONTROL) process.on('SIGTSTP', suspend).on('SIGCONT', resume);
  process.stdin.on('end', () => screen.end(HUNG_UP));
  onTheWayOut(() => warn(session.media.close()));
  onTheWayOut(() => screen.app.trainer.drop());
  let latest: Debrief | undefined;
  const writeDebrief = (): void =>
    latest && debriefFile && writeAll(debriefFile, [JSON.stringify(latest, null, 2)]);
  // Standard output is the screen until the console has closed. What is added last is done first.
  const waitsForScreen = flags.drill?.debrief === '-';
  if (waitsForScreen) onTheWayOut(writeDebrief);
  screen.app.trainer.onDebrief.add((result) => {
    latest = result;
    if (!waitsForScreen) screen.app.reportingErrors(writeDebrief);
  });
  onTheWayOut(() => screen.terminal.leave());

  const status = await screen.ended;
  process.off('SIGTSTP', suspend).off('SIGCONT', resume);
  if (screen.refusal) throw screen.refusal;
  return status;
}
