// What all the consoles at one site share: the host's and every guest's. Scripts have no use for these.
import { statePath } from '../files/state-folder.js';
import { checklistOf } from '../operator/checklist/checklist.js';
import { Onsets } from '../operator/monitor/onsets.js';
import { Advisor } from '../operator/planning/advisor.js';
import type { Seat } from '../operator/seat/seat.js';
import { KeptMedia } from '../operator/session/kept-media.js';
import { TrafficLog } from '../operator/traffic/log.js';
import type { Trouble } from '../recovery/finding.js';
import { troublesAt } from '../recovery/outages.js';
import { Progress } from '../rehearsal/drill/progress.js';
import { Trainer, type TrainerOptions } from '../rehearsal/drill/trainer.js';
import { HostDuties } from './host-duties.js';

export type Training = TrainerOptions & { trainee?: string };

export class ControlRoom {
  readonly traffic: TrafficLog;
  readonly advisor: Advisor;
  readonly onsets: Onsets;
  readonly trainer: Trainer;
  readonly duties: HostDuties;

  /** `host` is the seat of the person who started modlink. `env` says where their state folder is. */
  constructor(
    readonly host: Seat,
    env: NodeJS.ProcessEnv,
    training: Training = {},
  ) {
    const { session } = host;
    this.traffic = session.traffic = new TrafficLog(session.site, session.secrets);
    this.advisor = new Advisor(session);
    this.onsets = new Onsets(session.site);
    session.kept = new KeptMedia();
    const warn = (message: string): void => host.say(message, 'warn');
    this.trainer = new Trainer(
      host,
      new Progress(statePath('progress.json', env), warn, training.trainee),
      training,
    );
    this.duties = new HostDuties(host, this.trainer, this.advisor);
  }

  /**
   * Diagnoses the site, and brings the alarms' ages and the plans up to date. Those are everyone's, so they follow the
   * whole truth, and not what any one seat may see of it.
   */
  review(): Trouble[] {
    const { session } = this.host;
    const troubles = troublesAt(session.site);
    this.onsets.follow(troubles);
    this.advisor.follow(troubles);
    const checklist = checklistOf(session);
    if (!session.pacer.isBusy() && checklist?.needsNewPlan) {
      session.pacer.start(checklist.refresh(), checklist, 'making a new plan');
      session.pacer.wake();
    }
    return troubles;
  }
}
