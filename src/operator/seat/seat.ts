// One place at a site, from which commands are given: a console, a script or a program.
import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import type { Theme } from '../../formats/theme.js';
import type { Token } from '../../formats/tokens.js';
import type { SiteEvent } from '../../site/events.js';
import { happening, narrate } from '../narration/events.js';
import { Failures } from '../narration/failures.js';
import type { Output, Tone } from '../narration/output.js';
import type { Guest } from '../session/guest.js';
import type { Help, Session } from '../session/session.js';
import type { TableEntry } from '../session/table-entry.js';

/** What a name or a script's argument stands for: one word, or one piece of text. */
export type Value = Pick<Token, 'text' | 'quoted'>;

/** Where a command line came from. */
export interface Origin {
  /** Its paths are relative to this. */
  folder: string;
  /** In a script, a REX without `quick` waits. Typed at the console, nothing does. */
  scripted: boolean;
  /** How many `do` commands it is inside. */
  depth: number;
  /** What `${1}` and the rest stand for. */
  args?: readonly Value[];
  /** For a line that opens a block: the lines up to its `else` or `end`, and those after its `else`. */
  block?: { body(): Job; otherwise(): Job };
  /** For someone else's script: it writes no file, and reads only within this folder. */
  confinedTo?: string;
}

/** What commands can reach of the console, when there is one. */
export interface Screen {
  setTheme(theme: Theme): void;
  setMouse(on: boolean): void;
  keyHelp(): string[];
  openStation(): void;
  showMap(): void;
  outputText(): string[];
  openMonitor(): void;
}

export class Seat {
  screen: Screen | undefined;
  /** Who sits here, on a site that is shared. */
  name = '';
  /** Says which events it is told of, if not all. */
  heeds: ((event: SiteEvent) => boolean) | undefined;
  /** The CPU that a command addresses unless it names another. */
  selected = 0;
  /** The word last examined, and when. The panel's lamps show it, and its DEP button stores there. */
  examined: { cpu: number; address: number; t: number; pc: number } | undefined;
  /** Given by `card`, for the next `sysgen`. */
  readonly cards: string[] = [];
  /** By `set`, in upper case. */
  readonly names = new Map<string, Value>();
  quitting = false;

  private readonly listeners: (() => void)[];

  /** With no output, it is told nothing. */
  constructor(
    readonly session: Session,
    public output?: Output,
    readonly guest?: Guest,
  ) {
    this.name = guest?.name ?? '';
    this.selected = this.home;
    const failures = new Failures(
      session.site,
      (text, tone) => this.say(text, tone),
      () => this.symptomsOnly,
    );
    this.listeners = [
      session.onNews.add(({ text, tone }) => this.say(text, tone)),
      session.onReplaced.add((selected) =>
        Object.assign(this, { selected: guest ? this.home : selected, examined: undefined }),
      ),
      session.site.watch((event) => {
        const { type } = event;
        if (type === 'word' || type === 'select' || type === 'handler' || type === 'header' || type === 'dmp')
          return;
        if (!this.output || session.secrets.isConcealing) return;
        if (this.heeds?.(event) === false || (happening(event) && session.secrets.hideEvent())) return;
        failures.notice(event);
        narrate(session.site.quickState, event, this.output);
      }),
    ];
  }

  /** The CPU that it starts with. */
  get home(): number {
    return Math.max(
      0,
      this.session.site.quickState.cpus.findIndex(({ name }) => name === this.guest?.cpu),
    );
  }

  /** Whether findings are shown without their cause and remedy. */
  get symptomsOnly(): boolean {
    return (
      this.session.symptomsOnly || (this.guest !== undefined && this.session.injections.struck.length > 0)
    );
  }

  mayUse({ guests }: TableEntry): boolean {
    return !this.guest || guests === 'any' || (guests === 'unheld' && !this.guest.cpu);
  }

  /** Before the plan is shown or carried out. A drill counts that, and an instructor's fault forbids it. */
  askForPlan(help: Help = 'plan'): void {
    if (this.symptomsOnly && !this.session.symptomsOnly)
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
