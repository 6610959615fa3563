// What the operators have done in an attempt, as read from its timeline: their losses, mistakes and guesses.
import type { SiteEvent } from '../../site/events.js';
import { MOST_GUESSES } from './mending.js';
import { mistakeText, type Timeline, type TimelineEntry } from './timeline.js';

/** It leaves out whatever going back has undone. */
export interface Conduct {
  /** What has happened to CPUs and tasks on the operator's watch. */
  events: SiteEvent[];
  /** How many requests were thrown away, and which CPUs were cleared. */
  workLost: number;
  cleared: string[];
  /** The commands that had nothing to mend. */
  guesses: TimelineEntry[];
  /**
   * The mistake of too many guesses, or of too many commands to judge, if either has been made. It is also the last of
   * `mistakes`.
   */
  guessing: string | undefined;
  mistakes: string[];
}

function tooManyGuesses(guesses: readonly TimelineEntry[]): string | undefined {
  if (guesses.length <= MOST_GUESSES) return undefined;
  const first = guesses.slice(0, MOST_GUESSES + 1).map(({ command }) => command?.asTyped());
  const more = guesses.length > first.length ? '; and more' : '';
  return `${guesses.length} commands had nothing to mend, and the most allowed is ${MOST_GUESSES}: ${first.join('; ')}${more}`;
}

function conductIn(timeline: Timeline, countsGuesses: boolean): Conduct {
  const events: SiteEvent[] = [];
  const cleared = new Set<string>();
  const guesses: TimelineEntry[] = [];
  const mistakes: string[] = [];
  let workLost = 0;
  for (const entry of timeline.operatorsActs) {
    const { event, mistake } = entry;
    if (event) events.push(event);
    // LKT's requests are other CPUs', and are counted there.
    if (event?.type === 'lost' && event.task !== 'LKT') workLost += event.requests;
    if (event?.type === 'cpu' && event.change === 'cleared') cleared.add(event.cpu);
    if (entry.hadNothingToMend) guesses.push(entry);
    if (mistake) mistakes.push(mistakeText(entry));
  }
  const guessing =
    countsGuesses && timeline.isFull ? 'there were too many commands to judge' : tooManyGuesses(guesses);
  if (guessing) mistakes.push(guessing);
  return { events, workLost, cleared: [...cleared], guesses, guessing, mistakes };
}

/** The goals ask for the conduct many times a second, so it is read again only when the timeline has changed. */
export function conductReader(timeline: Timeline, countsGuesses: boolean): () => Conduct {
  let last: { revision: number | undefined; conduct: Conduct } | undefined;
  return () => {
    const { revision } = timeline;
    if (revision === undefined || last?.revision !== revision)
      last = { revision, conduct: conductIn(timeline, countsGuesses) };
    return last.conduct;
  };
}
