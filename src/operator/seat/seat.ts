// One place at a site, from which commands are given: a console, a script or a program.
import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import type { Theme } from '../../formats/theme.js';
import type { Token } from '../../formats/tokens.js';
import type { SiteEvent } from '../../site/events.js';
import { happening, narrate } from '../narration/events.js';
import { Failures } from '../narration/failures.js';
import type { Output, Tone } from '../narration/output.js';
import { Sight } from '../secrecy/sight.js';
import type { Guest } from '../session/guest.js';
import type { Help, Session } from '../session/session.js';
import { isOpenTo, type Traits } from '../session/table-entry.js';

/** What a name or a script's argument stands for: one word, or one piece of text. */
export type Value = Pick<Token, 'text' | 'quoted' | 'folder' | 'unset'>;

/** Where a command line came from. */
export interface Origin {
  /** Its paths are relative to this. */
  folder: string;
  /** In a script, a REX without `quick` or `nowait` is waited for. One that is typed at the console never is. */
  scripted: boolean;
  /** How many `do` commands it is inside. */
  depth: number;
  /** What `${1}` and the rest stand for. */
  args?: readonly Value[];
  /**
   * For a line that opens a block: takes the lines up to its `else` or `end`, or those after its `else`. A loop gives
   * `turns`.
   */
  block?: (part: 'body' | 'otherwise', turns?: number) => Job | void;
  /** For someone else's script: it writes no file, and reads only within this folder. */
  confinedTo?: string;
  /** The other seats are not shown the command, whichever it is. So it is with the instructor's station. */
  notEchoed?: true;
}

/** What commands can reach of the console, when there is one. */
export interface Screen {
  setTheme(theme: Theme): void;
  setMouse(on: boolean): void;
  keyHelp(): string[];
  openPage(name: string): void;
  outputText(): string[];
}

export class Seat {
  screen: Screen | undefined;
  /** Who sits here, on a site that is shared. */
  name = '';
  /** Picks the events that it is told of. Without this, it is told of them all. */
  eventFilter: ((event: SiteEvent) => boolean) | undefined;
  /** The CPU that a command addresses unless it names another. */
  selected = 0;
  /** The word last examined, and when. The panel's lamps show it, and its DEP button stores there. */
  examined: { cpu: number; address: number; t: number; pc: number } | undefined;
  /** The cards that `card` has given, for the next `sysgen`. */
  readonly cards: string[] = [];
  /** The names that `set` has given values, in upper case. */
  readonly names = new Map<string, Value>();
  quitting = false;
  readonly sight: Sight;

  private readonly listeners: (() => void)[];

  /** With no output, it is told nothing. */
  constructor(
    readonly session: Session,
    public output?: Output,
    readonly guest?: Guest,
  ) {
    this.name = guest?.name ?? '';
    this.selected = this.firstCpu;
    this.sight = new Sight(
      () => session.inDrill || (guest !== undefined && session.injections.struck.length > 0),
    );
    const failures = new Failures(
      (text, tone) => this.say(text, tone),
      (event) => this.sight.failure(session.site.quickState, event),
    );
    this.listeners = [
      session.onNews.add(({ text, tone }) => this.say(text, tone)),
      session.onReplaced.add((selected) =>
        Object.assign(this, { selected: guest ? this.firstCpu : selected, examined: undefined }),
      ),
      session.site.watchWithoutHandshakes((event) => {
        if (event.type === 'header' || event.type === 'dmp') return;
        if (!this.output || session.secrets.isConcealing) return;
        if (this.eventFilter?.(event) === false || (happening(event) && session.secrets.hideEvent())) return;
        failures.notice(event);
        narrate(session.site.quickState, event, this.output);
      }),
    ];
  }

  /** The CPU that is selected at first: the one that a guest is held to, or else the site's first. */
  get firstCpu(): number {
    return Math.max(
      0,
      this.session.site.quickState.cpus.findIndex(({ name }) => name === this.guest?.cpu),
    );
  }

  mayUse(traits: Traits): boolean {
    return !this.guest || isOpenTo(traits, this.guest);
  }

  /** Whether the command of this name would be accepted from here. */
  mayGive(verb: string): boolean {
    const command = this.session.byName.get(verb);
    return command !== undefined && this.mayUse(command);
  }

  /** A guest who is held to one CPU may act on no other. */
  mayActOn({ name }: { name: string }): boolean {
    return name === (this.guest?.cpu ?? name);
  }

  /** Outside a drill, a guest may not ask from the time that an injected fault strikes until `reveal`. */
  get mayAskForPlan(): boolean {
    return this.sight.seesCauses || this.session.inDrill;
  }

  /** To be called before the plan is shown or carried out. A drill counts that as help. */
  askForPlan(help: Help = 'plan'): void {
    if (!this.mayAskForPlan)
      throw new InputError('the host is keeping the plan back; "show findings" gives the symptoms');
    this.session.onHelp.call(help);
  }

  leave(): void {
    for (const remove of this.listeners) remove();
  }

  say(text: string, tone: Tone = 'plain'): void {
    this.output?.(text, tone);
  }

  sayAll(lines: readonly string[]): void {
    for (const line of lines) this.say(line);
  }
}
