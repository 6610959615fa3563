// The assembler: reads every line, lays the program out, then fills in its words. Every error is reported.
import { collect, InputError, type Problem } from '../../base/problem.js';
import { CORE_WORDS } from '../../hardware/core.js';
import { operandWords } from '../../hardware/opcodes.js';
import { isInProgram, ORIGIN, type Program, type Relocatable } from '../../hardware/program.js';
import { WORD_MASK } from '../../hardware/words.js';
import { readNumbered } from '../sequence-numbers.js';
import { checkComment } from './comment.js';
import type { TextFile } from '../text.js';
import { checkShape, firstWord } from './encode.js';
import { errorAt, type Expression, parseStatement, type Statement } from './statement.js';
import { SymbolTable } from './symbol-table.js';

export interface Assembly {
  program: Program;
  /** For each line of the source that takes up core or has a label: where, and how many words. */
  layout: ({ address: number; words: number; reserved: boolean } | undefined)[];
}

/** How many operands each directive takes, and how it is written. */
const DIRECTIVE_FORMS: Record<string, [least: number, most: number, form: string]> = {
  DFC: [1, Infinity, 'DFC word,...'],
  RES: [1, 2, 'RES count[,value]'],
  EQU: [1, 1, 'label EQU value'],
  INT: [1, Infinity, 'INT symbol,...'],
  EXT: [1, Infinity, 'EXT symbol,...'],
  END: [0, 1, 'END [start]'],
};

function checkStatement(statement: Statement): void {
  const { opcode, verb, operands, fields, indirect, at } = statement;
  if (opcode) return checkShape(statement, opcode);
  const [least, most, form] = DIRECTIVE_FORMS[verb] ?? [0, 0, verb];
  if (operands.length < least || operands.length > most || fields.length > 0 || indirect)
    throw errorAt(at, `expected the form ${form}`);
}

function symbolIn(expression: Expression): string {
  const [{ value, sign, factors }, more] = expression.terms;
  if (more || factors || sign < 0 || typeof value !== 'string' || value === '$')
    throw errorAt(expression, 'expected the name of a symbol');
  return value;
}

/** The memo puts L$TAB on an INT line above a bare EQU $, meaning it as the EQU's label. */
function moveIntLabels(statements: Statement[]): void {
  statements.forEach((statement, at) => {
    const next = statements[at + 1];
    if (statement.verb !== 'INT' || !statement.label || next?.verb !== 'EQU') return;
    if ((next.label ??= statement.label).name === statement.label.name) statement.label = undefined;
  });
}

class Assembler {
  readonly problems: Problem[] = [];
  private readonly statements: Statement[] = [];
  /** Lines already found wanting, which later steps pass over. */
  private readonly faulty = new Set<Statement>();
  private readonly symbols = new SymbolTable();
  private readonly words: number[] = [];
  private readonly relocations: Program['relocations'][number][] = [];
  private readonly values: Record<string, Relocatable> = {};
  private readonly layout: Assembly['layout'] = [];
  private size = 0;
  private start: Relocatable = { offset: 0, bases: { [ORIGIN]: 1 } };

  constructor(private readonly source: TextFile) {}

  run(): Assembly {
    this.read();
    moveIntLabels(this.statements);
    for (const statement of this.statements) this.attempt(statement, () => this.declare(statement));
    for (const statement of this.statements)
      this.attempt(statement, () => checkComment(statement, (name) => this.symbols.has(name)));
    this.size = this.layOut();
    for (const statement of this.statements) this.fill(statement);
    if (this.size === 0 && this.problems.length === 0)
      this.problems.push({ line: 1, column: 1, message: 'the program has no words' });
    const { words, relocations, start, values: symbols, layout } = this;
    const program = {
      file: this.source.file,
      words,
      relocations,
      start,
      symbols,
      externals: this.symbols.externals,
    };
    return { program: Object.freeze(program), layout };
  }

  private attempt(statement: Statement, work: () => void): void {
    const before = this.problems.length;
    collect(this.problems, { line: statement.line }, work);
    if (this.problems.length > before) this.faulty.add(statement);
  }

  private read(): void {
    let ended = false;
    this.source.lines.forEach((text, index) => {
      const statement: Statement = {
        line: index + 1,
        verb: '',
        at: { column: 1, width: 1 },
        indirect: false,
        fields: [],
        operands: [],
      };
      this.attempt(statement, () => {
        parseStatement(text, statement);
        if (ended && (statement.verb || statement.label))
          throw errorAt(statement.label ?? statement.at, 'this comes after END');
        checkStatement(statement);
      });
      if (statement.verb || statement.label) this.statements.push(statement);
      ended ||= statement.verb === 'END';
    });
  }

  private declare(statement: Statement): void {
    this.symbols.define(statement);
    if (statement.verb === 'EXT')
      for (const operand of statement.operands) this.symbols.declareExternal(symbolIn(operand));
  }

  private sizeOf(statement: Statement): number {
    const { opcode, verb, operands } = statement;
    if (opcode) return 1 + operandWords(opcode);
    if (verb === 'RES' && operands.length > 0)
      return this.symbols.constant(operands[0], statement, 'a count', 0, WORD_MASK);
    return verb === 'DFC' ? operands.length : 0;
  }

  private layOut(): number {
    let address = 0;
    for (const statement of this.statements) {
      this.symbols.addresses.set(statement, address);
      this.attempt(statement, () => {
        const words = this.sizeOf(statement);
        if (address + words > CORE_WORDS)
          throw errorAt(statement.at, `the program is over the limit of ${CORE_WORDS} words`);
        if (words > 0 || (statement.label && statement.verb !== 'EQU')) {
          this.layout[statement.line - 1] = { address, words, reserved: statement.verb === 'RES' };
        }
        address += words;
      });
    }
    return address;
  }

  private word(expression: Expression, statement: Statement): Relocatable {
    const value = this.symbols.evaluate(expression, statement);
    if (!(value.offset >= -0x8000 && value.offset <= WORD_MASK))
      throw errorAt(expression, `${value.offset} does not fit in a word`);
    return value;
  }

  private put(value: Relocatable): void {
    if (Object.keys(value.bases).length > 0) this.relocations.push({ ...value, at: this.words.length });
    this.words.push(value.offset & WORD_MASK);
  }

  private startAt(start: Relocatable, written: Expression): void {
    if (!isInProgram(start) || start.offset < 0 || start.offset >= this.size)
      throw errorAt(
        written,
        'this start address is outside the program; give the label of its first instruction',
      );
    this.start = start;
  }

  private fill(statement: Statement): void {
    if (this.faulty.has(statement)) return;
    const { opcode, verb, operands, label } = statement;
    const each = (use: (value: Relocatable) => void, expressions = operands): void =>
      expressions.forEach((expression) =>
        this.attempt(statement, () => use(this.word(expression, statement))),
      );
    if (label)
      this.attempt(
        statement,
        () => (this.values[label.name] = this.symbols.valueOfLabel(statement, label.name)),
      );
    if (opcode) {
      this.attempt(statement, () => this.words.push(firstWord(statement, opcode, this.symbols)));
      if (operandWords(opcode) > 0) each((value) => this.put(value));
    } else if (verb === 'DFC') each((value) => this.put(value));
    else if (verb === 'END') each((value) => this.startAt(value, operands[0]));
    else if (verb === 'RES') {
      let filler: Relocatable = { offset: 0, bases: {} };
      each((value) => (filler = value), operands.slice(1));
      for (let count = this.layout[statement.line - 1]?.words ?? 0; count > 0; count--) this.put(filler);
    } else if (verb !== 'EXT') each(() => {});
  }
}

function assembleWhole(source: TextFile): Assembly {
  const assembler = new Assembler(source);
  const assembly = assembler.run();
  const distinct = new Map(
    assembler.problems.map((problem) => [`${problem.line}:${problem.column}`, problem]),
  );
  const problems = [...distinct.values()]
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0))
    .map((problem) => ({ ...problem, file: source.file, source: source.lines[(problem.line ?? 1) - 1] }));
  if (problems.length > 0) throw new InputError(problems);
  return assembly;
}

export function assemble(source: TextFile): Assembly {
  return readNumbered(source, assembleWhole);
}
