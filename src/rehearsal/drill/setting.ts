// How a seed settles a drill's choices: the variant, the picked values, and the times of the faults.
import { finish, type Job } from '../../base/job.js';
import type { SiteSpec } from '../../link/spec.js';
import type { Script } from '../../operator/language/interpreter.js';
import { Random } from '../random.js';
import { drawExercise } from './draw.js';
import { drawFault } from './draw-fault.js';
import { type Drill, type Exercise, PLACEHOLDER } from './drill.js';

/** A drill as one seed sets it, with nothing left to chance. */
export interface Setting extends Exercise<number> {
  drill: Drill;
  seed: number;
}

/** The order of the random choices must stay as it is, since a seed sets the same drill in every release. */
export function* findSetting(drill: Drill, seed: number, spec: SiteSpec): Job<Setting> {
  const random = new Random(seed);
  const { briefing, setup, faults, goals, hints, procedure, answer, cause } = random.pick(drill.variants);
  const picked = new Map(Object.entries(drill.picks).map(([name, values]) => [name, random.pick(values)]));
  const text = (template: string): string =>
    template.replace(PLACEHOLDER, (whole, name: string) => picked.get(name) ?? whole);
  // Within a sentence, a value of several lines is run together. On a line of its own it keeps its lines.
  const prose = (template: string): string =>
    template.replace(/^.+$/gm, (line) =>
      line.trim().replace(PLACEHOLDER, '') === ''
        ? text(line)
        : line.replace(PLACEHOLDER, (whole) =>
            text(whole)
              .replace(/\n+$/, '')
              .replace(/\s*\n\s*/g, '; '),
          ),
    );
  const script = (template: Script): Script => ({
    ...template,
    lines: template.lines.flatMap((line) =>
      drill.rules.picksMaySpanLines ? text(line).trimEnd().split('\n') : text(line),
    ),
  });
  return {
    drill,
    seed,
    briefing: prose(briefing),
    setup: script(setup),
    faults: faults.map(({ after: { unit, amount }, script: commands }) => ({
      after: { unit, amount: random.between(...amount) },
      script: script(commands),
    })),
    goals: goals.map((goal) => ({
      ...goal,
      say: prose(goal.say),
      ...(goal.over && { over: script(goal.over) }),
      ...('expect' in goal && { expect: script(goal.expect) }),
      ...('once' in goal && { once: script(goal.once) }),
      ...('undisturbed' in goal && { undisturbed: script(goal.undisturbed) }),
    })),
    hints: hints.map(prose),
    ...(procedure && { procedure: script(procedure) }),
    answer: script(answer),
    cause: prose(cause),
    ...(drill.drawn === true && (yield* drawExercise(spec, seed, drill.file))),
    ...(drill.drawn === 'fault' && (yield* drawFault(drill, script(setup), spec, seed))),
  };
}

/** Does `findSetting` all at once, for where no screen is waiting. */
export function settingOf(drill: Drill, seed: number, spec: SiteSpec): Setting {
  return finish(findSetting(drill, seed, spec));
}
