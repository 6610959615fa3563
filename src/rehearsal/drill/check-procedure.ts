// For a drill's author: follows the drill's procedure as a trainee would, over many seeds, and says how that goes.
import { finish } from '../../base/job.js';
import { InputError, type Problem } from '../../base/problem.js';
import type { SiteSpec } from '../../link/spec.js';
import { Failure } from '../../operator/language/command.js';
import { discardState } from '../../site/checkpoint.js';
import { beginOnOwnSite } from './own-site.js';
import { answerWith } from './rehearse.js';
import type { Setting } from './setting.js';

/** Far more than a person would take. It only ends a procedure that goes round for ever. */
const MOST_STEPS = 1000;

export class ProcedureCheck {
  /** Steps are known by their text. One that is refused with one seed may be just what another seed needs. */
  private readonly accepted = new Set<string>();
  private readonly refused = new Map<string, Problem[]>();
  private readonly misses: { seed: number; problem: Problem }[] = [];
  private seeds = 0;

  /** The errors of the steps that were refused every time that they were reached. */
  get errors(): Problem[] {
    return [...this.refused].flatMap(([text, problems]) => (this.accepted.has(text) ? [] : problems));
  }

  /** One warning, if with any seed the procedure does not take a trainee straight to a pass. */
  get warnings(): Problem[] {
    return this.misses.slice(0, 1).map(({ seed, problem }) => ({
      ...problem,
      message: `warning: following the procedure does not pass with ${this.misses.length} of ${this.seeds} seeds. With seed ${seed}: ${problem.message}`,
    }));
  }

  /** Takes each step in turn, and skips any that is refused or fails, so that those after it are tried too. */
  follow(setting: Setting, spec: SiteSpec): void {
    if (!setting.procedure) return;
    const { file } = setting.procedure;
    const director = finish(beginOnOwnSite(setting, spec, { graded: true }));
    const { attempt } = director;
    const { procedure, seat } = attempt;
    const problems: Problem[] = [];
    for (let steps = 0; procedure?.place.step; steps++) {
      if (steps === MOST_STEPS) {
        problems.push({ file, message: `it has not ended after ${MOST_STEPS} steps` });
        break;
      }
      const { step } = procedure.place;
      try {
        finish(procedure.next(seat));
        this.accepted.add(step.text);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problems.push(...error.problems);
        if (!(error instanceof Failure)) this.refused.set(step.text, error.problems);
        if (procedure.place.step === step) procedure.skip(seat);
      }
    }
    finish(answerWith(director, { file, lines: [] }));
    for (const { goal, met, found } of attempt.results())
      if (!met) problems.push({ file, message: `it misses "${goal}": ${found}` });
    discardState(attempt.session.site.quickState);
    this.seeds++;
    if (problems.length > 0) this.misses.push({ seed: setting.seed, problem: problems[0] });
  }
}
