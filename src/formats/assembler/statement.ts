// One line of assembler source: [label] OP[*][,a[,b]] [operand,...] [comment].
import { bytesToWords, textToBytes } from '../../base/bytes.js';
import { InputError, quote, suggestion } from '../../base/problem.js';
import { type Opcode, OPCODES, operandWords, Instruction } from '../../hardware/opcodes.js';
import { CAN_RULE, isCanName, toCan } from '../../hardware/words.js';
import { parseNumber, quotedAt } from '../tokens.js';

export interface Place {
  column: number;
  width: number;
}

/** A number, or the name of a symbol. `$` is the address of the statement. */
export interface Term extends Place {
  sign: 1 | -1;
  value: number | string;
  /** What it is then multiplied and divided by, from left to right. */
  factors?: { divides: boolean; by: Term }[];
}

export interface Expression extends Place {
  terms: Term[];
}

export interface Statement {
  line: number;
  label?: Place & { name: string };
  /** A mnemonic or a directive. Empty on a comment, or a line with only a label. */
  verb: string;
  /** Where the verb is. */
  at: Place;
  opcode?: Opcode;
  indirect: boolean;
  fields: Expression[];
  operands: Expression[];
  /** All that follows the last field or operand. */
  comment?: { column: number; text: string };
}

const BY_MNEMONIC = new Map(OPCODES.map((opcode) => [opcode.mnemonic, opcode]));
const DIRECTIVES = ['PGM', 'DFC', 'RES', 'EQU', 'INT', 'EXT', 'END'];
/** ZRR,a is XOR,a,a. */
const ZERO_REGISTER = 'ZRR';
const SYMBOL = /^[A-Z$_][A-Z0-9$_.]*$/;

export function errorAt({ column, width }: Place, message: string): InputError {
  return new InputError({ column, width, message });
}

class Scanner {
  at = 0;

  constructor(readonly source: string) {}

  /** The pattern must be sticky. */
  take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.source)?.[0] ?? '';
    this.at += text.length;
    return text;
  }

  since(start: number): Place {
    return { column: start + 1, width: Math.max(1, this.at - start) };
  }

  get atEnd(): boolean {
    return this.at >= this.source.length || this.source[this.at] === ';';
  }

  private term(sign: 1 | -1): Term {
    const start = this.at;
    const text = this.take(/(?:@ ?)?[^\s,;+*/-]*/y).toUpperCase();
    const place = this.since(start);
    if (text.startsWith('@')) {
      const name = text.slice(1).trim();
      if (!isCanName(name)) throw errorAt(place, `a CAN word is @ and ${CAN_RULE}, not ${quote(text)}`);
      return { ...place, sign, value: toCan(name) };
    }
    const value = parseNumber(text) ?? (SYMBOL.test(text) ? text : undefined);
    if (value === undefined)
      throw errorAt(place, `expected a number, @CAN, a symbol or $${text ? `, not ${quote(text)}` : ''}`);
    return { ...place, sign, value };
  }

  private product(sign: 1 | -1): Term {
    const term = this.term(sign);
    for (let operator; (operator = this.take(/[*/]/y));)
      (term.factors ??= []).push({ divides: operator === '/', by: this.term(this.take(/-/y) ? -1 : 1) });
    return term;
  }

  private expression(): Expression {
    const start = this.at;
    const terms = [this.product(this.take(/[+-]/y) === '-' ? -1 : 1)];
    for (let sign; (sign = this.take(/[+-]/y));) terms.push(this.product(sign === '-' ? -1 : 1));
    return { ...this.since(start), terms };
  }

  /** Text counts as one expression for each of its words. */
  list(textAllowed: boolean): Expression[] {
    const items: Expression[] = [];
    do {
      const text = textAllowed ? quotedAt(this.source, this.at) : undefined;
      if (!text) items.push(this.expression());
      else {
        this.at += text.width;
        const place = this.since(text.at);
        for (const value of bytesToWords(textToBytes(text.text)))
          items.push({ ...place, terms: [{ ...place, sign: 1, value }] });
      }
    } while (this.take(/,\s*/y));
    if (!this.atEnd && !/\s/.test(this.source[this.at]))
      throw errorAt(this.since(this.at), 'expected a comma or a blank');
    return items;
  }

  get rest(): Statement['comment'] {
    return { column: this.at + 1, text: this.source.slice(this.at) };
  }
}

function isVerb(word: string): boolean {
  return BY_MNEMONIC.has(word.toUpperCase()) || DIRECTIVES.includes(word.toUpperCase());
}

function takesOperands({ opcode, fields }: Statement): boolean {
  if (!opcode) return true;
  return opcode.instruction === Instruction.Hop ? fields.length === 0 : operandWords(opcode) > 0;
}

/** Fills in as much of the statement as is good before throwing, so that a bad line still defines its label. */
export function parseStatement(source: string, statement: Statement): void {
  if (/^(\*|\s*(;|$)|\s+\*)/.test(source)) return;
  const scanner = new Scanner(source);
  // A page break takes up no column, though before an instruction it serves as the blank.
  if (!isVerb(/^\f+([^\s,;*]*)/.exec(source)?.[1] ?? '')) scanner.take(/\f*/y);
  const margin = scanner.at;
  const label = scanner
    .take(/[^\s;]*/y)
    .toUpperCase()
    .replace(/:$/, '');
  if (scanner.at > margin) {
    const looksLikeCode = BY_MNEMONIC.has(label.split(/[*,]/)[0]) || DIRECTIVES.includes(label);
    const verbFollows = isVerb(/^\s*(\w*)/.exec(source.slice(scanner.at))?.[1] ?? '');
    if (looksLikeCode && !verbFollows)
      throw errorAt(scanner.since(margin), `column 1 is for labels; put a blank before ${quote(label)}`);
    if (!SYMBOL.test(label) || label === '$') {
      throw errorAt(
        scanner.since(margin),
        `expected a label: a letter, then letters, digits and $, not ${quote(label)}`,
      );
    }
    statement.label = { name: label, ...scanner.since(margin) };
  }
  scanner.take(/\s*/y);
  if (scanner.atEnd) return;

  const start = scanner.at;
  const verb = scanner.take(/[^\s,;*]*/y).toUpperCase();
  statement.at = scanner.since(start);
  statement.opcode = BY_MNEMONIC.get(verb === ZERO_REGISTER ? 'XOR' : verb);
  if (!statement.opcode && !DIRECTIVES.includes(verb)) {
    throw errorAt(
      statement.at,
      `expected an instruction or a directive, not ${quote(verb)}${suggestion(verb, [...DIRECTIVES, ...BY_MNEMONIC.keys()])}`,
    );
  }
  statement.verb = verb;
  statement.indirect = scanner.take(/\*/y) !== '';
  if (scanner.take(/,\s*/y)) {
    statement.fields = scanner.list(false);
    if (verb === ZERO_REGISTER) {
      if (statement.fields.length !== 1) throw errorAt(statement.at, `expected the form ${verb},a`);
      statement.fields.push(statement.fields[0]);
    }
    if (!takesOperands(statement)) statement.comment = scanner.rest;
  }
  scanner.take(/\s*/y);
  if (verb === 'PGM' || !takesOperands(statement) || scanner.atEnd) return;
  statement.operands = scanner.list(verb === 'DFC');
  statement.comment = scanner.rest;
}
