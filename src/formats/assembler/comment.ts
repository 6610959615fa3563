// A blank ends the operands, and a comment follows. One that reads like more of them is not dropped in silence.
import type { Problem } from '../../base/problem.js';
import { parseNumber } from '../tokens.js';
import { errorAt, type Statement } from './statement.js';

/**
 * One blank, and then a comma, or a signed term that ends the statement. Every release has refused these after an
 * operand. Any other comment has been accepted by some release, so it may earn a warning and no more.
 */
const MISREADING = /^ (?:,|[+-] ?[\w#$@]+\s*(?:;|$))/;
const NUMBER = String.raw`(?:\d+|(?:#|0x)[\da-f]+)`;
const FIELD_END = String.raw`(?:\s*(?:[;,]|$)|\s\s|\t)`;
const ALWAYS_OPERAND = [
  /^\s+,/,
  new RegExp(String.raw`^\s(?:[*/]\s?)?${NUMBER}(?:\s${NUMBER})*(?:\s*(?:;|$)|\s\s|\t|,\S)`, 'i'),
];
const MORE_TEXT = new RegExp(String.raw`^\s(?:"[^"]*"|'[^']*')${FIELD_END}`);
const FACTOR = new RegExp(String.raw`^ [*/] ?([\w$.]+)${FIELD_END}`);
const SIGNED_TERM = new RegExp(
  String.raw`^(?<gap>\s+)(?<sign>[+-]\s*)(?<term>[\w#$@.]+)(?:${FIELD_END}|\s*[+-]|(?<prose>.))`,
);

function readsAsOperand(
  comment: string,
  { verb, operands }: Statement,
  isSymbol: (name: string) => boolean,
): boolean {
  if (ALWAYS_OPERAND.some((form) => form.test(comment)) || (verb === 'DFC' && MORE_TEXT.test(comment)))
    return true;
  if (operands.length > 0 && isSymbol(FACTOR.exec(comment)?.[1].toUpperCase() ?? '')) return true;
  const match = SIGNED_TERM.exec(comment);
  if (!match?.groups) return false;
  const { gap, sign, term } = match.groups;
  const inSentence = Boolean(match.groups.prose);
  // After register fields, "-R4" tells what the instruction does.
  if (operands.length === 0) return !inSentence && gap === ' ' && parseNumber(term) !== undefined;
  if (gap === ' ' && (!inSentence || sign[0] === '+')) return true;
  // Prose after a dash, in a column of its own: "RES 40     - 80 bytes".
  if (inSentence && /\t|\s{3}/.test(gap) && /^-\s/.test(sign)) return false;
  return parseNumber(term) !== undefined || /^(\$$|@)/.test(term) || isSymbol(term.toUpperCase());
}

/** Throws if the comment can only be the rest of the operand, and returns a warning if it may be. */
export function checkComment(statement: Statement, isSymbol: (name: string) => boolean): Problem | undefined {
  const { comment, operands, line } = statement;
  if (!comment || !readsAsOperand(comment.text, statement, isSymbol)) return undefined;
  const blanks = comment.text.length - comment.text.trimStart().length;
  if (operands.length > 0 && MISREADING.test(comment.text)) {
    const place = { column: comment.column, width: comment.text.trimEnd().length };
    throw errorAt(place, 'a blank ends the operand; close it up, or begin the comment with ;');
  }
  return {
    line,
    column: comment.column + blanks,
    width: comment.text.trim().length,
    message: 'a blank ends the operand, so this is taken as a comment; close it up, or begin it with ;',
  };
}
