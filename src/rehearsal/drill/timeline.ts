// Everything that happened in an attempt. What `back` undoes stays here, marked as undone.
import type { Entered } from '../../operator/session/table-entry.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';

/** What grading has made of a command. It is written only by `Timeline.amend`. */
interface Verdict {
  /** What was wrong with the command. */
  readonly mistake?: string;
  /** How many requests it lost that the plan would have saved. */
  readonly needlessLoss?: number;
  /** How a command that was no mistake could have been bettered. */
  readonly cheaperWay?: string;
  readonly hadNothingToMend?: boolean;
}

/** An event, a command of the operator's, or a fault. */
export interface TimelineEntry extends Verdict {
  t: number;
  by: 'drill' | 'operator';
  event?: SiteEvent;
  command?: Entered;
  fault?: string;
}

/** An entry with its place in the site's history, which tells whether going back has undone it. */
interface PlacedEntry extends TimelineEntry {
  /** How far the site had come through its journal. */
  journalPlace: number;
  /** How many events there had been. */
  eventCount: number;
  /** It belongs to a future that can no longer be replayed. */
  abandoned?: boolean;
}

/** Far more than anyone would read. The limit only stops a drill that is left running from using up the memory. */
const MOST_ENTRIES = 100_000;

/** Commands can be mistakes, and events of these types tell of work that was lost or disturbed. */
function bearsOnGoals({ command, event }: TimelineEntry): boolean {
  return command !== undefined || event?.type === 'lost' || event?.type === 'cpu' || event?.type === 'task';
}

/** A command as a debrief quotes it, with the name of whoever gave it on a shared site. */
export function commandText({ command, undone }: TimelineEntry & { undone?: boolean }): string {
  return `${command?.seat.name ? `${command.seat.name}> ` : ''}${command?.asTyped()}${undone ? ' (undone)' : ''}`;
}

/** A mistake in words. The goals and the debrief share it, since the debrief's text knows a repeat by its wording. */
export function mistakeText(entry: TimelineEntry & { undone?: boolean }): string {
  return `${commandText(entry)}: ${entry.mistake}`;
}

export class Timeline {
  private readonly entries: PlacedEntry[] = [];
  /**
   * The operator's entries that bear on the goals. They are also kept apart because the goals read them many times a
   * second, and they are few among the entries.
   */
  private readonly acts: PlacedEntry[] = [];
  /** The `eventCount` of the latest event that is here and not abandoned. */
  private latestEvent = -1;
  /** How many times an act has been added, amended or abandoned. */
  private changes = 0;

  constructor(private readonly site: Site) {}

  get length(): number {
    return this.entries.length;
  }

  /** Whether the operator has done so much that what they do next goes unrecorded. */
  get isFull(): boolean {
    return this.acts.length >= MOST_ENTRIES;
  }

  get all(): (TimelineEntry & { undone: boolean })[] {
    return this.entries.map((entry) => ({ ...entry, undone: this.isUndone(entry) }));
  }

  /** The operator's commands, and what happened to CPUs and tasks on the operator's watch, less what is undone. */
  get operatorsActs(): TimelineEntry[] {
    return this.acts.filter((entry) => !this.isUndone(entry));
  }

  /**
   * While this stays the same, so do `operatorsActs`. After going back it is undefined, because each step then brings
   * back some of what was undone.
   */
  get revision(): number | undefined {
    return this.site.history?.next ? undefined : this.changes;
  }

  get hasCommands(): boolean {
    return this.entries.some(({ command }) => command);
  }

  /** The names of the guests who have given a command. */
  get crew(): string[] {
    const names = this.entries.flatMap(({ command }) => (command?.seat.guest ? command.seat.name : []));
    return [...new Set(names)];
  }

  /** Adds an entry at the present time, unless it is for an event that is being replayed and so is already here. */
  note(what: Omit<TimelineEntry, 't'>): TimelineEntry {
    const { nowNs, quickState, history } = this.site;
    const entry = { t: nowNs, journalPlace: history?.passed ?? 0, eventCount: quickState.events, ...what };
    const isReplayed = entry.event && entry.eventCount <= this.latestEvent;
    if (isReplayed) return entry;
    const isAct = entry.by === 'operator' && bearsOnGoals(entry) && !this.isFull;
    if (!isAct && this.entries.length >= MOST_ENTRIES) return entry;
    this.entries.push(entry);
    if (entry.event) this.latestEvent = entry.eventCount;
    if (isAct) {
      this.acts.push(entry);
      this.changes++;
    }
    return entry;
  }

  /** Records what has been found out about a command since it was noted. */
  amend(entry: TimelineEntry, verdict: Verdict): void {
    Object.assign(entry, verdict);
    this.changes++;
  }

  /** To be called when the operator has gone back and then does something new, so that the old future is lost. */
  abandonFuture(): void {
    this.changes++;
    for (const entry of this.entries) entry.abandoned = this.isUndone(entry);
    this.latestEvent = this.entries.findLast(({ event, abandoned }) => event && !abandoned)?.eventCount ?? -1;
  }

  private isUndone({ abandoned, command, hadNothingToMend, journalPlace, eventCount }: PlacedEntry): boolean {
    const { history, quickState } = this.site;
    if (abandoned) return true;
    if (!history?.next) return false;
    if (command?.acted) return journalPlace >= history.passed;
    // A guess that changed nothing has no place in the journal, so it is undone by going back to before it.
    return (!command || hadNothingToMend === true) && eventCount > quickState.events;
  }
}
