// The YAML of a drill file: what it holds, the line on which each part stands, and the mistakes found in it so far.
import type * as Yaml from 'yaml';
import { expandTabs } from '../../base/layout.js';
import { onDemand } from '../../base/on-demand.js';
import { InputError, type Problem } from '../../base/problem.js';
import type { TextFile } from '../../formats/text.js';
import type { Script } from '../../operator/language/interpreter.js';

/** The keys and indexes that lead from the top of the file to one of its parts. */
export type Path = readonly PropertyKey[];

const yaml = onDemand<typeof Yaml>('yaml');

/** A file does not say how wide its tabs are, so each of these is tried until the indents line up. */
const TAB_STOPS = [2, 4, 8];

/** YAML forbids tabs and non-breaking spaces in its layout, and editors put them there. */
function withPlainIndents(lines: readonly string[], tabStop: number): string {
  const plain = (layout: string): string => expandTabs(layout, tabStop).replace(/\s/g, ' ');
  return lines.map((line) => `${line.replace(/^\s*(-\s+)?([\w-]+:\s)?/, plain)}\n`).join('');
}

export class YamlFile {
  readonly problems: Problem[] = [];
  private readonly yaml = yaml();
  private readonly counter: Yaml.LineCounter;
  private readonly document: Yaml.Document;

  constructor(readonly source: TextFile) {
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

  /** Throws if the file is not YAML, or has a command that YAML would silently read as something else. */
  checkSyntax(): void {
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
  }

  content(): unknown {
    return this.document.toJS();
  }

  /** Every key at any depth, but for those within a part of the given name. */
  keysOutside(part: string): { name: string; line: number }[] {
    const keys: { name: string; line: number }[] = [];
    this.yaml.visit(this.document, {
      Pair: (_, { key }, path) => {
        const isWithin = path.some((each) => this.yaml.isPair(each) && String(each.key) === part);
        if (this.yaml.isScalar(key) && !isWithin) keys.push({ name: String(key), line: this.lineAt(key) });
      },
    });
    return keys;
  }

  /** The text of a part, as a script whose errors will name the lines of this file. */
  script(path: Path, text = ''): Script {
    const node = this.document.getIn(path, true);
    const isBlock = this.yaml.isScalar(node) && node.type?.startsWith('BLOCK');
    const firstLine = this.yaml.isNode(node) ? this.lineAt(node) + (isBlock ? 1 : 0) : 1;
    return { file: this.source.file, lines: text ? text.trimEnd().split('\n') : [], firstLine };
  }

  private lineAt(node: Yaml.Node): number {
    return this.counter.linePos(node.range?.[0] ?? 0).line;
  }

  /** The line of a part's name, or of the nearest thing round it that exists. */
  lineOf(path: Path): number {
    if (path.length === 0) return 1;
    const parent = this.document.getIn(path.slice(0, -1), true);
    const node = this.yaml.isMap(parent)
      ? parent.items.find(({ key }) => String(key) === path.at(-1))?.key
      : this.document.getIn(path, true);
    return this.yaml.isNode(node) ? this.lineAt(node) : this.lineOf(path.slice(0, -1));
  }

  complain(line: number, message: string): void {
    if (!this.problems.some((other) => other.line === line && other.message === message))
      this.problems.push({ file: this.source.file, line, message });
  }

  stopIfWrong(): void {
    if (this.problems.length > 0)
      throw new InputError(this.problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }
}
