// What each program has put out, and how often it is meant to. A program with a watchdog must end a write without
// error within that time of its start, and of its last such write.
//
// A watchdog is never on the clock. Whether it is overdue is worked out from the time, so it logs no event and makes
// no moment. Nothing in the emulation reads any of this.

/** A program's good writes, which are those that ended without error. */
export interface Output {
  /** How many there have been, over all of its starts. */
  writes: number;
  /** When the last one ended. */
  lastNs: number | null;
  /** When the program last started. */
  startedNs: number;
  /** The longest that it has taken over one, counted from its start or from the one before, when left undisturbed. */
  longestGapNs: number;
  /** Whether the operator has acted on the site during the present gap, which may then be an outage and its cure. */
  disturbed: boolean;
}

export interface Watchdog {
  timeNs: number;
  /** When its time began to run: at the last good write, or at a start or a cure since then. */
  fromNs: number;
  /** How much of the present silence no other trouble has explained, as it was counted at `countedNs`. */
  unexplainedNs: number;
  countedNs: number;
  /** How often, in the present silence, it has been given its time again after using it up. */
  chances: number;
}

/** The part of a known program that is kept here. */
export interface Writer {
  task: string;
  status: string;
  output: Output;
  watchdog: Watchdog | null;
}

export type Watched<Known extends Writer = Writer> = Known & { watchdog: Watchdog };

interface CpuOfWriters {
  work: { programs: Writer[] };
}

/**
 * A restart or a repair may well be the cure, and so may a second when the first was a wrong guess. After those the
 * alarm stays until the program writes, so that no cure can put it off for ever by being repeated.
 */
const MOST_CHANCES = 2;

export function newOutput(nowNs: number): Output {
  return { writes: 0, lastNs: null, startedNs: nowNs, longestGapNs: 0, disturbed: false };
}

export function newWatchdog(timeNs: number, nowNs: number): Watchdog {
  return { timeNs, fromNs: nowNs, unexplainedNs: 0, countedNs: nowNs, chances: 0 };
}

/** Whether it has a watchdog and is still wanted. It may have stopped. */
export function isWatched<Known extends Writer>(known: Known): known is Watched<Known> {
  return known.watchdog !== null && known.status !== 'retired';
}

export function watchedPrograms<Cpu extends CpuOfWriters>(site: {
  cpus: readonly Cpu[];
}): { cpu: Cpu; known: Watched<Cpu['work']['programs'][number]> }[] {
  // Every input asks for these, and most sites have none, so it makes no list for each CPU.
  const watched = [];
  for (const cpu of site.cpus)
    for (const known of cpu.work.programs) if (isWatched(known)) watched.push({ cpu, known });
  return watched;
}

/** The last instant at which a good write is still in time. */
export function dueNs({ watchdog }: Watched): number {
  return watchdog.fromNs + watchdog.timeNs;
}

export function isOverdue(known: Watched, nowNs: number): boolean {
  return known.status === 'running' && nowNs > dueNs(known);
}

/** Its last good write, or its start if that is later. */
export function silentSinceNs({ output }: Writer): number {
  return Math.max(output.startedNs, output.lastNs ?? 0);
}

/** When the next watchdog will be overdue if nothing is written. Infinity if none will. */
export function nextOverdueNs(site: { cpus: readonly CpuOfWriters[] }, nowNs: number): number {
  let soonestNs = Infinity;
  for (const { work } of site.cpus)
    for (const known of work.programs)
      if (isWatched(known) && known.status === 'running' && !isOverdue(known, nowNs))
        soonestNs = Math.min(soonestNs, dueNs(known) + 1);
  return soonestNs;
}

/** An outage ends by something that the operator does, so a gap in which the operator acts shows no program's pace. */
export function noteDisturbance(site: { cpus: readonly CpuOfWriters[] }, nowNs: number): void {
  for (const { work } of site.cpus)
    for (const known of work.programs) if (nowNs > silentSinceNs(known)) known.output.disturbed = true;
}

export function noteWrite(known: Writer, nowNs: number): void {
  const { output, watchdog } = known;
  if (!output.disturbed) output.longestGapNs = Math.max(output.longestGapNs, nowNs - silentSinceNs(known));
  output.disturbed = false;
  output.writes++;
  output.lastNs = nowNs;
  if (!watchdog) return;
  watchdog.fromNs = watchdog.countedNs = nowNs;
  watchdog.unexplainedNs = watchdog.chances = 0;
}

/**
 * What an input means for a silent program. `excused`: another trouble explained its silence up to now, and the input
 * may be the cure for that. `mended`: the input restarts it, or puts back something that it needs.
 */
export interface Relief {
  excused: boolean;
  mended: boolean;
}

/** Whether its time began to run at this very instant, so that no relief could change it. */
export function hasAllItsTime({ fromNs, unexplainedNs, timeNs }: Watchdog, nowNs: number): boolean {
  return fromNs === nowNs && unexplainedNs <= timeNs;
}

/** Gives a cure time to show. The time is not given again for silence that the program has only itself to blame for. */
export function relieve(watchdog: Watchdog, { excused, mended }: Relief, nowNs: number): void {
  if (!excused) watchdog.unexplainedNs += nowNs - watchdog.countedNs;
  watchdog.countedNs = nowNs;
  if (!excused && !mended) return;
  if (watchdog.unexplainedNs > watchdog.timeNs) {
    if (!mended || watchdog.chances >= MOST_CHANCES) return;
    watchdog.chances++;
    watchdog.unexplainedNs = 0;
  }
  watchdog.fromNs = nowNs;
}
