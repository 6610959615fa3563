// The record of every attempt at a drill. It is a stored format, and `drill --report --json` prints it.
//
// Version 3 is a file for each entry, in a folder. Versions 1 and 2 were one file for all. That file is read where it
// is and never rewritten, so an older modlink can go on using it, and its attempts keep their numbers.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { plural } from '../../base/plural.js';
import { collect, InputError, type Problem } from '../../base/problem.js';
import { addRecord, recordFiles } from '../../files/record-folder.js';
import { readJson, StateFile } from '../../files/state-file.js';
import { loginName } from '../../files/state-folder.js';
import { attempt } from '../../files/system.js';
import { isRecord } from '../../formats/json.js';
import { countActions } from './actions.js';
import type { Debrief } from './debrief.js';
import type { Drill } from './drill.js';
import { progressKey } from './library.js';
import { checkedName, firstSpellings, traineeKey } from './trainees.js';

export interface AttemptRecord extends Pick<
  Debrief,
  'seed' | 'passed' | 'assisted' | 'assistance' | 'exam' | 'hints'
> {
  trainee: string;
  /** The guests who took part, if any did. */
  crew?: string[];
  /** In a guest's own entry: the trainee who hosted the attempt. */
  host?: string;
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
  /** The totals that version 1 kept in place of a record of each attempt, by each drill's `progressKey`. */
  drills: Record<string, EarlyTotals>;
}

/** The version of what `drill --report --json` prints. */
export const REPORT_VERSION = 2;
const ENTRY_VERSION = 3;
const LAST_ONE_FILE_VERSION = 2;

function isEarlyTotals(value: unknown): value is EarlyTotals {
  if (!isRecord(value) || typeof value.attempts !== 'number') return false;
  const { best } = value;
  return (
    best === undefined ||
    (isRecord(best) && typeof best.hints === 'number' && typeof best.commands === 'number')
  );
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isLines = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isFlag = (value: unknown): boolean => typeof value === 'boolean';

const FIELDS: Record<keyof AttemptRecord, (value: unknown) => boolean> = {
  trainee: isText,
  crew: (value) => isLines(value ?? []),
  host: (value) => isText(value ?? ''),
  date: (value) => typeof value === 'string' && !Number.isNaN(Date.parse(value)),
  drill: isText,
  key: isText,
  seed: Number.isInteger,
  passed: isFlag,
  assisted: isFlag,
  assistance: isLines,
  hints: Number.isInteger,
  exam: isFlag,
  scripted: isFlag,
  ending: (value) => value === 'graded' || value === 'left' || value === 'demonstration',
  timeToRecoverNs: (value) => value === null || Number.isFinite(value),
  wallSeconds: Number.isFinite,
  commands: isLines,
  mistakes: isLines,
  replay: (value) => isRecord(value) && isLines(value.before) && isLines(value.after),
};

/** Why this is not the record of an attempt, if it is not. */
function flawIn(value: unknown): string | undefined {
  if (!isRecord(value)) return 'it is not a JSON object';
  const [field] = Object.entries(FIELDS).find(([name, isRight]) => !isRight(value[name])) ?? [];
  return field && `its "${field}" is missing or wrong`;
}

function readEntry(path: string): AttemptRecord {
  const content = readJson(path);
  if (!isRecord(content)) throw new InputError(`${path} is damaged: it is not a JSON object`);
  const { version, ...entry } = content;
  if (typeof version === 'number' && version > ENTRY_VERSION)
    throw new InputError(`${path} is from a newer modlink`);
  const flaw = version === ENTRY_VERSION ? flawIn(entry) : 'its "version" is missing or wrong';
  if (flaw) throw new InputError(`${path} is damaged: ${flaw}`);
  return entry as unknown as AttemptRecord;
}

function attemptsBy(trainee: string, key: string, attempts: readonly AttemptRecord[]): AttemptRecord[] {
  return attempts.filter((each) => each.key === key && traineeKey(each.trainee) === traineeKey(trainee));
}

/** A problem with the records never stops modlink. `warn` is told of each problem once. */
export class Progress {
  readonly trainee: string;
  private readonly folder: string;
  private readonly olderFile: StateFile<ProgressFile>;
  /** Entries that the folder would not take. */
  private readonly inMemory: AttemptRecord[] = [];
  private readonly warned = new Set<string>();

  /** `path` is where versions 1 and 2 kept their file. The folder of entries is beside it. */
  constructor(
    private readonly path: string,
    private readonly warn: (message: string) => void,
    trainee = loginName(),
  ) {
    this.trainee = checkedName(trainee);
    this.folder = join(dirname(path), 'attempts');
    this.olderFile = new StateFile(
      path,
      {
        version: LAST_ONE_FILE_VERSION,
        empty: () => ({ attempts: [], drills: {} }),
        read: (content, version) => this.readOlder(content, version),
      },
      warn,
    );
  }

  read(): ProgressFile {
    const { attempts: older, drills } = this.olderFile.read();
    const entries: AttemptRecord[] = [];
    const problems: Problem[] = [];
    collect(problems, {}, () => {
      for (const name of recordFiles(this.folder))
        collect(problems, {}, () => entries.push(readEntry(join(this.folder, name))));
    });
    for (const { message } of problems) this.leaveOut(message);
    const spelled = firstSpellings();
    for (const { trainee } of older) spelled(trainee);
    const newer = [...entries, ...this.inMemory].map((each) => ({ ...each, trainee: spelled(each.trainee) }));
    return { attempts: [...older, ...newer], drills };
  }

  /**
   * The host has an entry, and so has each guest of the crew. A demonstration is nobody's work, so it is the host's
   * alone.
   */
  record(played: AttemptRecord): void {
    const { trainee: host, crew = [], ending, key, seed } = played;
    const { attempts } = this.read();
    this.add(played);
    const credited = new Set([traineeKey(host)]);
    for (const trainee of ending === 'demonstration' ? [] : crew) {
      if (credited.has(traineeKey(trainee))) continue;
      credited.add(traineeKey(trainee));
      // Help that a guest has had with this seed stays with that guest, as it would in an attempt of their own.
      const earlier = attemptsBy(trainee, key, attempts).filter((each) => each.seed === seed);
      const assistance = [...new Set([played, ...earlier].flatMap((each) => each.assistance))];
      const hints = earlier.reduce((most, each) => Math.max(most, each.hints), played.hints);
      this.add({ ...played, trainee, host, assistance, hints, assisted: assistance.length > 0 });
    }
  }

  /** This trainee's attempts at a drill, oldest first. */
  attemptsAt(drill: Drill, { attempts } = this.read()): AttemptRecord[] {
    return attemptsBy(this.trainee, progressKey(drill), attempts);
  }

  /** How this trainee stands with each of the drills, in a few words. */
  standings(drills: readonly Drill[]): { isPassed: boolean; text: string }[] {
    const kept = this.read();
    return drills.map((drill) => {
      const attempts = this.attemptsAt(drill, kept).filter(({ ending }) => ending !== 'demonstration');
      const earlier = kept.drills[progressKey(drill)];
      const passes = [
        ...attempts
          .filter(({ passed }) => passed)
          .map(({ commands, hints, assisted }) => ({ commands: countActions(commands), hints, assisted })),
        ...(earlier?.best ? [{ ...earlier.best, assisted: false }] : []),
      ];
      const [best] = passes.sort(
        (a, b) => Number(a.assisted) - Number(b.assisted) || a.hints - b.hints || a.commands - b.commands,
      );
      if (best) {
        const score = `${plural(best.commands, 'command')}, ${plural(best.hints, 'hint')}`;
        return { isPassed: true, text: `passed${best.assisted ? ', assisted' : ''}: ${score}` };
      }
      const tries = attempts.length + (earlier?.attempts ?? 0);
      return { isPassed: false, text: tries > 0 ? `tried ${plural(tries, 'time')}` : '' };
    });
  }

  private add(entry: AttemptRecord): void {
    const content = { version: ENTRY_VERSION, ...entry };
    const problems: Problem[] = [];
    collect(problems, {}, () => addRecord(this.folder, content));
    if (problems.length === 0) return;
    this.inMemory.push(entry);
    let advice = '';
    collect([], {}, () => {
      const spare = attempt('write', tmpdir(), () => mkdtempSync(join(tmpdir(), 'modlink-attempt-')));
      addRecord(spare, content);
      advice = ` To keep it, move the file in ${spare} into ${this.folder}.`;
    });
    this.warn(`${entry.trainee}'s attempt is not recorded: ${problems[0].message}.${advice}`);
  }

  private readOlder(
    { drills, attempts }: Record<string, unknown>,
    version: number,
  ): ProgressFile | undefined {
    const recorded: unknown = version === 1 ? [] : attempts;
    if (!Array.isArray(recorded) || (!isRecord(drills) && recorded.length === 0)) return undefined;
    if (!isRecord(drills)) this.leaveOut(`"drills" in ${this.path} is damaged`);
    const sound = recorded.filter((each, at) => {
      const flaw = flawIn(each);
      if (flaw) this.leaveOut(`attempt ${at + 1} in ${this.path} is damaged: ${flaw}`);
      return !flaw;
    });
    const totals = Object.entries(isRecord(drills) ? drills : {}).filter(
      (entry): entry is [string, EarlyTotals] => {
        const isSound = isEarlyTotals(entry[1]);
        if (!isSound) this.leaveOut(`the total for ${entry[0]} in ${this.path} is damaged`);
        return isSound;
      },
    );
    return { attempts: sound, drills: Object.fromEntries(totals) };
  }

  private leaveOut(why: string): void {
    if (!this.warned.has(why)) this.warn(`${why}. It is left where it is, and set aside from the records.`);
    this.warned.add(why);
  }
}
