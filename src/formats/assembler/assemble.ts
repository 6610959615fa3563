// The assembler: reads every line, lays the program out, then fills in its words. Every error is reported.
import { collect, InputError, type Problem } from '../../base/problem.js';
import { CORE_WORDS } from '../../hardware/core.js';
import { operandWords } from '../../hardware/opcodes.js';
import { isInProgram, ORIGIN, type Program, type Relocatable } from '../../hardware/program.js';
import { WORD_MASK } from '../../hardware/words.js';
import { readNumbered, withoutNumbers } from '../sequence-numbers.js';
import { checkComment } from './comment.js';
import type { TextFile } from '../text.js';
import { checkShape, firstWord } from './encode.js';
import { errorAt, type Expression, parseStatement, type Statement } from './statement.js';
import { SymbolTable } from './symbol-table.js';

export interface Assembly {
  program: Program;
  /** For each line of the source that takes up core, or has a label and is no EQU: where, and how many words. */
  layout: ({ address: number; words: number; reserved: boolean } | undefined)[];
  /** The labels that it lists on INT, each with the line that does so. */
  internals: ReadonlyMap<string, number>;
  /** Whether its END has an operand. */
  namesStart: boolean;
  /** What was assembled as it is written, but may not be what was meant. */
  warnings: Problem[];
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

/** Puts problems in the order of the source, one to a place, each with its file and the text of its line. */
function inSource({ file, lines }: TextFile, problems: Problem[]): Problem[] {
  const distinct = new Map(problems.map((problem) => [`${problem.line}:${problem.column}`, problem]));
  return [...distinct.values()]
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0))
    .map((problem) => ({ ...problem, file, source: lines[(problem.line ?? 1) - 1] }));
}

class Assembler {
  readonly problems: Problem[] = [];
  private readonly warnings: Problem[] = [];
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

  constructor(
    private readonly source: TextFile,
    private readonly isOneOfSeveral: boolean,
  ) {}

  run(): Assembly {
    this.read();
    moveIntLabels(this.statements);
    for (const statement of this.statements) this.attempt(statement, () => this.declare(statement));
    for (const statement of this.statements)
      this.attempt(statement, () => {
        const warning = checkComment(statement, (name) => this.symbols.has(name));
        if (warning) this.warnings.push(warning);
      });
    this.size = this.layOut();
    for (const statement of this.statements) this.fill(statement);
    const internals = this.internals();
    if (this.size === 0 && !(this.isOneOfSeveral && internals.size > 0) && this.problems.length === 0)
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
    return {
      program: Object.freeze(program),
      layout,
      internals,
      namesStart: this.statements.some(({ verb, operands }) => verb === 'END' && operands.length > 0),
      warnings: inSource(this.source, this.warnings).map((warning) => ({
        ...warning,
        message: `warning: ${warning.message}`,
      })),
    };
  }

  private internals(): Map<string, number> {
    const internals = new Map<string, number>();
    for (const { verb, operands, line } of this.statements)
      for (const { terms } of verb === 'INT' ? operands : []) {
        const name = String(terms[0].value);
        if (Object.hasOwn(this.values, name)) internals.set(name, line);
      }
    return internals;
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

  private startAt(start: Relocatable, { line, operands: [{ column, width }] }: Statement): void {
    this.start = start;
    if (isInProgram(start) && start.offset >= 0 && start.offset < this.size) return;
    const message = 'this start address is outside the program; give the label of its first instruction';
    this.warnings.push({ line, column, width, message });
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
    else if (verb === 'END') each((value) => this.startAt(value, statement));
    else if (verb === 'RES') {
      let filler: Relocatable = { offset: 0, bases: {} };
      each((value) => (filler = value), operands.slice(1));
      for (let count = this.layout[statement.line - 1]?.words ?? 0; count > 0; count--) this.put(filler);
    } else if (verb !== 'EXT') each(() => {});
  }
}

function assembleWhole(source: TextFile, isOneOfSeveral: boolean): Assembly {
  const assembler = new Assembler(source, isOneOfSeveral);
  const assembly = assembler.run();
  if (assembler.problems.length > 0) throw new InputError(inSource(source, assembler.problems));
  return assembly;
}

/** A module that `isOneOfSeveral` needs no words, so long as it offers the others a symbol. */
export function assemble(source: TextFile, isOneOfSeveral = false): Assembly {
  let assembly = readNumbered(source, (text) => assembleWhole(text, isOneOfSeveral));
  if (assembly.warnings.length === 0) return assembly;
  // A card's sequence number can be the cause of a warning, as when a bare END takes it for the start address.
  collect([], {}, () => {
    assembly = assembleWhole({ ...source, lines: withoutNumbers(source.lines) }, isOneOfSeveral);
  });
  return assembly;
}
