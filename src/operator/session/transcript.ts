// What the operator has done, as a script that leads to the same state. Commands that only look are left out, and
// the time between the others is written as waits and steps.
import { resolve } from 'node:path';
import { builtInDeck } from '../../files/decks.js';
import { enquote, tokenize } from '../../formats/tokens.js';
import type { SiteSpec } from '../../link/spec.js';
import type { Site } from '../../site/site.js';

/** A point in the site's history. */
interface Place {
  t: number;
  steps: number;
  moments: number;
  betweenInstants: boolean;
}

function placeOf({ quickState: state, nowNs, betweenInstants }: Site): Place {
  return { t: nowNs, steps: state.steps, moments: state.moments, betweenInstants };
}

/** The command that lets time pass from one place to the other, if any does. */
function passage(from: Place, to: Place): string[] {
  if (to.t === from.t && to.steps === from.steps) return [];
  return [
    to.betweenInstants || to.moments === from.moments
      ? `wait ${to.t - from.t}ns`
      : `step ${to.moments - from.moments}`,
  ];
}

/** Commands that make the site, so that a script needs no deck beside it. The built-in site needs none. */
export function deckAsScript({ file, text, folder, cpus }: SiteSpec): string[] {
  if (file === builtInDeck()) return [];
  const cards = text.split('\n').filter((card) => tokenize(card).length > 0);
  const hasPrograms = cpus.some(({ tasks }) => tasks.some(({ program }) => program));
  return [
    ...cards.map((card) => `card ${enquote(card.replace(/\s/g, ' '))}`),
    hasPrograms ? `sysgen folder=${enquote(resolve(folder))}` : 'sysgen',
  ];
}

export class Transcript {
  private opening: string[] = [];
  private start: Place;
  /** `entry` is the command's place in the site's journal. */
  private lines: (Place & { entry: number; text: string })[] = [];

  constructor(private readonly site: Site) {
    this.start = placeOf(site);
    this.restart();
    site.history?.onFork.add((entries) => (this.lines = this.lines.filter(({ entry }) => entry < entries)));
  }

  private get entries(): number {
    return this.site.history?.passed ?? 0;
  }

  /** Adds a command to the script. To be called just before its first input is applied. */
  note(text: string): void {
    this.site.history?.abandonFuture(this.site.quickState);
    this.lines.push({ ...placeOf(this.site), entry: this.entries, text });
  }

  /** Begins again after the state has been replaced. `opening` is the script that leads to the new state. */
  restart(opening = deckAsScript(this.site.quickState.spec)): void {
    this.opening = opening;
    this.start = placeOf(this.site);
    this.lines = [];
  }

  script(): string[] {
    let from = this.start;
    const body = this.lines
      .filter(({ entry }) => entry < this.entries)
      .flatMap((line) => {
        const waits = passage(from, line);
        from = line;
        return [...waits, line.text];
      });
    return [...this.opening, ...body, ...passage(from, placeOf(this.site))];
  }
}
