// Drills within one session: starting them, judging when one is won, recording each, and giving the operator's own site back.
import { Hook } from '../../base/hook.js';
import type { Job } from '../../base/job.js';
import { loadDeck } from '../../files/decks.js';
import type { SiteSpec } from '../../link/spec.js';
import type { Script } from '../../operator/language/interpreter.js';
import type { Seat } from '../../operator/seat/seat.js';
import type { UnkeptMedium } from '../../operator/session/kept-media.js';
import type { Session } from '../../operator/session/session.js';
import { Transcript } from '../../operator/session/transcript.js';
import { type Checkpoint, resume, takeCheckpoint } from '../../site/checkpoint.js';
import { newState } from '../../site/state.js';
import { Attempt } from './attempt.js';
import { verdictOf } from './debrief-text.js';
import { commandsOf, type Debrief, debrief } from './debrief.js';
import type { Drill } from './drill.js';
import { setDrill } from './setting.js';
import { progressKey, siteOf } from './library.js';
import type { AttemptRecord, Progress } from './progress.js';
import { modelAnswer } from './rehearse.js';
import { portable, setUpReplay } from './replay.js';

/** What a front is asked to show. A verdict is a debrief that the operator did not ask for. */
export type Cue = 'picker' | 'briefing' | 'demonstration' | 'debrief' | 'verdict' | 'replay';

export interface OpenDrill {
  attempt: Attempt;
  spec: SiteSpec;
  /** The model answer, while that is being shown. The result is then not the operator's. */
  demonstration?: Script;
  /** On the wall clock. */
  startedMs: number;
  /** The script that leads to where the operator took over. */
  opening: string[];
  /** The operator has been told that a goal is out of reach. */
  warned?: boolean;
  result?: Debrief;
}

export interface TrainerOptions {
  /** The site for drills that name none, if not the built-in one. */
  deck?: string;
  exam?: boolean;
  /** The answer is a script. Its debrief leaves out the wall clock, so that it is the same each time. */
  scripted?: boolean;
}

const MOST_LINES_RECORDED = 5000;

const trainers = new WeakMap<Session, Trainer>();

export function trainerOf(session: Session): Trainer | undefined {
  return trainers.get(session);
}

export class Trainer {
  open: OpenDrill | undefined;
  /** The attempt that is being replayed. */
  replaying: { record: AttemptRecord; stop(): void } | undefined;
  readonly onCue = new Hook<Cue>();
  readonly onDebrief = new Hook<Debrief>();
  /** The site that the first drill displaced, and how to tie its media to their files again. */
  private own: { checkpoint: Checkpoint; reattach: () => void } | undefined;
  /** The media of that site that no file holds. */
  ownUnkept: UnkeptMedium[] = [];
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

  /** The attempt that is being played, if it has begun and not yet been graded. */
  get playing(): Attempt | undefined {
    const { attempt, result } = this.open ?? {};
    return attempt?.begun && !attempt.abandoned && !result ? attempt : undefined;
  }

  /** A drill that cannot be set up gives the operator's own site back. */
  *start(drill: Drill, seed: number, demonstrates = false): Job {
    const { session, options } = this;
    const spec = siteOf(drill, options.deck);
    const attempt = new Attempt(this.seat, setDrill(drill, seed, spec));
    attempt.exam = options.exam ?? false;
    if (demonstrates) attempt.beHelped('demonstration');
    const demonstration = demonstrates ? modelAnswer(attempt.setting, spec) : undefined;
    this.displace(spec);
    for (const earlier of this.progress.attemptsAt(drill).filter((each) => each.seed === seed)) {
      for (const help of earlier.assistance) attempt.help.add(help);
      attempt.earlierHints = Math.max(attempt.earlierHints, earlier.hints);
    }
    const open: OpenDrill = (this.open = {
      attempt,
      spec,
      demonstration,
      startedMs: performance.now(),
      opening: [],
    });
    try {
      yield* attempt.begin();
    } finally {
      if (!attempt.begun && this.open === open) this.leave();
    }
    session.transcript?.restart((open.opening = session.transcript.script()));
    this.onCue.call(demonstration ? 'demonstration' : 'briefing');
  }

  *replay(record: AttemptRecord): Job {
    this.displace(loadDeck());
    try {
      this.replaying = { record, stop: yield* setUpReplay(this.session, record) };
    } finally {
      if (!this.replaying) this.leave();
    }
    this.session.pacer.paused = true;
    this.onCue.call('replay');
  }

  leave(): void {
    const { own } = this;
    this.drop();
    if (own) this.session.replaceSite(resume(own.checkpoint));
    own?.reattach();
    this.own = undefined;
  }

  /** Ends whatever is open. An attempt that was begun, and not graded, is recorded as left. */
  drop(): void {
    const { open } = this;
    if (open?.attempt.begun && !open.result && (open.attempt.enteredAny || open.demonstration))
      this.record(open);
    open?.attempt.end();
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
    const position = `${attempt.recoveredNs} ${attempt.timeline.length} ${attempt.faultsToCome} ${attempt.abandoned}`;
    if (position === this.judgedAt) return undefined;
    this.judgedAt = position;
    return this.judgeNow(open);
  }

  /** Grades the attempt as it stands, unless that has been done. */
  conclude(sound: boolean, cue: Cue = 'debrief'): Debrief | undefined {
    const { open } = this;
    if (open && !open.result) {
      const result = (open.result = debrief(open.attempt, open.spec, sound));
      if (!this.options.scripted) result.wallSeconds = wallSeconds(open);
      if (cue === 'verdict')
        this.session.announce(
          `The drill is ${verdictOf(result).toLowerCase()}. F2 shows the debrief.`,
          'good',
        );
      open.attempt.end();
      this.record(open);
      if (!open.demonstration) this.onDebrief.call(result);
    }
    this.onCue.call(cue);
    return open?.result;
  }

  private *judgeNow(open: OpenDrill): Job {
    const { attempt } = open;
    if (attempt.abandoned) return void this.conclude(false, 'verdict');
    if (attempt.referee.hasCases || attempt.recoveredNs !== undefined) yield* attempt.weigh();
    if (this.open !== open || open.result) return;
    if (attempt.isSpoiled && !open.warned)
      this.session.announce(
        `That cost more than the drill allows. Try ${attempt.exam ? '' : '"back" or '}"retry", or "debrief" to end it.`,
        'error',
      );
    open.warned = attempt.isSpoiled;
    if (attempt.isWon()) this.conclude(true, 'verdict');
  }

  private displace(spec: SiteSpec): void {
    const { session } = this;
    if (!this.own) this.ownUnkept = session.kept?.unkept(session.site, session.media) ?? [];
    this.own ??= { checkpoint: takeCheckpoint(session.site.state), reattach: session.media.setAside() };
    this.drop();
    session.replaceSite(newState(spec));
  }

  private record(open: OpenDrill): void {
    const { attempt, result, opening, demonstration } = open;
    const { drill, seed } = attempt.setting;
    const after = attempt.abandoned ? [] : (this.session.transcript?.script().slice(opening.length) ?? []);
    this.progress.record({
      trainee: this.progress.trainee,
      ...(attempt.crew.length > 0 && { crew: attempt.crew }),
      date: new Date().toISOString(),
      drill: drill.name,
      key: progressKey(drill),
      seed,
      passed: !demonstration && (result?.passed ?? false),
      assisted: attempt.help.size > 0,
      assistance: [...attempt.help],
      hints: attempt.hints,
      exam: attempt.exam,
      scripted: this.options.scripted ?? false,
      ending: demonstration ? 'demonstration' : result ? 'graded' : 'left',
      timeToRecoverNs: result?.timeToRecoverNs ?? null,
      wallSeconds: wallSeconds(open),
      commands: commandsOf(attempt, false).slice(0, MOST_LINES_RECORDED),
      mistakes: result?.mistakes ?? [],
      replay: { before: portable(opening), after: portable(after.slice(0, MOST_LINES_RECORDED)) },
    });
  }
}

function wallSeconds({ startedMs }: OpenDrill): number {
  return Math.round((performance.now() - startedMs) / 1000);
}
