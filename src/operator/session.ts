// One operator's sitting at a site: what is selected, how fast the clock runs, and where output goes.
import { seconds } from '../base/time.js';
import type { Theme } from '../formats/theme.js';
import { Attachments } from '../host/attachments.js';
import type { Site } from '../site/site.js';
import type { SiteState } from '../site/state.js';
import { narrate } from './narration.js';
import type { Output, Tone } from './output.js';
import type { Entered, TableEntry } from './table-entry.js';
import type { TrafficLog } from './traffic/log.js';
import type { Transcript } from './transcript.js';

/** Where a command line came from. */
export interface Origin {
  /** Its paths are relative to this. */
  folder: string;
  /** In a script, a REX without `quick` waits. Typed at the console, nothing does. */
  scripted: boolean;
  /** How many `do` commands it is inside. */
  depth: number;
  /** For someone else's script: it writes no host file, and reads only within this folder. */
  confinedTo?: string;
}

/** What commands can reach of the console, when there is one. */
export interface Screen {
  traffic: TrafficLog;
  setTheme(theme: Theme): void;
  keyHelp(): string[];
}

export class Session {
  screen: Screen | undefined;
  /** Kept only where someone may ask for it. */
  transcript: Transcript | undefined;
  /** Told of each command that has been accepted, before it takes effect. */
  onCommand: ((command: Entered) => void) | undefined;
  /** During a drill, findings are shown without their cause and remedy. */
  symptomsOnly = false;
  /** Files that the run is recording to. One that a command names is refused, and spared. */
  readonly outputs: { path: string; spared: boolean }[] = [];
  /** Given by `card`, for the next `sysgen`. */
  readonly cards: string[] = [];
  /** The CPU that a command addresses unless it names another. */
  selected = 0;
  /** The console's clock. Scripts always run at full speed. */
  paused = false;
  /** Virtual time over wall time; Infinity for as fast as possible. */
  speed = 1;
  quitting = false;
  /** The word last examined, and when. The panel's lamps show it, and its DEP button stores there. */
  examined: { cpu: number; address: number; t: number; pc: number } | undefined;

  readonly media: Attachments;
  readonly byName: ReadonlyMap<string, TableEntry>;

  constructor(
    readonly site: Site,
    readonly commands: readonly TableEntry[],
    public output?: Output,
  ) {
    this.byName = new Map(commands.flatMap((command) => command.names.map((name) => [name, command])));
    this.media = new Attachments(site);
    site.onBreak = (reason) => {
      this.paused = true;
      this.say(`Break at ${seconds(site.nowNs)} s: ${reason}.`, 'warn');
    };
    site.watch((event) => this.output && narrate(event, this.output));
  }

  /** Attached files are written and let go first. `opening` is how a script would get here, if not by the deck. */
  replaceSite(state: SiteState, selected = 0, opening?: string[]): void {
    this.media.releaseAll();
    this.selected = selected;
    this.examined = undefined;
    this.site.restore(state);
    this.transcript?.restart(opening);
  }

  say(text: string, tone: Tone = 'plain'): void {
    this.output?.(text, tone);
  }

  sayAll(lines: readonly string[]): void {
    for (const line of lines) this.say(line);
  }
}
