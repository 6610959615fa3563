// Drills within one session: starting them, judging when one is won, recording each, and giving the operator's own
// site back.
import { Hook } from '../../base/hook.js';
import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { loadDeck } from '../../files/decks.js';
import type { SiteSpec } from '../../link/spec.js';
import { checklistOf } from '../../operator/checklist/checklist.js';
import type { Script } from '../../operator/language/interpreter.js';
import type { Seat } from '../../operator/seat/seat.js';
import type { UnkeptMedium } from '../../operator/session/kept-media.js';
import type { Session } from '../../operator/session/session.js';
import { Transcript } from '../../operator/session/transcript.js';
import { type Checkpoint, resume, takeCheckpoint } from '../../site/checkpoint.js';
import { newState } from '../../site/state.js';
import type { Attempt } from './attempt.js';
import { verdictOf } from './debrief-text.js';
import { commandsOf, type Debrief, debriefOf } from './debrief.js';
import { Director } from './director.js';
import type { Drill } from './drill.js';
import { reviewWork } from './kept-going.js';
import { isShipped, progressKey, siteOf } from './library.js';
import type { AttemptRecord, Progress } from './progress.js';
import { findModelAnswer, rehearsal } from './rehearse.js';
import { setUpReplay, withPortablePaths } from './replay.js';
import { findSetting } from './setting.js';

/** What the console is asked to show. A verdict is a debrief that the operator did not ask for. */
export type Cue = 'picker' | 'briefing' | 'demonstration' | 'debrief' | 'verdict' | 'replay';

export interface OpenDrill {
  director: Director;
  attempt: Attempt;
  spec: SiteSpec;
  /** The model answer, while that is being shown. The result is then not the operator's. */
  demonstration?: Script;
  /** When it was started, on the wall clock. */
  startedMs: number;
  /** The script that leads to where the operator took over. */
  opening: string[];
  /** The operator has been told why the drill will not end by itself. It is reset once there is no such reason. */
  warned?: boolean;
  /** The model answer's attempt, once that has been played. */
  model?: Attempt;
  result?: Debrief;
}

export interface TrainerOptions {
  /** The site for drills that name none, if not the built-in one. */
  deck?: string;
  exam?: boolean;
  /** The answer is a script. Its debrief leaves out the wall clock, so that it is the same each time. */
  scripted?: boolean;
}

/** Far more than a person types in a drill. It keeps one long script from swelling the progress file. */
const MOST_LINES_RECORDED = 5000;

export const PREPARATION_STAGES = ['Choosing what goes wrong', 'Running the site up to that moment'];

const trainers = new WeakMap<Session, Trainer>();

export function trainerOf(session: Session): Trainer | undefined {
  return trainers.get(session);
}

export class Trainer {
  open: OpenDrill | undefined;
  /** The drill that is being got ready, and which of the PREPARATION_STAGES it has reached. */
  preparing: { drill: Drill; stage: number } | undefined;
  /** The attempt that is being replayed. */
  replaying: { record: AttemptRecord; stop(): void } | undefined;
  readonly onCue = new Hook<Cue>();
  readonly onDebrief = new Hook<Debrief>();
  /** The site that the first drill displaced, and how to tie its media to their files again. */
  private operatorsSite: { checkpoint: Checkpoint; reattach: () => void } | undefined;
  /** The media of that site that no file holds. */
  operatorsUnkeptMedia: UnkeptMedium[] = [];
  /** How the attempt stood when it was last judged. */
  private judgedAt = '';

  constructor(
    readonly seat: Seat,
    readonly progress: Progress,
    private readonly options: TrainerOptions = {},
  ) {
    trainers.set(seat.session, this);
    seat.session.transcript ??= new Transcript(seat.session.site);
  }

  get session(): Session {
    return this.seat.session;
  }

  /** Whether every drill of this sitting is an exam. */
  get isExam(): boolean {
    return this.options.exam ?? false;
  }

  /** The attempt that is being played, if it has begun and not yet been graded. */
  get playing(): Attempt | undefined {
    const { attempt, result } = this.open ?? {};
    return attempt?.begun && !attempt.abandoned && !result ? attempt : undefined;
  }

  /** Sets up a drill in place of the site. One that cannot be set up gives the operator's own site back. */
  *start(drill: Drill, seed: number, demonstrates = false): Job {
    const { deck, scripted } = this.options;
    try {
      yield* this.prepare(drill, seed, siteOf(drill, deck), demonstrates);
    } catch (error) {
      // Most of the shipped drills name BOSS and MONTY. On a site that has no such CPUs, they use the built-in one.
      if (!(error instanceof InputError) || deck === undefined || scripted || !isShipped(drill)) throw error;
      yield* this.prepare(drill, seed, siteOf(drill), demonstrates);
    } finally {
      this.preparing = undefined;
    }
    this.onCue.call(demonstrates ? 'demonstration' : 'briefing');
  }

  private *prepare(drill: Drill, seed: number, spec: SiteSpec, demonstrates: boolean): Job {
    const { session } = this;
    this.preparing = { drill, stage: 0 };

    const director = new Director(this.seat, yield* findSetting(drill, seed, spec));
    const { attempt } = director;
    attempt.help.isExam = this.isExam;
    if (demonstrates) attempt.help.count('demonstration');
    const demonstration = demonstrates ? yield* findModelAnswer(attempt.setting, spec) : undefined;
    this.preparing = { drill, stage: 1 };
    this.setSiteAside(spec);
    for (const earlier of this.progress.attemptsAt(drill))
      if (earlier.seed === seed) attempt.help.addEarlier(earlier);
    const open: OpenDrill = {
      director,
      attempt,
      spec,
      demonstration,
      startedMs: performance.now(),
      opening: [],
    };
    this.open = open;
    try {
      yield* director.begin();
    } finally {
      if (!attempt.begun && this.open === open) this.leave();
    }
    open.opening = session.transcript?.script() ?? [];
    session.transcript?.restart(open.opening);
  }

  *replay(record: AttemptRecord): Job {
    this.setSiteAside(loadDeck());
    try {
      this.replaying = { record, stop: yield* setUpReplay(this.session, record) };
    } finally {
      if (!this.replaying) this.leave();
    }
    this.session.pacer.paused = true;
    this.onCue.call('replay');
  }

  /** Ends whatever is open, and gives the operator's own site back. */
  leave(): void {
    const { operatorsSite } = this;
    this.drop();
    if (operatorsSite) this.session.replaceSite(resume(operatorsSite.checkpoint));
    operatorsSite?.reattach();
    this.operatorsSite = undefined;
  }

  /**
   * Ends whatever is open. An attempt that has not been graded is recorded as left, unless no command was given in it.
   * An unfinished demonstration is recorded too.
   */
  drop(): void {
    const { open } = this;
    if (open?.attempt.begun && !open.result && (open.attempt.timeline.hasCommands || open.demonstration))
      this.record(open);
    open?.director.end();
    // A checklist is about one site, and the plan for a drill's must not outlast the drill.
    checklistOf(this.session)?.close();
    this.replaying?.stop();
    this.open = this.replaying = undefined;
    this.judgedAt = '';
  }

  /** To be called after the site has changed. Returns the work of judging it, if there is any. */
  judge(): Job | undefined {
    const { open } = this;
    if (!open?.attempt.begun || open.result) return undefined;
    const { attempt } = open;
    // Looking ahead is costly, so once for each thing that the operator does is enough.
    const progressMark = `${attempt.recoveredNs} ${attempt.timeline.length} ${attempt.faultsToCome} ${attempt.abandoned}`;
    if (progressMark === this.judgedAt) return undefined;
    this.judgedAt = progressMark;
    return this.judgeNow(open);
  }

  /**
   * Grades the attempt, and ends it. Without `mayPass` it fails, whatever its goals say. If the site changes before
   * the debrief is ready, it does neither.
   */
  *conclude(mayPass: boolean, cue: Cue = 'debrief'): Job {
    const { open } = this;
    if (!open || open.result) return;
    const { attempt, spec } = open;
    const { siteVersion } = attempt;
    const seconds = wallSeconds(open);
    open.model ??= (yield* rehearsal(attempt.setting, spec)).attempt;
    const result = yield* debriefOf(attempt, spec, mayPass, open.model);
    const isOvertaken = attempt.siteVersion !== siteVersion && !attempt.abandoned;
    if (this.open !== open || open.result || isOvertaken) return;
    open.result = result;
    if (!this.options.scripted) result.wallSeconds = seconds;
    if (cue === 'verdict')
      this.session.announce(
        `The drill is ${verdictOf(result).toLowerCase()}. F2 shows the debrief.`,
        result.passed ? 'good' : 'warn',
      );
    open.director.end();
    this.record(open);
    if (!open.demonstration) this.onDebrief.call(result);
    this.onCue.call(cue);
  }

  /** For an operator who asks for the debrief, whether or not the drill is over. */
  *concludeAsItStands(): Job {
    const { open } = this;
    if (open?.result) return this.onCue.call('debrief');
    while (open && this.open === open && !open.result) {
      const { attempt } = open;
      const { siteVersion } = attempt;
      yield* attempt.consultPlan();
      yield* reviewWork(attempt);
      if (attempt.siteVersion === siteVersion) yield* this.conclude(attempt.isWon());
    }
  }

  private *judgeNow(open: OpenDrill): Job {
    const { attempt } = open;
    if (attempt.abandoned) return yield* this.conclude(false, 'verdict');
    const { siteVersion } = attempt;
    if (attempt.referee.hasCases || attempt.recoveredNs !== undefined) yield* attempt.consultPlan();
    if (attempt.recoveredNs !== undefined && !attempt.faultsToCome && !attempt.work?.isSpoiled)
      yield* reviewWork(attempt);
    if (this.open !== open || open.result) return;
    this.warnOfFailure(open);
    if (attempt.isWon()) yield* this.conclude(true, 'verdict');
    if (attempt.siteVersion !== siteVersion) this.judgedAt = '';
  }

  /** Says once why the drill will not end by itself, where the operator could not otherwise tell. */
  private warnOfFailure(open: OpenDrill): void {
    const { attempt } = open;
    const failing = attempt.conduct.guessing ?? attempt.work?.failings[0];
    const hasFailing = attempt.isSpoiled || failing !== undefined;
    if (hasFailing && !open.warned)
      this.session.announce(
        attempt.isSpoiled
          ? `That cost more than the drill allows${failing ? ` (${failing})` : ''}. Try ${attempt.help.isExam ? '' : '"back" or '}"retry", or "debrief" to end it.`
          : `The drill is not over: ${failing}.`,
        'error',
      );
    open.warned = hasFailing;
  }

  private setSiteAside(spec: SiteSpec): void {
    const { session } = this;
    if (!this.operatorsSite)
      this.operatorsUnkeptMedia = session.kept?.unkept(session.site, session.media) ?? [];
    this.operatorsSite ??= {
      checkpoint: takeCheckpoint(session.site.state),
      reattach: session.media.setAside(),
    };
    this.drop();
    session.replaceSite(newState(spec));
  }

  private record(open: OpenDrill): void {
    const { attempt, result, opening, demonstration } = open;
    const { drill, seed } = attempt.setting;
    const after = attempt.abandoned ? [] : (this.session.transcript?.script().slice(opening.length) ?? []);
    this.progress.record({
      trainee: this.progress.trainee,
      ...(attempt.timeline.crew.length > 0 && { crew: attempt.timeline.crew }),
      date: new Date().toISOString(),
      drill: drill.name,
      key: progressKey(drill),
      seed,
      passed: !demonstration && (result?.passed ?? false),
      assisted: attempt.help.kinds.size > 0,
      assistance: [...attempt.help.kinds],
      hints: attempt.help.hints,
      exam: attempt.help.isExam,
      scripted: this.options.scripted ?? false,
      ending: demonstration ? 'demonstration' : result ? 'graded' : 'left',
      timeToRecoverNs: result?.timeToRecoverNs ?? null,
      wallSeconds: wallSeconds(open),
      commands: commandsOf(attempt, 'all').slice(0, MOST_LINES_RECORDED),
      mistakes: result?.mistakes ?? [],
      replay: {
        before: withPortablePaths(opening),
        after: withPortablePaths(after.slice(0, MOST_LINES_RECORDED)),
      },
    });
  }
}

function wallSeconds({ startedMs }: OpenDrill): number {
  return Math.round((performance.now() - startedMs) / 1000);
}
