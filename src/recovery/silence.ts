// Watched programs that have missed their time. Silence that another trouble explains is listed under that one.
import { findTask } from '../max/cpu.js';
import { nodesOf } from '../max/whereabouts.js';
import type { SiteState } from '../site/state.js';
import {
  dueNs,
  isOverdue,
  isWatched,
  silentSinceNs,
  type Watched,
  watchedPrograms,
} from '../site/watchdogs.js';
import { taskInWords } from '../site/wording.js';
import { type Outage, type Trouble, withKey } from './finding.js';
import { nodeObstacle, type Obstacle } from './obstacles.js';
import type { Root } from './roots.js';
import { silenceInWords } from './silence-words.js';
import { type ProgramAt, SupplyChains } from './suppliers.js';

/** What each of the program's stuck requests is stuck on. */
export function obstaclesOf(state: SiteState, { cpu, known }: ProgramAt): Obstacle[] {
  const task = findTask(cpu, known.task);
  return task ? nodesOf(cpu, task).flatMap((place) => nodeObstacle(state, cpu, place) ?? []) : [];
}

function isFindingOf({ kind, at }: Obstacle, trouble: Trouble): boolean {
  const place = Object.entries(at ?? {}) as [keyof Trouble, unknown][];
  return (
    trouble.kind === (kind === 'deadlock' ? 'link-hung' : kind) &&
    place.every(([key, value]) => trouble[key] === value)
  );
}

/**
 * The trouble that holds up this program itself: one in the program, in its CPU, or in the way of a request of its own.
 */
function troubleHoldingUp(
  state: SiteState,
  program: ProgramAt,
  troubles: readonly Trouble[],
): Trouble | undefined {
  const { cpu, known } = program;
  if (troubles.length === 0 || known.status === 'retired') return undefined;
  const here = troubles.filter((trouble) => trouble.cpu === cpu.name);
  const task = findTask(cpu, known.task);
  const owns = ({ node }: Trouble): boolean =>
    !!task && nodesOf(cpu, task).some((place) => place.node === node);
  return (
    here.find((trouble) => trouble.task === known.task) ??
    here.find(({ kind }) => kind === 'cpu-halted' || kind === 'cpu-fault') ??
    here.find(owns) ??
    obstaclesOf(state, program).flatMap((obstacle) =>
      troubles.filter((trouble) => isFindingOf(obstacle, trouble)),
    )[0] ??
    here.find(({ kind }) => kind === 'damaged-tables')
  );
}

/** The program, and those that it may be waiting for. One with a stuck request waits for that, and for no supplier. */
function awaitedBy(supplies: SupplyChains, program: ProgramAt): ProgramAt[] {
  return supplies.chainOf(
    program,
    (each) => each.known.status === 'running' && obstaclesOf(supplies.state, each).length === 0,
  );
}

/** When its watchdog ran out, or Infinity if it has not. */
function missedNs(state: SiteState, { known }: ProgramAt): number {
  return isWatched(known) && isOverdue(known, state.clock.nowNs) ? dueNs(known) : Infinity;
}

/**
 * What would keep this program silent: one of `troubles`, or else the overdue program that the silence begins with. Of
 * programs that wait for one another, that is one whose last request failed, or else the one whose time ran out first.
 * It may be the program itself.
 */
export function sourceOfSilence(
  supplies: SupplyChains,
  program: ProgramAt,
  troubles: readonly Trouble[],
): Trouble | ProgramAt {
  const { state } = supplies;
  const awaited = awaitedBy(supplies, program);
  for (const each of awaited) {
    const trouble = troubleHoldingUp(state, each, troubles);
    if (trouble) return trouble;
  }
  const overdue = awaited
    .filter((each) => missedNs(state, each) < Infinity)
    .map((each) => ({ each, reach: awaitedBy(supplies, each).length, missedNs: missedNs(state, each) }));
  // The further up the chain a program is, the fewer it can be waiting for.
  overdue.sort(
    (a, b) =>
      a.reach - b.reach ||
      b.each.known.errors.length - a.each.known.errors.length ||
      a.missedNs - b.missedNs ||
      a.each.cpu.index - b.each.cpu.index ||
      a.each.known.task.localeCompare(b.each.known.task, 'en'),
  );
  return overdue.at(0)?.each ?? program;
}

function silenceOf(supplies: SupplyChains, program: ProgramAt, root?: Root): Outage {
  const [cpu, task] = [program.cpu.name, program.known.task];
  const name = taskInWords(cpu, task);
  return withKey({
    kind: 'output-stopped',
    cpu,
    task,
    symptom: `${name} has stopped writing`,
    cause: silenceInWords(supplies, program),
    root: root ?? {
      text: `${name} fell silent`,
      cpu,
      brief: `${task === cpu ? 'its program' : task} fell silent`,
    },
  });
}

/**
 * Whether the program has been silent for longer than its watchdog allows, even if a possible cure has since given it
 * more time. That time puts off an alarm of its own, but the silence is still listed under a trouble that explains it.
 */
function hasMissedItsTime(known: Watched, nowNs: number): boolean {
  const isLate = nowNs > silentSinceNs(known) + known.watchdog.timeNs;
  return isOverdue(known, nowNs) || (known.status === 'running' && isLate);
}

/**
 * The given troubles, and then an outage for each silence that nothing else explains. Each carries the silences that it
 * explains.
 */
export function withSilences(state: SiteState, troubles: Trouble[]): Trouble[] {
  const { nowNs } = state.clock;
  const supplies = new SupplyChains(state);
  const silent = watchedPrograms(state)
    .filter(({ known }) => hasMissedItsTime(known, nowNs))
    .map((program) => ({ program, source: sourceOfSilence(supplies, program, troubles) }));
  const alarms = new Map<ProgramAt['known'], Outage>();
  for (const { source } of silent)
    if ('known' in source && missedNs(state, source) < Infinity && !alarms.has(source.known))
      alarms.set(source.known, silenceOf(supplies, source));
  for (const { program, source } of silent) {
    const trouble = 'known' in source ? alarms.get(source.known) : source;
    if (trouble && !alarms.has(program.known))
      (trouble.silences ??= []).push(silenceOf(supplies, program, trouble.root));
  }
  return [...troubles, ...alarms.values()];
}
