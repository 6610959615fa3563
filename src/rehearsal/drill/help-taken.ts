// The help that a trainee has had with one seed of a drill. A pass with any is called assisted, and an exam refuses it.
import { InputError } from '../../base/problem.js';
import type { Help } from '../../operator/session/session.js';
import type { Entered } from '../../operator/session/table-entry.js';

export class HelpTaken {
  readonly kinds = new Set<Help>();
  /** In an exam, all help is refused. */
  isExam = false;
  hintsThisAttempt = 0;
  private earlierHints = 0;
  private hostKnowsCause = false;

  get hints(): number {
    return this.earlierHints + this.hintsThisAttempt;
  }

  /** Help that was taken in an earlier attempt with the same seed counts too. */
  addEarlier({ assistance, hints }: { assistance: readonly Help[]; hints: number }): void {
    for (const help of assistance) this.kinds.add(help);
    this.earlierHints = Math.max(this.earlierHints, hints);
  }

  /** To be called before help is given. In an exam it throws, so that none is. */
  count(help: Help): void {
    if (this.isExam)
      throw new InputError('this is an exam: it allows no hint, plan, recover, demonstration or going back');
    this.kinds.add(help);
  }

  /** To be called before a command takes effect. It throws if an exam does not allow that command. */
  checkAllowed({ traits: { notInExam } }: Entered): void {
    if (this.isExam && notInExam) throw new InputError(`this is an exam: ${notInExam}`);
  }

  /** An instructor may know the cause. That counts as help only if they then work the machines themselves. */
  noteCauseShown(): void {
    if (this.isExam) throw new InputError('this is an exam: the station would show the cause');
    this.hostKnowsCause = true;
  }

  noteHostActed(): void {
    if (this.hostKnowsCause) this.kinds.add('plan');
  }
}
