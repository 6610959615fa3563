import type { Job } from '../../base/job.js';
import { SECOND } from '../../base/time.js';
import { nextActionNs } from '../../hardware/clock.js';
import { CLOCK_LIMIT_NS } from '../../hardware/timing.js';
import type { Task } from '../../max/cpu.js';
import {
  canFinish,
  isBetweenTransactions,
  isQuiet,
  nodesAbortDrops,
  survivesAbort,
} from '../../recovery/plan/quieten.js';
import { runUntilSo } from '../../site/running.js';
import type { Site } from '../../site/site.js';
import type { SiteCpu } from '../../site/state.js';
import type { Args } from '../language/args.js';
import type { Command, Effect } from '../language/command.js';
import { runLine } from '../language/interpreter.js';

/** How long to look for a suitable instant: about as long as an operator would wait for one command. */
const PATIENCE_NS = 60 * SECOND;
/**
 * The site is looked at after each instant in which something happens. This many looks span several transactions, and
 * busy programs repeat themselves, so an instant that suits all the CPUs at once is unlikely to come later.
 */
const LOOKS_FOR_ALL_AT_ONCE = 400;
/**
 * For one CPU or task, which may have to wait for a slow device while the rest of the site is busy. Beside a saturated
 * link, this many looks outlast several printed lines.
 */
const LOOKS_FOR_ONE = 20_000;
/** A look follows every node in use, so only a few are taken between two yields, or a key would have to wait. */
const LOOKS_PER_YIELD = 20;

/** Lets time pass until `isSo` holds, or the looks or the patience run out. Returns whether it holds. */
function* lookUntil(site: Site, isSo: () => boolean, mostLooks: number): Job<boolean> {
  const endNs = Math.min(site.nowNs + PATIENCE_NS, CLOCK_LIMIT_NS);
  const isStill = (): boolean => nextActionNs(site.quickState.clock) === Infinity && !site.isComputing;
  for (let looks = 0; looks < mostLooks && site.nowNs < endNs && !isStill(); looks += LOOKS_PER_YIELD) {
    let left = LOOKS_PER_YIELD;
    yield* runUntilSo(site, () => left-- === 0 || isStill() || isSo(), endNs);
    if (site.stoppedBy || isSo()) break;
    yield;
  }
  return isSo();
}

/** The plain command is given in the end, so that a drill judges it and an exported script repeats it exactly. */
function give({ seat, origin }: Args, command: string): void {
  void runLine(seat, command, { ...origin, scripted: true });
}

function haltGently(args: Args): Effect {
  const { site, seat } = args;
  const cpus = args.cpuList();
  for (const each of cpus) args.checkMayAct([each]);
  args.switches = cpus.map(({ name }) => ({ verb: 'gently halt', cpu: name }));
  const indexes = new Set(cpus.map(({ index }) => index));
  const running = (): typeof cpus =>
    site.quickState.cpus.filter(({ index, state }) => indexes.has(index) && state === 'running');
  const ready = (): typeof cpus => running().filter((cpu) => isBetweenTransactions(site.quickState, cpu));
  const halt = (some: typeof cpus): void => give(args, `halt ${some.map(({ name }) => name).join(' ')}`);
  return function* () {
    if (running().length === 0) return halt(cpus);
    const areQuiet = yield* lookUntil(site, () => isQuiet(site.quickState, indexes), LOOKS_FOR_ALL_AT_ONCE);
    while (!areQuiet && !site.stoppedBy && running().length > 0) {
      if (yield* lookUntil(site, () => ready().length > 0, LOOKS_FOR_ONE)) {
        halt(ready());
        yield;
      } else if (!site.stoppedBy) {
        seat.say('No quiet instant came, so a transaction may be held half done.', 'warn');
        break;
      }
    }
    if (!site.stoppedBy && running().length > 0) halt(running());
  };
}

function abortGently(args: Args): Effect {
  const { site, seat, cpu } = args;
  const { name, index } = args.task();
  args.checkMayAct([cpu]);
  args.meaning = () => [`gently abort ${cpu.name} ${name}`];
  /** Whether the task passes a test. One that is gone does, for a snapshot may have replaced the site meanwhile. */
  const passes = (test: (owner: SiteCpu, task: Task) => boolean): boolean => {
    const owner = site.quickState.cpus.at(cpu.index);
    return !owner?.tasks[index] || test(owner, owner.tasks[index]);
  };
  const isWorthWaitingFor = (owner: SiteCpu, task: Task): boolean =>
    nodesAbortDrops(owner, task).every((place) => canFinish(site.quickState, owner, place));
  return function* () {
    // A request that is stuck would still be there after the longer wait, which would only prolong an outage.
    const mostLooks = passes(isWorthWaitingFor) ? LOOKS_FOR_ONE : LOOKS_FOR_ALL_AT_ONCE;
    const isSafe = yield* lookUntil(site, () => passes(survivesAbort), mostLooks);
    if (site.stoppedBy) return;
    if (!isSafe) seat.say(`${cpu.name}: ${name} always has a request queued, which is lost`, 'warn');
    give(args, `${cpu.name}: abort ${name}`);
  };
}

export const gently: Command = {
  names: ['gently'],
  guests: 'any',
  waits: true,
  group: 'Switches',
  notReplayed: true,
  usage: ['gently halt [CPU...|all]', 'gently abort TASK'],
  summary: 'Halt or abort at the next instant when that cuts no request off',
  details:
    'Time passes until that instant comes. Once CPUs have been halted gently, you can take as long as you like to clear them. ' +
    'If no one instant suits all the CPUs, each is halted between two of its own transactions. If no such instant comes either, the command acts anyway and warns you.',
  examples: ['gently halt BOSS MONTY', 'gently abort LKT'],
  parse: (args) =>
    args.oneOf('halt or abort', ['halt', 'abort']) === 'halt' ? haltGently(args) : abortGently(args),
};
