// Whether the watched programs go on writing. Only their good writes count, since a restart resets a watchdog too.
import type { Job } from '../../base/job.js';
import { CLOCK_LIMIT_NS } from '../../hardware/timing.js';
import { dueNs, isOverdue, type Watched, watchedPrograms } from '../../site/watchdogs.js';
import type { KnownProgram } from '../../site/work.js';
import type { Trouble } from '../finding.js';
import { troublesOf, withExplained } from '../outages.js';
import { includesProgram, type ProgramName } from '../program-name.js';
import { EFFORT_FOR_OUTPUT, WRITES_TO_PROVE } from './budgets.js';
import type { Trial } from './trial.js';

/** What came of watching the programs that have watchdogs. */
export interface OutputSeen {
  /** Those that stopped, or missed their time, before they had written enough. */
  notWriting: ProgramName[];
  /** Those that had done neither when the effort ran out. */
  unproved: ProgramName[];
  /** Those whose first write was overdue only because of the time that they lost before the cure. */
  late: ProgramName[];
  /** The site's troubles at each instant when one joined `notWriting`, but for the silence of the others. */
  troubles: Trouble[];
}

/** One watched program, from the end of a cure onward. */
class Watch {
  wasLate = false;
  private readonly writesBefore: number;

  constructor(
    readonly name: ProgramName,
    private readonly known: Watched<KnownProgram>,
    private readonly curedNs: number,
  ) {
    this.writesBefore = known.output.writes;
  }

  get writes(): number {
    return this.known.output.writes - this.writesBefore;
  }

  get hasWrittenEnough(): boolean {
    return this.writes >= WRITES_TO_PROVE;
  }

  /** Whatever its watchdog has left, it has the whole of its time for the first write after the cure. */
  private get lastChanceNs(): number {
    return Math.max(dueNs(this.known), this.curedNs + this.known.watchdog.timeNs);
  }

  /** Notes whether it is late, and returns whether it has failed. */
  look(nowNs: number): boolean {
    if (this.writes === 0 && isOverdue(this.known, nowNs)) this.wasLate = true;
    return this.known.status !== 'running' || nowNs > this.lastChanceNs;
  }

  nextLookNs(nowNs: number): number {
    return (isOverdue(this.known, nowNs) ? this.lastChanceNs : dueNs(this.known)) + 1;
  }
}

function namesOf(watches: readonly Watch[]): ProgramName[] {
  return watches.map(({ name }) => name);
}

function watchesOn({ state, site }: Trial): Watch[] {
  return watchedPrograms(state).map(
    ({ cpu, known }) => new Watch({ cpu: cpu.name, task: known.task }, known, site.nowNs),
  );
}

/** Runs the trial on until each watched program has written enough, stopped, or missed its time. */
export function* watchOutput(trial: Trial): Job<OutputSeen> {
  const { site } = trial;
  const watches = watchesOn(trial);
  const notWriting: Watch[] = [];
  const troubles: Trouble[] = [];
  const undecided = (): Watch[] =>
    watches.filter((each) => !each.hasWrittenEnough && !notWriting.includes(each));
  const mostEffort = site.effort + EFFORT_FOR_OUTPUT;
  for (;;) {
    const failed = undecided().filter((each) => each.look(site.nowNs));
    notWriting.push(...failed);
    const counts = (each: Trouble): boolean =>
      each.kind !== 'output-stopped' ||
      withExplained([each]).some((one) => includesProgram(namesOf(notWriting), one));
    if (failed.length > 0) troubles.push(...troublesOf(site.state).filter(counts));
    if (undecided().length === 0 || site.effort >= mostEffort || site.nowNs >= CLOCK_LIMIT_NS) break;
    const nextNs = Math.min(...undecided().map((each) => each.nextLookNs(site.nowNs)));
    yield* trial.runOn(nextNs, mostEffort - site.effort, () => undecided().length === 0);
  }
  const late = watches.filter(({ wasLate, writes }) => wasLate && writes > 0);
  return { notWriting: namesOf(notWriting), unproved: namesOf(undecided()), late: namesOf(late), troubles };
}

/** An alarm that outlasts its cure ends at the program's next good write, so the plan waits for that. */
export function* awaitLateWrites(trial: Trial, late: readonly ProgramName[]): Job {
  const watches = watchesOn(trial).filter(({ name }) => includesProgram(late, name));
  yield* trial.waitUntil(
    () => watches.every(({ writes }) => writes > 0),
    'A program that was silent works again once it writes.',
    { grain: 'coarse', effort: EFFORT_FOR_OUTPUT, limitNs: Infinity },
  );
}

/** Where nothing is left to happen, no program will write again. This lets the watchdogs run out, which shows that. */
export function* runOutWatchdogsAtRest(trial: Trial): Job {
  const { site, state } = trial;
  const duesNs = watchedPrograms(state).map(({ known }) => dueNs(known) + 1);
  if (site.atRest) yield* trial.runOn(Math.max(site.nowNs, ...duesNs), EFFORT_FOR_OUTPUT);
}
