// Reads a drill file, and reports each mistake by its line.
import { dirname, parse as parsePath } from 'node:path';
import { collect, quote, suggestion } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import { zod } from '../../base/zod.js';
import { confinedPath } from '../../files/paths.js';
import { readTextFile } from '../../files/read.js';
import type { TextFile } from '../../formats/text.js';
import { COMMANDS } from '../../operator/commands/table.js';
import { type Script, wordsOf } from '../../operator/language/interpreter.js';
import { type Drill, type Exercise, type Goal, PLACEHOLDER, type Range, type TimedFault } from './drill.js';
import { firstVersionWith, type Rules, rulesOf } from './rules.js';
import { type DrillContent, drillSchema } from './schema.js';
import { type Path, YamlFile } from './yaml-file.js';

type Parts = NonNullable<DrillContent['variants']>[number];

/** It is made on first use, because loading zod would slow every start of modlink. */
let schema: ReturnType<typeof drillSchema> | undefined;

/** The order of a drill that gives none, which puts it after all the built-in ones. */
const LAST_IN_ORDER = 1000;
const JUDGED: Goal = { say: 'Clear nothing needlessly, and lose nothing that could be saved', judged: true };
const JUDGED_WITH_GUESSES: Goal = {
  say: 'Clear and lose no more than you must, and do not guess',
  judged: true,
};
/** Someone who is watching the console, and knows the commands: time to read an alarm, and to type a short line. */
const USUAL_PACE = { notice: 10 * SECOND, command: 2 * SECOND };
const VERBS = COMMANDS.flatMap(({ names }) => names);

class DrillReader {
  private readonly file: YamlFile;

  constructor(source: TextFile) {
    this.file = new YamlFile(source);
  }

  read(): Drill {
    const content = this.content();
    const rules = rulesOf(content.version);
    const {
      version,
      judged = rules.judgedByDefault,
      drawn = false,
      lasts = 0,
      output,
      pace,
      title,
      order = LAST_IN_ORDER,
      site,
      pick: picks = {},
      variants = [{}],
    } = content;
    const exercises = variants.map((variant, at) => this.exercise(content, variant, at, rules));
    if (judged)
      for (const { goals } of exercises) goals.push(rules.countsGuesses ? JUDGED_WITH_GUESSES : JUDGED);
    this.refuseNewerParts(version);
    if (drawn === 'fault' && !rules.mayDrawOneFault)
      this.file.complain(this.file.lineOf(['drawn']), '"drawn: fault" needs "version: 3"');
    this.refuseUnknownPlaceholders(picks);
    this.file.stopIfWrong();
    const { file } = this.file.source;
    return {
      rules,
      drawn,
      lastsNs: lasts,
      output: output === undefined ? undefined : this.file.script(['output'], output),
      pace: { noticeNs: pace?.notice ?? USUAL_PACE.notice, commandNs: pace?.command ?? USUAL_PACE.command },
      name: parsePath(file).name,
      file,
      title,
      order,
      site: site === undefined ? undefined : { path: site, line: this.file.lineOf(['site']) },
      picks,
      variants: exercises,
    };
  }

  /** Each ${name} must be one that the seed picks, or one that a script of the drill's sets, or have a default. */
  private refuseUnknownPlaceholders(picks: Drill['picks']): void {
    const namesSet = new Set(
      this.file.source.lines.map((line) => /\bset\s+(\w+)/i.exec(line)?.[1].toUpperCase()),
    );
    this.file.source.lines.forEach((line, index) => {
      for (const [, name, fallback] of /^\s*#/.test(line) ? [] : line.matchAll(PLACEHOLDER)) {
        if (!fallback && !Object.hasOwn(picks, name) && !namesSet.has(name.toUpperCase()))
          this.file.complain(
            index + 1,
            `nothing under "pick" is called ${quote(name)}${suggestion(name, Object.keys(picks))}`,
          );
      }
    });
  }

  private refuseNewerParts(version: number): void {
    for (const { name, line } of this.file.keysOutside('pick')) {
      const needed = firstVersionWith(name);
      if (needed > version) this.file.complain(line, `"${name}" needs "version: ${needed}"`);
    }
  }

  private content(): DrillContent {
    this.file.checkSyntax();
    const result = (schema ??= drillSchema(zod().z)).safeParse(this.file.content());
    for (const issue of result.error?.issues ?? []) {
      const subject = issue.path.findLast((key) => typeof key === 'string');
      const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
      this.file.complain(
        this.file.lineOf(path),
        `${subject === undefined ? 'a drill' : `"${subject}"`} ${issue.message}`,
      );
    }
    this.file.stopIfWrong();
    return result.data as DrillContent;
  }

  /** A variant's parts take the place of the drill's own. */
  private exercise(shared: DrillContent, variant: Parts, index: number, rules: Rules): Exercise<Range> {
    const parts = { ...shared, ...variant };
    const at = (part: keyof Parts): Path => (part in variant ? ['variants', index, part] : [part]);
    for (const part of ['briefing', 'goals', 'answer'] as const) {
      if (!parts[part]?.length && (part !== 'answer' || !rules.answerIsOptional))
        this.file.complain(this.file.lineOf(['variants', index]), `"${part}" is missing`);
    }
    return {
      briefing: parts.briefing ?? '',
      setup: this.commands(at('setup'), parts.setup),
      faults: (parts.faults ?? []).map((fault, each) => this.fault(fault, [...at('faults'), each])),
      goals: (parts.goals ?? []).map((goal, each) => this.goal(goal, [...at('goals'), each])),
      hints: parts.hints ?? [],
      ...(parts.procedure !== undefined && { procedure: this.procedure(at('procedure'), parts.procedure) }),
      answer: this.commands(at('answer'), parts.answer),
      cause: parts.cause ?? '',
    };
  }

  /** A drill may come from anyone, so its procedure must lie beside it. */
  private procedure(path: Path, name: string): Script | undefined {
    const { file } = this.file.source;
    let script: Script | undefined;
    collect(this.file.problems, { file, line: this.file.lineOf(path) }, () => {
      script = readTextFile(confinedPath(dirname(file), name, dirname(file)));
    });
    return script;
  }

  private fault(
    { after, moments, do: commands }: NonNullable<Parts['faults']>[number],
    path: Path,
  ): TimedFault<Range> {
    if (moments && (after || path.at(-1) !== 0))
      this.file.complain(
        this.file.lineOf([...path, 'moments']),
        'only the first fault may count moments, and then not with "after"',
      );
    return {
      after: moments ? { unit: 'moments', amount: moments } : { unit: 'ns', amount: after ?? [0, 0] },
      script: this.commands([...path, 'do'], commands),
    };
  }

  private goal(
    {
      say,
      expect,
      once,
      over: link,
      undisturbed,
      recovered,
      'lose-at-most': loseAtMost,
    }: NonNullable<Parts['goals']>[number],
    path: Path,
  ): Goal {
    if (
      [expect, once, loseAtMost, undisturbed, recovered || undefined].filter(
        (each) => each !== undefined && each !== '',
      ).length !== 1
    ) {
      this.file.complain(
        this.file.lineOf(path),
        'a goal has exactly one of "expect", "once", "lose-at-most", "undisturbed" and "recovered"',
      );
    }
    if (link !== undefined && !expect && !once)
      this.file.complain(this.file.lineOf([...path, 'over']), '"over" goes with "expect" or "once"');
    const over = link === undefined ? undefined : this.file.script([...path, 'over'], link);
    if (recovered) return { say, recovered };
    if (undisturbed) return { say, undisturbed: this.file.script([...path, 'undisturbed'], undisturbed) };
    if (expect) return { say, over, expect: this.file.script([...path, 'expect'], expect) };
    return once
      ? { say, over, once: this.file.script([...path, 'once'], once) }
      : { say, loseAtMost: loseAtMost ?? 0 };
  }

  /** The arguments can be judged only against the running site, but a mistyped command can be caught now. */
  private commands(path: Path, text?: string): Script {
    const script = this.file.script(path, text);
    script.lines.forEach((source, index) => {
      const line = (script.firstLine ?? 1) + index;
      collect(this.file.problems, { file: this.file.source.file, line }, () => {
        const verb = wordsOf(source.replace(PLACEHOLDER, 'PICKED')).at(0);
        if (verb !== undefined && verb !== 'PICKED' && !VERBS.includes(verb.toLowerCase()))
          this.file.complain(line, `expected a command, not ${quote(verb)}${suggestion(verb, VERBS)}`);
      });
    });
    return script;
  }
}

export function parseDrill(source: TextFile): Drill {
  return new DrillReader(source).read();
}
