// What the host's console does for the whole site: it grades a drill, keeps attached files written, and ends the
// site. All of that follows from commands and from the clock, whether or not a frame is being drawn.
import { Hook } from '../base/hook.js';
import { type Problem, report } from '../base/problem.js';
import type { Advisor } from '../operator/planning/advisor.js';
import type { Seat } from '../operator/seat/seat.js';
import type { UnkeptMedium } from '../operator/session/kept-media.js';
import { reporting } from '../operator/session/reporting.js';
import type { Session } from '../operator/session/session.js';
import { unwritableFiles } from '../operator/views/unwritable.js';
import type { Trainer } from '../rehearsal/drill/trainer.js';

export class HostDuties {
  /** Says whether the host is in the middle of something that a drill's verdict should not cover. */
  isOccupied = (): boolean => false;
  /** Told when a duty has said something to the host, or has changed what the host is shown. */
  readonly onSaid = new Hook();
  private readonly session: Session;
  private readonly listeners: (() => void)[];
  private due: NodeJS.Immediate | undefined;
  private syncTimer: NodeJS.Timeout | undefined;
  private hasWarnedOfMedia = false;

  constructor(
    private readonly host: Seat,
    private readonly trainer: Trainer,
    private readonly advisor: Advisor,
  ) {
    const session = (this.session = host.session);
    this.listeners = [session.afterCommand.add(this.attendSoon), session.pacer.onTick.add(this.attendSoon)];
  }

  /** Does the duties as soon as the code that is running now has returned. Several calls before then count as one. */
  readonly attendSoon = (): void => {
    this.due ??= setImmediate(() => {
      this.due = undefined;
      this.syncWhenDue();
      this.grade();
    });
  };

  /**
   * The tapes and disks that would be lost if the site ended now. During a drill, they are those of the host's own
   * site.
   */
  get unkeptMedia(): UnkeptMedium[] {
    const { kept, site, media } = this.session;
    return this.trainer.open ? this.trainer.operatorsUnkeptMedia : (kept?.unkept(site, media) ?? []);
  }

  /** Writes the attached files. The first time that one cannot be written, it says so and the site may not end. */
  mayEndSite(): boolean {
    const problems = this.session.media.sync();
    if (problems.length === 0 || this.hasWarnedOfMedia) return true;
    this.hasWarnedOfMedia = true;
    this.complain(problems);
    this.host.say('Quit again to leave all the same.', 'warn');
    return false;
  }

  endSite(): void {
    this.session.sharing?.close('the host has ended the site');
    this.session.pacer.stop();
    this.advisor.stop();
    for (const remove of this.listeners) remove();
    clearImmediate(this.due);
    clearTimeout(this.syncTimer);
  }

  private complain(problems: readonly Problem[]): void {
    for (const line of report(problems)) this.host.say(line, 'error');
    if (problems.length > 0) this.onSaid.call();
  }

  private syncWhenDue(): void {
    const { media } = this.session;
    if (this.syncTimer || !media.any) return;
    this.syncTimer = setTimeout(() => {
      this.syncTimer = undefined;
      if (media.dueInMs > 0) this.syncWhenDue();
      else this.sync();
    }, media.dueInMs);
  }

  private sync(): void {
    const before = unwritableFiles(this.host).length;
    this.complain(this.session.media.syncIfDue());
    // Nothing is said of a file that can be written again, but its notice must leave the screen.
    if (unwritableFiles(this.host).length !== before) this.onSaid.call();
  }

  private grade(): void {
    const { pacer } = this.session;
    const judging = this.isOccupied() || pacer.isBusy() ? undefined : this.trainer.judge();
    if (!judging) return;
    pacer.start(
      reporting(judging, (problems) => this.complain(problems)),
      this.trainer,
      'checking the drill',
    );
    pacer.wake();
  }
}
