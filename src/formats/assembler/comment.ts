// A blank ends the operands, and a comment follows. If it reads like more of them, dropping it would be a silent error.
import { parseNumber } from '../tokens.js';
import { errorAt, type Statement } from './statement.js';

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

export function checkComment(statement: Statement, isSymbol: (name: string) => boolean): void {
  const { comment } = statement;
  if (!comment || !readsAsOperand(comment.text, statement, isSymbol)) return;
  const place = { column: comment.column, width: comment.text.trimEnd().length };
  throw errorAt(place, 'a blank ends the operand; close it up, or begin the comment with ;');
}
