// What one seat may see of why things are wrong. This is the only place that decides it: views pass the truth
// through a seat's sight, and what they hand on is safe to show as it is.
import type { CompleteEvent } from '../../max/events.js';
import type { Cause, Trouble } from '../../recovery/finding.js';
import type { Plan } from '../../recovery/plan/plan.js';
import { failureInWords, whatFailed } from '../../site/failure.js';
import type { SiteState } from '../../site/state.js';

/** A trouble as it is shown. Its root and its cause are missing where the seat is to work them out. */
export type SeenTrouble = Omit<Trouble, keyof Cause> &
  Partial<Pick<Cause, 'root' | 'cause'>> & {
    /** What to call it, where the name of its kind would tell its cause. */
    alias?: string;
  };

/**
 * A malfunction is seen only where it shows, and without its part. One that has done nothing yet is not seen at all.
 */
function symptomOf({ kind, key, cpu, symptom, link, node, task, device, showsAt }: Trouble): SeenTrouble[] {
  if (showsAt === undefined) return [{ kind, key, cpu, symptom, link, node, task, device }];
  return showsAt === null ? [] : [{ kind, key, alias: 'errors', cpu: showsAt, symptom, link }];
}

export class Sight {
  constructor(private readonly isLimitedToSymptoms: () => boolean) {}

  /** False during a drill, and for a guest from the time that an injected fault strikes until `reveal`. */
  get seesCauses(): boolean {
    return !this.isLimitedToSymptoms();
  }

  troubles(troubles: readonly Trouble[]): readonly SeenTrouble[] {
    return this.seesCauses ? troubles : troubles.flatMap(symptomOf);
  }

  /** The plan, which is undefined while it is being made, or `withheld` if this seat is not to have it. */
  plan(plan: Plan | undefined): Plan | 'withheld' | undefined {
    return this.seesCauses ? plan : 'withheld';
  }

  /** That nothing comes over a cable is a symptom. That it has been pulled is a cause. */
  cable(plugged: boolean): 'plugged' | 'pulled' | 'silent' {
    if (plugged) return 'plugged';
    return this.seesCauses ? 'pulled' : 'silent';
  }

  /** What an end of a link is, if that may be said. Two masters, or none, are the cause of a hung link. */
  role(isMaster: boolean): 'master' | 'slave' | undefined {
    if (!this.seesCauses) return undefined;
    return isMaster ? 'master' : 'slave';
  }

  /** A program's failed request, with the reason if that may be given. */
  failure(state: SiteState, event: CompleteEvent): string {
    return this.seesCauses ? failureInWords(state, event) : `${whatFailed(event)} failed`;
  }
}
