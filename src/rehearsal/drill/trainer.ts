// Drills within one session: starting them, judging when one is won, and giving the operator's own site back.
import type { Job } from '../../base/job.js';
import type { SiteSpec } from '../../link/spec.js';
import type { UnkeptMedium } from '../../operator/kept-media.js';
import type { Seat } from '../../operator/seat.js';
import type { Session } from '../../operator/session.js';
import { type Checkpoint, resume, takeCheckpoint } from '../../site/checkpoint.js';
import { newState } from '../../site/state.js';
import { Attempt } from './attempt.js';
import { type Debrief, debrief } from './debrief.js';
import { type Drill, setDrill } from './drill.js';
import { siteOf } from './library.js';
import type { Progress } from './progress.js';

/** What a front is asked to show. A verdict is a debrief that the operator did not ask for. */
export type Cue = 'picker' | 'briefing' | 'demonstration' | 'debrief' | 'verdict';

export interface OpenDrill {
  attempt: Attempt;
  spec: SiteSpec;
  /** The model answer is being shown, so the result is not the operator's. */
  demonstration: boolean;
  /** On the wall clock. */
  startedMs: number;
  /** The operator has been told that too much has been lost. */
  warned?: boolean;
  result?: Debrief;
}

const trainers = new WeakMap<Session, Trainer>();

export function trainerOf(session: Session): Trainer | undefined {
  return trainers.get(session);
}

export class Trainer {
  open: OpenDrill | undefined;
  /** Whether debriefs give the time on the wall clock, which makes them differ from run to run. */
  timed = false;
  /** The site that the first drill displaced, and how to tie its media to their files again. */
  private own: { checkpoint: Checkpoint; reattach: () => void } | undefined;
  /** The media of that site that no file holds. */
  ownUnkept: UnkeptMedium[] = [];
  private judgedAt = '';

  /** `deck` is the site for drills that name none, if not the built-in one. */
  constructor(
    readonly seat: Seat,
    readonly progress: Progress,
    readonly cue: (what: Cue) => void,
    private readonly deck?: string,
  ) {
    trainers.set(seat.session, this);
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
  *start(drill: Drill, seed: number, demonstration = false): Job {
    const { session } = this;
    const spec = siteOf(drill, this.deck);
    if (!this.own) this.ownUnkept = session.kept?.unkept(session) ?? [];
    this.own ??= { checkpoint: takeCheckpoint(session.site.state), reattach: session.media.setAside() };
    session.replaceSite(newState(spec));
    this.open?.attempt.end();
    const attempt = new Attempt(this.seat, setDrill(drill, seed));
    this.open = { attempt, spec, demonstration, startedMs: performance.now() };
    this.judgedAt = '';
    try {
      yield* attempt.begin();
    } finally {
      if (!attempt.begun && this.open?.attempt === attempt) this.leave();
    }
    this.cue(demonstration ? 'demonstration' : 'briefing');
  }

  leave(): void {
    const { own, open } = this;
    if (own) this.session.replaceSite(resume(own.checkpoint));
    own?.reattach();
    open?.attempt.end();
    this.open = this.own = undefined;
  }

  /** To be called after the site has changed. Ends the drill if it has been won. */
  judge(): void {
    const { playing, open } = this;
    if (open?.attempt.abandoned && !open.result) return void this.conclude(false, 'verdict');
    if (open && playing?.hasLostTooMuch && !open.warned) {
      open.warned = true;
      this.seat.say(
        'That lost more than the drill allows. Try "back" or "retry", or "debrief" to end it.',
        'error',
      );
    }
    if (playing?.recoveredNs === undefined) return;
    // Looking ahead is costly, so once for each thing that the operator does is enough.
    const position = `${playing.recoveredNs} ${playing.happenings.length}`;
    if (position === this.judgedAt) return;
    this.judgedAt = position;
    if (playing.isWon()) this.conclude(true, 'verdict');
  }

  /** Grades the attempt as it stands, unless that has been done. */
  conclude(sound: boolean, cue: Cue = 'debrief'): Debrief | undefined {
    const { open } = this;
    if (open && !open.result) {
      const { attempt, spec, demonstration } = open;
      open.result = debrief(attempt, spec, sound);
      if (this.timed) open.result.wallSeconds = Math.round((performance.now() - open.startedMs) / 1000);
      if (cue === 'verdict')
        this.seat.say(
          `The drill is ${open.result.passed ? 'passed' : 'failed'}. F2 shows the debrief.`,
          'good',
        );
      attempt.end();
      if (!demonstration) this.progress.record(attempt.setting.drill, open.result);
    }
    this.cue(cue);
    return open?.result;
  }
}
