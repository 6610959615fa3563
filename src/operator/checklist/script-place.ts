// A script as a procedure. Its lines are read by the interpreter, and its blocks are decided by the commands `if` and
// `repeat` themselves. The difference from running it is that it stops at each step.
import { collect, InputError, type Problem, quote, suggestion } from '../../base/problem.js';
import type { Args } from '../language/args.js';
import { type Block, findBlocks, opensBlock } from '../language/blocks.js';
import {
  parseArgs,
  readLine,
  type Script,
  tokenizeCommand,
  withPlace,
  wordsOf,
} from '../language/interpreter.js';
import { withValuesInText } from '../language/names.js';
import { type Origin, Seat, type Value } from '../seat/seat.js';
import type { Allowance, ChecklistStep, Item, Place } from './place.js';

/** What is the same at every place in one script. */
interface Source {
  script: Script;
  blocks: ReadonlyMap<number, Block>;
  origin: Origin;
  /** Whoever opened it. Their names are the script's too. */
  opener: Seat;
  say(text: string): void;
}

/** A block that has been entered. */
interface OpenBlock {
  /** The index of its `if` or `repeat`. */
  openedAt: number;
  /** The index of the `else` or `end` that ends the part being followed. */
  stop: number;
  turnsLeft: number;
}

interface Position {
  index: number;
  /** The innermost is last. */
  open: readonly OpenBlock[];
  /** The CPU that a line addresses unless it names another. It does not follow the operator from panel to panel. */
  cpu: number;
  /** The names that the script has set so far. */
  names: ReadonlyMap<string, Value>;
}

const COMMENT_MARK = /^\s*[*#;]+\s*/;

/** Gathers comment lines into paragraphs, which blank lines divide. */
class Comments {
  private paragraphs: string[] = [];
  private isOpen = false;

  add(line: string): void {
    const text = line.replace(COMMENT_MARK, '').trim();
    if (text) this.paragraphs.push(this.isOpen ? `${this.paragraphs.pop()} ${text}` : text);
    this.isOpen = text !== '';
  }

  /** The paragraph just above a block that is not entered was about that block. */
  dropNearest(): void {
    if (this.isOpen) this.paragraphs.pop();
    this.isOpen = false;
  }

  /** Returns all that it has, with any comment at the end of this line, and begins again. */
  takeFor(line = ''): string[] {
    const last = tokenizeCommand(line).at(-1);
    const after = last && /;(.*)/.exec(line.slice(last.at + last.width))?.[1];
    if (after) this.add(after);
    this.isOpen = false;
    return this.paragraphs.splice(0);
  }
}

function read({ script, origin, opener }: Source, at: Position, seat: Seat, block?: Origin['block']): Args {
  const line = script.lines[at.index];
  const names = line.includes('${') ? new Map([...opener.names, ...at.names]) : at.names;
  const args = readLine(seat, line, { ...origin, block }, undefined, names);
  args.cpu = args.state.cpus[at.cpu] ?? args.state.cpus[0];
  return args;
}

function withNamesFilled({ origin, opener }: Source, at: Position, text: string): string {
  return text.includes('${')
    ? withValuesInText(text, new Map([...opener.names, ...at.names]), origin.args)
    : text;
}

function itemAt(source: Source, at: Position, comments: Comments): Item {
  const line = source.script.lines[at.index];
  let text = withNamesFilled(source, at, line.trim());
  collect([], {}, () => (text = read(source, at, source.opener).asTyped()));
  return { text, instructions: comments.takeFor(line).map((each) => withNamesFilled(source, at, each)) };
}

function pastLine({ blocks }: Source, at: Position): Position {
  return { ...at, index: (blocks.get(at.index)?.end ?? at.index) + 1 };
}

function outOfBlock(source: Source, at: Position): Position {
  return pastLine(source, { ...at, index: at.open[at.open.length - 1].openedAt, open: at.open.slice(0, -1) });
}

function atEndOfBlock({ index, open }: Position): boolean {
  return index === open.at(-1)?.stop;
}

/**
 * Carries out a `set`, `echo`, `if`, `repeat` or `quit`, and returns the position that it leads to. Returns undefined
 * for any other line, which is a step.
 */
function steer(source: Source, at: Position, comments: Comments): Position | undefined {
  const { opener, blocks } = source;
  const block = blocks.get(at.index);
  const verb = withNamesFilled(source, at, wordsOf(source.script.lines[at.index])[0] ?? '').toLowerCase();
  if (!opener.session.byName.get(verb)?.steers) return undefined;
  let after = pastLine(source, at);
  const enter: Origin['block'] = (part, turns = 1) => {
    if (!block) return;
    const endOfBody = block.else ?? block.end;
    const [first, stop] = part === 'body' ? [at.index + 1, endOfBody] : [endOfBody + 1, block.end];
    if (turns === 0 || first > stop) comments.dropNearest();
    else
      after = { ...at, index: first, open: [...at.open, { openedAt: at.index, stop, turnsLeft: turns - 1 }] };
  };
  const seat = new Seat(opener.session, source.say);
  seat.leave();
  parseArgs(read(source, at, seat, block && enter))();
  for (const [name, value] of seat.names) opener.names.set(name, value);
  if (seat.quitting) return { ...at, index: source.script.lines.length, open: [] };
  return seat.names.size > 0 ? { ...after, names: new Map([...at.names, ...seat.names]) } : after;
}

/** Goes on from a position to the first step at or after it. */
function reach(source: Source, from: Position, allowance: Allowance): ScriptPlace {
  const { lines } = source.script;
  const comments = new Comments();
  let at = from;
  while (at.index < lines.length) {
    allowance.lines--;
    if (atEndOfBlock(at)) {
      const block = at.open[at.open.length - 1];
      if (block.turnsLeft === 0) at = outOfBlock(source, at);
      else if (allowance.lines < 0) {
        const message =
          'this loop goes round with nothing to do; "next" goes on with it, and "skip" leaves it';
        return new ScriptPlace(source, at, new Comments(), [{ message }]);
      } else {
        const open = [...at.open.slice(0, -1), { ...block, turnsLeft: block.turnsLeft - 1 }];
        at = { ...at, index: block.openedAt + 1, open };
      }
    } else if (tokenizeCommand(lines[at.index]).length === 0) {
      comments.add(lines[at.index]);
      at = pastLine(source, at);
    } else {
      const problems: Problem[] = [];
      let after: Position | undefined;
      collect(problems, {}, () => (after = steer(source, at, comments)));
      if (!after) return new ScriptPlace(source, at, comments, problems.length > 0 ? problems : undefined);
      at = after;
    }
  }
  return new ScriptPlace(source, at, comments);
}

class ScriptPlace implements Place {
  readonly step: ChecklistStep | undefined;
  readonly closing: string[] = [];
  readonly ticksItself = true;

  constructor(
    private readonly source: Source,
    private readonly at: Position,
    comments: Comments,
    obstacle?: Problem[],
  ) {
    const { script } = source;
    if (at.index >= script.lines.length) {
      this.closing = comments.takeFor().map((each) => withNamesFilled(source, at, each));
      return;
    }
    const shown = atEndOfBlock(at) ? { ...at, index: at.open[at.open.length - 1].openedAt } : at;
    this.step = {
      ...itemAt(source, shown, comments),
      steers: atEndOfBlock(at),
      obstacle,
      read: (seat) => read(source, at, seat),
      blame: (error) => withPlace(error, script, shown.index, false),
    };
  }

  onward(allowance: Allowance): Place {
    const { source, at } = this;
    if (atEndOfBlock(at)) return reach(source, outOfBlock(source, at), allowance);
    return reach(source, { ...pastLine(source, at), cpu: this.cpuAfter() }, allowance);
  }

  retry(allowance: Allowance): Place {
    return reach(this.source, this.at, allowance);
  }

  *toCome(): Iterable<Item> {
    const { source } = this;
    const { script, blocks } = source;
    const comments = new Comments();
    /** The ends of the blocks that the listing has gone into. */
    const ends: number[] = [];
    let at = atEndOfBlock(this.at) ? outOfBlock(source, this.at) : pastLine(source, this.at);
    while (at.index < script.lines.length) {
      if (atEndOfBlock(at)) {
        const { turnsLeft } = at.open[at.open.length - 1];
        const text = `repeat ${turnsLeft < Infinity ? `${turnsLeft} more` : 'again'}`;
        if (turnsLeft > 0) yield { text, instructions: [], steers: true };
        at = outOfBlock(source, at);
        continue;
      }
      const line = script.lines[at.index];
      const [first = '', name = ''] = wordsOf(line);
      const verb = first.toLowerCase();
      const block = blocks.get(at.index);
      if (!verb) comments.add(line);
      else if (at.index === ends.at(-1)) ends.pop();
      else if (block || verb === 'else') {
        yield { ...itemAt(source, at, comments), depth: ends.length - Number(!block), steers: true };
        if (block) ends.push(block.end);
      } else if (verb === 'set') {
        // What the name will stand for is not settled until the line is reached.
        const unsettled = { text: `\${${name}}`, quoted: false };
        at = { ...at, names: new Map([...at.names, [name.toUpperCase(), unsettled]]) };
      } else if (!source.opener.session.byName.get(verb)?.steers)
        yield { ...itemAt(source, at, comments), depth: ends.length };
      at = { ...at, index: at.index + 1 };
    }
  }

  /** The lines after a `cpu` step are written for that CPU, even if the step is skipped. */
  private cpuAfter(): number {
    const { source, at } = this;
    const [verb = '', name = ''] = wordsOf(source.script.lines[at.index]);
    if (verb.toLowerCase() !== 'cpu') return at.cpu;
    const wanted = withNamesFilled(source, at, name).toUpperCase();
    return source.opener.session.site.quickState.cpus.find((cpu) => cpu.name === wanted)?.index ?? at.cpu;
  }
}

/** Finds every block, and refuses a line that could never be a step. Nobody should learn of that half way through. */
function blocksOf(script: Script, { session }: Seat): Map<number, Block> {
  const { file, lines, firstLine = 1 } = script;
  const blocks = new Map<number, Block>();
  const problems: Problem[] = [];
  let endOfBlock = -1;
  lines.forEach((line, index) => {
    if (opensBlock(line) && !blocks.has(index)) findBlocks(script, index, blocks);
    endOfBlock = Math.max(endOfBlock, blocks.get(index)?.end ?? -1);
    collect(problems, { file, line: firstLine + index }, () => {
      const verb = wordsOf(line).at(0)?.toLowerCase();
      if (verb === undefined || verb.includes('${')) return;
      if (!session.byName.has(verb))
        throw new InputError(
          `expected a command, not ${quote(verb)}${suggestion(verb, [...session.byName.keys()])}`,
        );
      if (['else', 'end'].includes(verb) && index > endOfBlock)
        throw new InputError(`this "${verb}" has no block to belong to`);
    });
  });
  if (problems.length > 0) throw new InputError(problems);
  return blocks;
}

/** The place of a script's first step. `say` takes what its `echo` lines print. */
export function startOfScript(
  script: Script,
  from: { opener: Seat; origin: Origin; cpu: number; say(text: string): void },
  allowance: Allowance,
): Place {
  const { opener, cpu, say } = from;
  const origin = { ...from.origin, scripted: true };
  const source = { script, blocks: blocksOf(script, opener), origin, opener, say };
  return reach(source, { index: 0, open: [], cpu, names: new Map() }, allowance);
}
