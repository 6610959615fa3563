// A program's symbols, and the values of expressions over them.
import { InputError, suggestion } from '../../base/problem.js';
import { ORIGIN, type Program, type Relocatable } from '../../hardware/program.js';
import { errorAt, type Expression, type Statement, type Term } from './statement.js';

/** Each undefined symbol is compared with the names for a near miss, which would be slow in a huge source. */
const MOST_NAMES_COMPARED = 2000;

/** Bounds the recursion through EQUs that refer to later ones. */
const DEEPEST_EQU = 200;

export class SymbolTable {
  /** Each statement's address, once the layout has reached it. */
  readonly addresses = new Map<Statement, number>();
  readonly externals: Program['externals'][number][] = [];
  private readonly definitions = new Map<string, Statement>();
  /** The memo's calling sequence uses LINK without declaring it. */
  private readonly declaredExternal = new Set(['LINK']);
  private readonly known = new Map<string, Relocatable>();
  private readonly resolving: string[] = [];

  get names(): string[] {
    return [...this.definitions.keys()];
  }

  has(name: string): boolean {
    return this.definitions.has(name) || this.declaredExternal.has(name);
  }

  define(statement: Statement): void {
    const { label } = statement;
    if (!label) return;
    const earlier = this.definitions.get(label.name);
    if (earlier) throw errorAt(label, `${label.name} is already defined on line ${earlier.line}`);
    this.definitions.set(label.name, statement);
  }

  declareExternal(name: string): void {
    this.declaredExternal.add(name);
  }

  evaluate({ terms }: Expression, statement: Statement): Relocatable {
    let offset = 0;
    const bases: Record<string, number> = {};
    for (const term of terms) {
      const value = this.product(term, statement);
      offset += term.sign * value.offset;
      for (const [base, times] of Object.entries(value.bases)) {
        if ((bases[base] = (bases[base] ?? 0) + term.sign * times) === 0) delete bases[base];
      }
    }
    return { offset, bases };
  }

  /** A number that does not depend on where the program is loaded. */
  constant(expression: Expression, statement: Statement, what: string, least: number, most: number): number {
    const { offset, bases } = this.evaluate(expression, statement);
    if (Object.keys(bases).length > 0) throw errorAt(expression, `expected ${what}, not an address`);
    if (!(offset >= least && offset <= most))
      throw errorAt(expression, `expected ${what} from ${least} to ${most}, not ${offset}`);
    return offset;
  }

  valueOfLabel(statement: Statement, name: string): Relocatable {
    return this.lookUp({ ...(statement.label ?? statement.at), sign: 1, value: name }, statement);
  }

  /** An address may be multiplied by a number. Only numbers can be divided, and the remainder is dropped. */
  private product(term: Term, statement: Statement): Relocatable {
    const isNumber = ({ bases }: Relocatable): boolean => Object.keys(bases).length === 0;
    let value =
      typeof term.value === 'number' ? { offset: term.value, bases: {} } : this.lookUp(term, statement);
    for (const { divides, by } of term.factors ?? []) {
      const factor = this.evaluate({ ...by, terms: [by] }, statement);
      const [{ offset, bases }, times] = isNumber(factor) ? [value, factor] : [factor, value];
      if (!isNumber(times) || (divides && !isNumber({ offset, bases })))
        throw errorAt(
          by,
          `the result would depend on where the program is loaded: an address cannot be ${divides ? 'part of a division' : 'multiplied by another'}`,
        );
      if (divides && times.offset === 0) throw errorAt(by, 'division by zero');
      value = divides
        ? { offset: Math.trunc(offset / times.offset), bases }
        : {
            offset: offset * times.offset,
            bases: Object.fromEntries(
              Object.entries(bases).map(([base, count]) => [base, count * times.offset]),
            ),
          };
    }
    return value;
  }

  private addressOf(statement: Statement, term: Term): Relocatable {
    const offset = this.addresses.get(statement);
    if (offset === undefined)
      throw errorAt(term, `the size of a RES cannot depend on ${term.value}, which comes after it`);
    return { offset, bases: { [ORIGIN]: 1 } };
  }

  private lookUp(term: Term, user: Statement): Relocatable {
    const name = String(term.value);
    if (name === '$') return this.addressOf(user, term);
    const definition = this.definitions.get(name);
    if (!definition) {
      if (!this.declaredExternal.has(name))
        throw errorAt(
          term,
          `undefined symbol ${name}${suggestion(name, this.names.slice(0, MOST_NAMES_COMPARED))}`,
        );
      if (!this.externals.some((each) => each.name === name))
        this.externals.push({ name, line: user.line, column: term.column });
      return { offset: 0, bases: { [name]: 1 } };
    }
    if (definition.verb !== 'EQU' || definition.operands.length === 0)
      return this.addressOf(definition, term);
    return this.known.get(name) ?? this.resolve(name, definition, term);
  }

  private resolve(name: string, definition: Statement, term: Term): Relocatable {
    if (this.resolving.includes(name)) throw errorAt(term, `${name} is defined in terms of itself`);
    if (this.resolving.length >= DEEPEST_EQU)
      throw errorAt(term, `over the limit of ${DEEPEST_EQU} EQUs that wait for later ones`);
    this.resolving.push(name);
    try {
      const value = this.evaluate(definition.operands[0], definition);
      this.known.set(name, value);
      return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The mistake is on the EQU's line, whoever asked.
      throw new InputError(error.problems.map((problem) => ({ line: definition.line, ...problem })));
    } finally {
      this.resolving.pop();
    }
  }
}
