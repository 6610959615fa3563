// The user's best result in each drill.
import { plural } from '../../base/plural.js';
import { isRecord } from '../../formats/json.js';
import { StateFile, type StateFormat } from '../../host/state-file.js';
import type { Debrief } from './debrief.js';
import type { Drill } from './drill.js';
import { progressKey } from './library.js';

/** In order of weight. Less is better. */
const MEASURES = ['workLost', 'clearedNeedlessly', 'hints', 'commands', 'timeToRecoverNs'] as const;

type Best = Record<(typeof MEASURES)[number] | 'seed', number>;

interface Standing {
  attempts: number;
  /** Absent until the drill has been passed. */
  best?: Best;
}

function isStanding(value: unknown): value is Standing {
  if (!isRecord(value) || typeof value.attempts !== 'number') return false;
  const { best } = value;
  return (
    best === undefined || (isRecord(best) && MEASURES.every((measure) => typeof best[measure] === 'number'))
  );
}

const FORMAT: StateFormat<{ drills: Record<string, Standing> }> = {
  version: 1,
  empty: () => ({ drills: {} }),
  read: ({ drills }) =>
    isRecord(drills) && Object.values(drills).every(isStanding)
      ? { drills: drills as Record<string, Standing> }
      : undefined,
};

function better(a: Best, b: Best): Best {
  const differing = MEASURES.find((measure) => a[measure] !== b[measure]);
  return differing && b[differing] < a[differing] ? b : a;
}

export class Progress {
  private readonly file: StateFile<{ drills: Record<string, Standing> }>;

  constructor(path: string, warn: (message: string) => void) {
    this.file = new StateFile(path, FORMAT, warn);
  }

  record(
    drill: Drill,
    { passed, seed, workLost, clearedNeedlessly, hints, commands, timeToRecoverNs }: Debrief,
  ): void {
    const key = progressKey(drill);
    const result = {
      seed,
      workLost,
      clearedNeedlessly: clearedNeedlessly.length,
      hints,
      commands: commands.length,
      timeToRecoverNs: timeToRecoverNs ?? 0,
    };
    this.file.update(({ drills }) => {
      const { attempts = 0, best } = drills[key] ?? {};
      return {
        drills: {
          ...drills,
          [key]: { attempts: attempts + 1, best: passed ? better(best ?? result, result) : best },
        },
      };
    });
  }

  /** In a few words, for each drill. */
  standings(drills: readonly Drill[]): string[] {
    const kept = this.file.read().drills;
    return drills.map((drill) => {
      const { attempts = 0, best } = kept[progressKey(drill)] ?? {};
      if (best) return `passed: ${plural(best.commands, 'command')}, ${plural(best.hints, 'hint')}`;
      return attempts > 0 ? `tried ${plural(attempts, 'time')}` : '';
    });
  }
}
