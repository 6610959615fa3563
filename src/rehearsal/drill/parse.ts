// Reads a drill file, and reports each mistake by its line.
import { parse as parsePath } from 'node:path';
import type * as Yaml from 'yaml';
import { expandTabs } from '../../base/layout.js';
import { onDemand } from '../../base/on-demand.js';
import { collect, InputError, type Problem, quote, suggestion } from '../../base/problem.js';
import { zod } from '../../base/zod.js';
import type { TextFile } from '../../formats/text.js';
import { type Script, tokenizeCommand } from '../../operator/language/interpreter.js';
import { COMMANDS } from '../../operator/commands/table.js';
import { type Drill, type Exercise, type Fault, type Goal, PLACEHOLDER, type Range } from './drill.js';
import { type DrillContent, drillSchema } from './schema.js';

type Path = readonly PropertyKey[];
type Parts = NonNullable<DrillContent['variants']>[number];

const yaml = onDemand<typeof Yaml>('yaml');

let schema: ReturnType<typeof drillSchema> | undefined;

const LAST_IN_ORDER = 1000;
const NEW_IN_VERSION_2 = ['judged', 'drawn', 'lasts', 'output', 'undisturbed', 'recovered'];
const JUDGED: Goal = { say: 'Clear nothing needlessly, and lose nothing that could be saved', judged: true };
const VERBS = COMMANDS.flatMap(({ names }) => names);

/** A file does not say how wide its tabs are, so each of these is tried until the indents line up. */
const TAB_STOPS = [2, 4, 8];

/** YAML forbids tabs and non-breaking spaces in its layout, and editors put them there. */
function withPlainIndents(lines: readonly string[], tabStop: number): string {
  const plain = (layout: string): string => expandTabs(layout, tabStop).replace(/\s/g, ' ');
  return lines.map((line) => `${line.replace(/^\s*(-\s+)?([\w-]+:\s)?/, plain)}\n`).join('');
}

class DrillReader {
  private readonly yaml = yaml();
  private readonly counter: Yaml.LineCounter;
  private readonly document: Yaml.Document;
  private readonly problems: Problem[] = [];

  constructor(private readonly source: TextFile) {
    const readings = (source.lines.some((line) => /^ *\t/.test(line)) ? TAB_STOPS : [TAB_STOPS[0]]).map(
      (stop) => {
        const lineCounter = new this.yaml.LineCounter();
        const options = { schema: 'failsafe', lineCounter, prettyErrors: false, logLevel: 'error' } as const;
        return {
          lineCounter,
          document: this.yaml.parseDocument(withPlainIndents(source.lines, stop), options),
        };
      },
    );
    ({ lineCounter: this.counter, document: this.document } =
      readings.find(({ document }) => document.errors.length === 0) ?? readings[0]);
  }

  read(): Drill {
    const content = this.content();
    const {
      version,
      judged = version > 1,
      drawn = false,
      lasts = 0,
      output,
      title,
      order = LAST_IN_ORDER,
      site,
      pick: picks = {},
      variants = [{}],
    } = content;
    const exercises = variants.map((variant, at) => this.exercise(content, variant, at));
    if (judged) for (const { goals } of exercises) goals.push(JUDGED);
    if (version < 2) this.refuseNewerParts();
    const namesSet = new Set(this.source.lines.map((line) => /\bset\s+(\w+)/i.exec(line)?.[1].toUpperCase()));
    this.source.lines.forEach((line, index) => {
      for (const [, name] of /^\s*#/.test(line) ? [] : line.matchAll(PLACEHOLDER)) {
        if (!Object.hasOwn(picks, name) && !namesSet.has(name.toUpperCase()))
          this.complain(
            index + 1,
            `nothing under "pick" is called ${quote(name)}${suggestion(name, Object.keys(picks))}`,
          );
      }
    });
    this.stopIfWrong();
    const { file } = this.source;
    return {
      version,
      drawn,
      lastsNs: lasts,
      output: output === undefined ? undefined : this.script(['output'], output),
      name: parsePath(file).name,
      file,
      title,
      order,
      site: site === undefined ? undefined : { path: site, line: this.lineOf(['site']) },
      picks,
      variants: exercises,
    };
  }

  private refuseNewerParts(): void {
    this.yaml.visit(this.document, {
      Pair: (_, { key }, path) => {
        const isPicked = path.some((each) => this.yaml.isPair(each) && String(each.key) === 'pick');
        if (this.yaml.isScalar(key) && NEW_IN_VERSION_2.includes(String(key)) && !isPicked)
          this.complain(this.lineAt(key), `"${String(key)}" needs "version: 2"`);
      },
    });
  }

  private content(): DrillContent {
    for (const { pos, message } of this.document.errors.slice(0, 1)) {
      this.complain(
        this.counter.linePos(pos[0]).line,
        `not YAML: ${message}. Commands are safest under a "|"`,
      );
    }
    this.yaml.visit(this.document, {
      Alias: (_, alias) =>
        this.complain(this.lineAt(alias), 'a value that begins with * must be in quotes or under a "|"'),
      Scalar: (_, scalar) => {
        if (scalar.type === 'PLAIN' && /^\w/.test(scalar.comment ?? ''))
          this.complain(this.lineAt(scalar), 'YAML takes the # for a comment; put this under a "|"');
      },
    });
    this.stopIfWrong();
    const result = (schema ??= drillSchema(zod().z)).safeParse(this.document.toJS());
    for (const issue of result.error?.issues ?? []) {
      const subject = issue.path.findLast((key) => typeof key === 'string');
      const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
      this.complain(
        this.lineOf(path),
        `${subject === undefined ? 'a drill' : `"${subject}"`} ${issue.message}`,
      );
    }
    this.stopIfWrong();
    return result.data as DrillContent;
  }

  /** A variant's parts take the place of the drill's own. */
  private exercise(shared: DrillContent, variant: Parts, index: number): Exercise<Range> {
    const parts = { ...shared, ...variant };
    const at = (part: keyof Parts): Path => (part in variant ? ['variants', index, part] : [part]);
    for (const part of ['briefing', 'goals', 'answer'] as const) {
      if (!parts[part]?.length && (part !== 'answer' || shared.version < 2))
        this.complain(this.lineOf(['variants', index]), `"${part}" is missing`);
    }
    return {
      briefing: parts.briefing ?? '',
      setup: this.commands(at('setup'), parts.setup),
      faults: (parts.faults ?? []).map((fault, each) => this.fault(fault, [...at('faults'), each])),
      goals: (parts.goals ?? []).map((goal, each) => this.goal(goal, [...at('goals'), each])),
      hints: parts.hints ?? [],
      answer: this.commands(at('answer'), parts.answer),
      cause: parts.cause ?? '',
    };
  }

  private fault(
    { after, moments, do: commands }: NonNullable<Parts['faults']>[number],
    path: Path,
  ): Fault<Range> {
    if (moments && (after || path.at(-1) !== 0))
      this.complain(
        this.lineOf([...path, 'moments']),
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
      this.complain(
        this.lineOf(path),
        'a goal has exactly one of "expect", "once", "lose-at-most", "undisturbed" and "recovered"',
      );
    }
    if (recovered) return { say, recovered };
    if (undisturbed) return { say, undisturbed: this.script([...path, 'undisturbed'], undisturbed) };
    if (expect) return { say, expect: this.script([...path, 'expect'], expect) };
    return once ? { say, once: this.script([...path, 'once'], once) } : { say, loseAtMost: loseAtMost ?? 0 };
  }

  private script(path: Path, text = ''): Script {
    const node = this.document.getIn(path, true);
    const isBlock = this.yaml.isScalar(node) && node.type?.startsWith('BLOCK');
    const firstLine = this.yaml.isNode(node) ? this.lineAt(node) + (isBlock ? 1 : 0) : 1;
    return { file: this.source.file, lines: text ? text.trimEnd().split('\n') : [], firstLine };
  }

  /** The arguments can be judged only against the running site, but a mistyped command can be caught now. */
  private commands(path: Path, text?: string): Script {
    const script = this.script(path, text);
    script.lines.forEach((source, index) => {
      const line = (script.firstLine ?? 1) + index;
      collect(this.problems, { file: this.source.file, line }, () => {
        const verb = tokenizeCommand(source.replace(PLACEHOLDER, 'PICKED')).find(
          (token) => !token.text.endsWith(':'),
        )?.text;
        if (verb !== undefined && verb !== 'PICKED' && !VERBS.includes(verb.toLowerCase()))
          this.complain(line, `expected a command, not ${quote(verb)}${suggestion(verb, VERBS)}`);
      });
    });
    return script;
  }

  private lineAt(node: Yaml.Node): number {
    return this.counter.linePos(node.range?.[0] ?? 0).line;
  }

  /** The line of a part's name, or of the nearest thing round it that exists. */
  private lineOf(path: Path): number {
    if (path.length === 0) return 1;
    const parent = this.document.getIn(path.slice(0, -1), true);
    const node = this.yaml.isMap(parent)
      ? parent.items.find(({ key }) => String(key) === path.at(-1))?.key
      : this.document.getIn(path, true);
    return this.yaml.isNode(node) ? this.lineAt(node) : this.lineOf(path.slice(0, -1));
  }

  private complain(line: number, message: string): void {
    if (!this.problems.some((other) => other.line === line && other.message === message))
      this.problems.push({ file: this.source.file, line, message });
  }

  private stopIfWrong(): void {
    if (this.problems.length > 0)
      throw new InputError(this.problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }
}

export function parseDrill(source: TextFile): Drill {
  return new DrillReader(source).read();
}
