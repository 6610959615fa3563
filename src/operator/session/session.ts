// What every seat at one site shares: the site with its history and breakpoints, its clock, its files and its logs.
import { Hook } from '../../base/hook.js';
import { report } from '../../base/problem.js';
import { seconds } from '../../base/time.js';
import { Attachments } from '../../files/attachments.js';
import type { Site } from '../../site/site.js';
import type { SiteState } from '../../site/state.js';
import { LinkCounts } from '../monitor/link-counts.js';
import { Marks } from '../monitor/marks.js';
import type { Tone } from '../narration/output.js';
import { Injections } from '../secrecy/injections.js';
import { Secrets } from '../secrecy/secrets.js';
import type { TrafficLog } from '../traffic/log.js';
import { CrewLog } from './crew-log.js';
import type { Guest, Sharing } from './guest.js';
import type { KeptMedia } from './kept-media.js';
import { Pacer } from './pacer.js';
import { commandsByName, type Effect, type Entered, type TableEntry } from './table-entry.js';
import type { Transcript } from './transcript.js';

/** The kinds of help that make a pass in a drill an assisted one. */
export type Help = 'hint' | 'plan' | 'recover' | 'demonstration' | 'back';

export class Session {
  readonly pacer: Pacer;
  readonly media: Attachments;
  readonly counts: LinkCounts;
  readonly marks = new Marks();

  /** These three cost time and memory, so they are kept only by a console or whatever else may ask for them. */
  transcript: Transcript | undefined;
  traffic: TrafficLog | undefined;
  kept: KeptMedia | undefined;
  /** Told of each command that has been accepted, before it takes effect. */
  readonly onCommand = new Hook<Entered>();
  /** Told of the same command once it has done whatever takes no time. */
  readonly afterCommand = new Hook<Entered>();
  /** Each is handed every command's effect, and must let it happen. A checklist sees in this way how a command ends. */
  readonly watchers = new Set<(command: Entered, effect: Effect) => ReturnType<Effect>>();
  /** Told of each line that `announce` gives to every seat. */
  readonly onNews = new Hook<{ text: string; tone: Tone }>();
  /** Told which CPU to select, before the whole state is replaced. */
  readonly onReplaced = new Hook<number>();
  /** Told before the operator is given help, which a drill counts. A listener may refuse it. */
  readonly onHelp = new Hook<Help>();
  /** Told before the host is shown a drill's cause, at the instructor's station. A listener may refuse it. */
  readonly onStation = new Hook();
  readonly secrets: Secrets;
  readonly injections: Injections;
  readonly guests = new Set<Guest>();
  readonly crewLog = new CrewLog();
  /** Only a console can share its site. */
  sharing: Sharing | undefined;
  /** Whether a drill is being played. Every seat is then shown symptoms alone. */
  inDrill = false;

  readonly byName: ReadonlyMap<string, TableEntry>;

  constructor(
    readonly site: Site,
    readonly commands: readonly TableEntry[],
  ) {
    this.byName = commandsByName(commands);
    this.secrets = new Secrets(site);
    this.injections = new Injections(site);
    this.media = new Attachments(site, (message) => this.announce(`Warning: ${message}.`, 'warn'));
    this.pacer = new Pacer(site, (problems) =>
      report(problems).forEach((line) => this.announce(line, 'error')),
    );
    this.counts = new LinkCounts(site);
    // A site with no history is a copy on which something is being tried, and nobody monitors that.
    if (site.history)
      site.watchWithoutHandshakes((event) => {
        this.counts.notice(event);
        this.marks.notice(event, site.quickState.events, this.secrets);
      });
    site.onBreak.add((reason) => {
      this.pacer.paused = true;
      this.announce(`Break at ${seconds(site.nowNs)} s: ${reason}.`, 'warn');
    });
  }

  /**
   * Puts another state in the site's place, having written the attached files and let them go. `opening` is the
   * script that leads to that state, if its deck alone does not.
   */
  replaceSite(state: SiteState, selected = 0, opening?: string[]): void {
    this.media.releaseAll();

    this.onReplaced.call(selected);
    this.secrets.forgetAll();
    this.injections.forget();
    this.crewLog.forget();
    this.site.restore(state);
    this.transcript?.restart(opening);
  }

  announce(text: string, tone: Tone = 'plain'): void {
    if (!this.secrets.isConcealing) this.onNews.call({ text, tone });
  }
}
