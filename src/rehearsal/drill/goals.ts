// A drill's goals, tested against the site. They look at the machines and at what it cost to get them there.
import { plural } from '../../base/plural.js';
import { collect, InputError, listOf, type Problem } from '../../base/problem.js';
import type { DmpEvent } from '../../hardware/events.js';
import type { Args } from '../../operator/language/args.js';
import { type Condition, parseCondition } from '../../operator/language/conditions.js';
import { readCpuPrefix, readLine, type Script } from '../../operator/language/interpreter.js';
import type { Origin, Seat } from '../../operator/seat/seat.js';
import type { Trouble } from '../../recovery/finding.js';
import { troublesOf } from '../../recovery/outages.js';
import type { ProgramName } from '../../recovery/program-name.js';
import type { SiteEvent } from '../../site/events.js';
import { openRequests } from '../../site/requests.js';
import type { SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import type { Conduct } from './conduct.js';
import type { Deliveries } from './deliveries.js';
import type { Goal } from './drill.js';

export interface GoalResult {
  goal: string;
  met: boolean;
  /** Why it is not met. */
  found?: string;
}

/** What the goals need to know of the attempt, beyond the state. */
export interface Evidence {
  conduct: Conduct;
  /** Absent where the drill's rules count every record, whoever wrote it. */
  deliveries?: Deliveries;
  /** What the plan would still do, where that has been asked. */
  leftToDo?: string;
}

/** Says why a goal is not met, if it is not. `troubles` are the state's, if the caller has already found them. */
type Check = (state: SiteState, evidence: Evidence, troubles?: readonly Trouble[]) => string | undefined;

/** Reads one thing from each line that is not blank, and reports all the bad lines together. */
export function readEach<T>(
  { file, lines, firstLine = 1 }: Script,
  seat: Seat,
  origin: Origin,
  read: (args: Args) => T,
): T[] {
  const problems: Problem[] = [];
  const found: T[] = [];
  lines.forEach((line, index) =>
    collect(problems, { file, line: firstLine + index }, () => {
      const args = readLine(seat, line, origin);
      if (!args.peek()) return;
      readCpuPrefix(args);
      found.push(read(args));
      args.end();
    }),
  );
  if (problems.length > 0) throw new InputError(problems);
  return found;
}

function allHold(conditions: Condition[]): Check {
  return (state, { deliveries }) => {
    for (const { wanted, test, record } of conditions) {
      const { holds, found } = test(state);
      if (!holds) return `expected ${wanted}, but found ${found}`;
      if (record && deliveries && deliveries.countByHand(record, record.text) > record.surplus())
        return `expected ${wanted}, but it was put there by hand, and not by the request that carried it`;
    }
    return undefined;
  };
}

function undisturbed(programs: ProgramName[]): Check {
  const disturbs = (event: SiteEvent, cpu: string, task: string): boolean =>
    'cpu' in event &&
    event.cpu === cpu &&
    (event.type === 'task'
      ? event.task === task && event.change !== 'ended'
      : event.type === 'cpu' && event.change === 'cleared');
  return (_, { conduct: { events } }) =>
    programs
      .filter(({ cpu, task }) => events.some((event) => disturbs(event, cpu, task)))
      .map(({ cpu, task }) => `${taskInWords(cpu, task)} was stopped or restarted`)[0];
}

const recovered: Check = (state, { leftToDo }, troubles = troublesOf(state)) => {
  const [trouble] = troubles;
  if (trouble) return trouble.symptom;
  return state.cpus.some((cpu) => openRequests(cpu) > 0)
    ? 'a request has not ended'
    : leftToDo && `this is still needed: ${leftToDo}`;
};

/** What a goal with `over` asks: that its lines came to hold because a block crossed one of these links. */
class Crossing {
  /** How many events there had been when that happened. */
  private crossedAt: number | undefined;
  private heldBefore = false;

  constructor(
    private readonly links: string[],
    private readonly conditions: Condition[],
  ) {}

  /** To be called after every change, with the blocks that crossed in it. */
  observe(state: SiteState, blocks: readonly DmpEvent[]): void {
    if (this.crossedAt !== undefined && this.crossedAt > state.events) this.crossedAt = undefined;
    const holds = this.conditions.every(({ test }) => test(state).holds);
    // Words that were already there count once a block has brought them again.
    const carries = ({ head }: DmpEvent): boolean =>
      this.conditions.every(({ words }) => words && `,${head.join()},`.includes(`,${words.join()},`));
    if (
      holds &&
      blocks.some((block) => this.links.includes(block.link) && (!this.heldBefore || carries(block)))
    )
      this.crossedAt ??= state.events;
    this.heldBefore = holds;
  }

  readonly check: Check = (state, evidence) =>
    allHold(this.conditions)(state, evidence) ??
    (this.crossedAt === undefined
      ? `the words are there, but did not come over ${listOf(this.links, 'or')}`
      : undefined);
}

function crossingFor(goal: Goal, seat: Seat, origin: Origin): Crossing | undefined {
  const lines = 'once' in goal ? goal.once : 'expect' in goal ? goal.expect : undefined;
  if (!goal.over || !lines) return undefined;
  const links = readEach(goal.over, seat, origin, (args) => args.state.cables[args.link()].name);
  return new Crossing(links, readEach(lines, seat, origin, parseCondition));
}

function checkFor(goal: Goal, seat: Seat, origin: Origin): Check {
  if ('loseAtMost' in goal)
    return (_, { conduct: { workLost } }) =>
      workLost > goal.loseAtMost ? `${plural(workLost, 'request')} lost` : undefined;
  if ('judged' in goal) return (_, { conduct }) => conduct.mistakes[0];
  if ('recovered' in goal) return recovered;
  if ('undisturbed' in goal)
    return undisturbed(
      readEach(goal.undisturbed, seat, origin, (args) => ({ cpu: args.cpu.name, task: args.task().name })),
    );
  return allHold(readEach('once' in goal ? goal.once : goal.expect, seat, origin, parseCondition));
}

export class Goals {
  private readonly checks: Check[];
  private readonly crossings: (Crossing | undefined)[];
  /** For each `once` goal that has held: how many events there had been. */
  private readonly heldAt = new Map<number, number>();

  constructor(
    private readonly goals: readonly Goal[],
    seat: Seat,
    origin: Origin,
  ) {
    this.crossings = goals.map((goal) => crossingFor(goal, seat, origin));
    this.checks = goals.map((goal, at) => this.crossings[at]?.check ?? checkFor(goal, seat, origin));
  }

  /** Notes the `once` goals that hold now, in their order, and forgets those of a future that has been left. */
  observe(state: SiteState, evidence: Evidence, blocks: readonly DmpEvent[]): void {
    for (const crossing of this.crossings) crossing?.observe(state, blocks);
    for (const [index, events] of this.heldAt) if (events > state.events) this.heldAt.delete(index);
    for (const [index, goal] of this.goals.entries()) {
      if (!('once' in goal) || this.heldAt.has(index)) continue;
      if (this.checks[index](state, evidence)) return;
      this.heldAt.set(index, state.events);
    }
  }

  results(state: SiteState, evidence: Evidence, troubles?: readonly Trouble[]): GoalResult[] {
    const firstUnmet = this.goals.findIndex((goal, index) => 'once' in goal && !this.heldAt.has(index));
    return this.goals.map((goal, index) => {
      const isWaiting = index > firstUnmet;
      let found;
      if (!('once' in goal)) found = this.checks[index](state, evidence, troubles) || undefined;
      else if (!this.heldAt.has(index))
        found =
          (goal.over && this.checks[index](state, evidence)) ??
          (isWaiting ? 'it counts only after the goals above it' : 'it has not happened');
      return { goal: goal.say, met: found === undefined, ...(found && { found }) };
    });
  }
}
