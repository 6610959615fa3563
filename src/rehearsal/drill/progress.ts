// The record of every attempt at a drill. It is a stored format, and `drill --report --json` prints it.
import { plural } from '../../base/plural.js';
import { isRecord } from '../../formats/json.js';
import { StateFile, type StateFormat } from '../../files/state-file.js';
import { loginName } from '../../files/state-folder.js';
import type { Debrief } from './debrief.js';
import type { Drill } from './drill.js';
import { progressKey } from './library.js';

export interface AttemptRecord extends Pick<
  Debrief,
  'seed' | 'passed' | 'assisted' | 'assistance' | 'exam' | 'hints'
> {
  trainee: string;
  /** The guests who took part, if any did. */
  crew?: string[];
  /** When it ended, in ISO 8601. */
  date: string;
  drill: string;
  /** A built-in drill's name, or another's path. */
  key: string;
  /** It was graded from a script. */
  scripted: boolean;
  /** An attempt is `left` when the trainee retries, starts another drill or quits before it is graded. */
  ending: 'graded' | 'left' | 'demonstration';
  timeToRecoverNs: number | null;
  wallSeconds: number;
  commands: string[];
  mistakes: string[];
  /** Scripts that lead to where the operator took over, and from there to the end. */
  replay: { before: string[]; after: string[] };
}

/** All that version 1 kept of a drill. */
interface EarlyTotals {
  attempts: number;
  best?: { seed: number; hints: number; commands: number };
}

export interface ProgressFile {
  attempts: AttemptRecord[];
  /** By key: the totals from before each attempt was recorded. */
  drills: Record<string, EarlyTotals>;
}

export const PROGRESS_VERSION = 2;

function isEarlyTotals(value: unknown): value is EarlyTotals {
  if (!isRecord(value) || typeof value.attempts !== 'number') return false;
  const { best } = value;
  return (
    best === undefined ||
    (isRecord(best) && typeof best.hints === 'number' && typeof best.commands === 'number')
  );
}

function isAttempt(value: unknown): value is AttemptRecord {
  const isLines = (lines: unknown): boolean =>
    Array.isArray(lines) && lines.every((line) => typeof line === 'string');
  return (
    isRecord(value) &&
    isRecord(value.replay) &&
    isLines([value.trainee, value.date, value.drill, value.key, value.ending]) &&
    [value.seed, value.hints].every(Number.isInteger) &&
    [value.commands, value.assistance, value.crew ?? [], value.replay.before, value.replay.after].every(
      isLines,
    )
  );
}

const FORMAT: StateFormat<ProgressFile> = {
  version: PROGRESS_VERSION,
  precious: true,
  empty: () => ({ attempts: [], drills: {} }),
  read({ drills, attempts: recorded }, version) {
    const attempts = version === 1 ? [] : recorded;
    const isWellFormed =
      isRecord(drills) &&
      Object.values(drills).every(isEarlyTotals) &&
      Array.isArray(attempts) &&
      attempts.every(isAttempt);
    return isWellFormed ? { attempts, drills: drills as ProgressFile['drills'] } : undefined;
  },
};

export class Progress {
  private readonly file: StateFile<ProgressFile>;

  constructor(
    path: string,
    warn: (message: string) => void,
    readonly trainee = loginName(),
  ) {
    this.file = new StateFile(path, FORMAT, warn);
  }

  read(): ProgressFile {
    return this.file.read();
  }

  record(attempt: AttemptRecord): void {
    this.file.update(({ attempts, drills }) => ({ attempts: [...attempts, attempt], drills }));
  }

  /** This trainee's attempts at a drill, oldest first. */
  attemptsAt(drill: Drill, { attempts } = this.read()): AttemptRecord[] {
    const key = progressKey(drill);
    return attempts.filter((each) => each.key === key && each.trainee === this.trainee);
  }

  /** How this trainee stands with each of the drills, in a few words. */
  standings(drills: readonly Drill[]): string[] {
    const kept = this.read();
    return drills.map((drill) => {
      const attempts = this.attemptsAt(drill, kept).filter(({ ending }) => ending !== 'demonstration');
      const earlier = kept.drills[progressKey(drill)];
      const passes = [
        ...attempts
          .filter(({ passed }) => passed)
          .map(({ commands, hints, assisted }) => ({ commands: commands.length, hints, assisted })),
        ...(earlier?.best ? [{ ...earlier.best, assisted: false }] : []),
      ];
      const [best] = passes.sort(
        (a, b) => Number(a.assisted) - Number(b.assisted) || a.hints - b.hints || a.commands - b.commands,
      );
      if (best)
        return `passed${best.assisted ? ', assisted' : ''}: ${plural(best.commands, 'command')}, ${plural(best.hints, 'hint')}`;
      const tries = attempts.length + (earlier?.attempts ?? 0);
      return tries > 0 ? `tried ${plural(tries, 'time')}` : '';
    });
  }
}
