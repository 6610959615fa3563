// Address expressions: numbers, CAN words and a CPU's symbols, added and subtracted, as in BUF+4.
import { quote, suggestion } from '../../base/problem.js';
import type { Fields } from '../../formats/fields.js';
import { parseNumber } from '../../formats/tokens.js';
import { CAN_RULE, isCanName, toCan, WORD_MASK } from '../../hardware/words.js';
import { symbolsOf } from '../../link/symbols.js';
import type { SiteCpu } from '../../site/state.js';

function valueOfTerm(line: Fields, cpu: SiteCpu, text: string, what: string): number {
  const number = parseNumber(text);
  if (number !== undefined) return number;
  if (text.startsWith('@')) {
    return isCanName(text.slice(1))
      ? toCan(text.slice(1))
      : line.fail(`a CAN word is @ and ${CAN_RULE}, not ${quote(text)}`);
  }
  const symbols = symbolsOf(cpu);
  const known = symbols.get(text);
  if (known !== undefined) return known;
  const looksHexadecimal = /^[0-9A-F]{1,4}$/.test(text) && /\d/.test(text);
  const hint = looksHexadecimal ? `; did you mean #${text}?` : suggestion(text, [...symbols.keys()]);
  return line.fail(`expected ${what}: a number or a symbol of ${cpu.name}, not ${quote(text)}${hint}`);
}

/** The value of an expression, which may lie outside a word. An error points at the word just read from `line`. */
export function evaluate(line: Fields, cpu: SiteCpu, text: string, what: string): number {
  return (
    parseNumber(text) ??
    text
      .toUpperCase()
      .split(/(?<=.)(?=[+-])/)
      .reduce(
        (sum, part) =>
          sum + (part[0] === '-' ? -1 : 1) * valueOfTerm(line, cpu, part.replace(/^[+-]/, ''), what),
        0,
      )
  );
}

/**
 * Reads text that has a minus sign in it. Where the subtraction gives an address, as BUF+9-4 does, the result is that
 * address with a count of 0. Otherwise the text is a range, LOW-HIGH.
 */
export function evaluateRange(line: Fields, cpu: SiteCpu, text: string): { address: number; count: number } {
  const valueOf = (part: string): number => evaluate(line, cpu, part, 'an address');
  const address = valueOf(text);
  if (address >= 0 && address <= WORD_MASK) return { address, count: 0 };
  for (const { index } of text.matchAll(/(?<=.)-(?=.)/g)) {
    const low = valueOf(text.slice(0, index));
    const high = valueOf(text.slice(index + 1));
    if (low >= 0 && low <= high && high <= WORD_MASK) return { address: low, count: high - low + 1 };
  }
  return line.fail(`expected an address from 0 to #FFFF, or a range LOW-HIGH, not ${quote(text)}`);
}
