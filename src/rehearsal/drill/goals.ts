// A drill's goals, tested against the site. They look at the machines and at what was lost, never at commands.
import { plural } from '../../base/plural.js';
import { collect, InputError, type Problem } from '../../base/problem.js';
import { type Condition, parseCondition } from '../../operator/conditions.js';
import { readLine, type Script } from '../../operator/interpreter.js';
import type { Origin, Seat } from '../../operator/seat.js';
import type { SiteState } from '../../site/state.js';
import type { Goal } from './drill.js';

export interface GoalResult {
  goal: string;
  met: boolean;
  /** Why not. */
  found?: string;
}

function conditionsIn({ file, lines, firstLine = 1 }: Script, seat: Seat, origin: Origin): Condition[] {
  const problems: Problem[] = [];
  const conditions: Condition[] = [];
  lines.forEach((line, index) =>
    collect(problems, { file, line: firstLine + index }, () => {
      const args = readLine(seat, line, origin);
      if (!args.peek()) return;

      conditions.push(parseCondition(args));
      args.end();
    }),
  );
  if (problems.length > 0) throw new InputError(problems);
  return conditions;
}

function shortfall(conditions: Condition[], state: SiteState): string | undefined {
  for (const { wanted, test } of conditions) {
    const { holds, found } = test(state);
    if (!holds) return `expected ${wanted}, but found ${found}`;
  }
  return undefined;
}

export class Goals {
  private readonly conditions: Condition[][];
  /** For each `once` goal that has held: how many events there had been. */
  private readonly heldAt = new Map<number, number>();

  constructor(
    private readonly goals: readonly Goal[],
    seat: Seat,
    origin: Origin,
  ) {
    this.conditions = goals.map((goal) =>
      'loseAtMost' in goal ? [] : conditionsIn('once' in goal ? goal.once : goal.expect, seat, origin),
    );
  }

  /** Notes the `once` goals that hold now, in their order, and forgets those of a future that has been left. */
  observe(state: SiteState): void {
    for (const [index, events] of this.heldAt) if (events > state.events) this.heldAt.delete(index);
    for (const [index, goal] of this.goals.entries()) {
      if (!('once' in goal) || this.heldAt.has(index)) continue;
      if (shortfall(this.conditions[index], state)) return;
      this.heldAt.set(index, state.events);
    }
  }

  results(state: SiteState, lost: number): GoalResult[] {
    return this.goals.map((goal, index) => {
      let found;
      if ('loseAtMost' in goal)
        found = lost > goal.loseAtMost ? `${plural(lost, 'request')} lost` : undefined;
      else if ('once' in goal) found = this.heldAt.has(index) ? undefined : 'it has not happened';
      else found = shortfall(this.conditions[index], state);
      return { goal: goal.say, met: found === undefined, ...(found && { found }) };
    });
  }
}
