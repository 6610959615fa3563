// Splits a command or a sysgen card into words. Blanks of any kind and commas separate them.
import { InputError } from '../base/problem.js';

export interface Token {
  /** Without its quotes. An option's name keeps its `=`, and the value is the next token. */
  text: string;
  quoted: boolean;
  /** The value of a `${NAME}` has been put into it, so a word will do where text is wanted. */
  named?: true;
  /** It begins with a script's argument, which was given in this folder. */
  folder?: string;
  /** Why a `${NAME}` in it has no value, and so stayed as it was typed. Only text in quotes allows that. */
  unset?: string;
  /** Offset and length in the line, quotes included. */
  at: number;
  width: number;
}

const DOUBLE_QUOTES = '"“”„‟«»';
const SINGLE_QUOTES = "'‘’‚‛";
const GAP = /[\s,\u200B]*/y;
const WORD = /[a-z]+\s*=|[^\s,;\u200B"“”„‟«»]+/iy;
/** The rest of a line, if it has nothing but letters, digits and the like, with spaces between. */
const PLAIN_REST = /[\w#@$+. -]*$/y;
const NOT_A_DIGIT = 16;
/**
 * Each ASCII character's value as a digit. They must be integers: V8 would keep a number made from doubles as a double,
 * and one such length in a deck makes a double of every table's address, which slows each step of a handshake.
 */
const DIGITS = Uint8Array.from({ length: 128 }, (_, code) => {
  const digit = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(digit) ? NOT_A_DIGIT : digit;
});
const COMMENT_LINE = /^\s*[*#]/;

/** Text that opens with a plain quote may hold typographic ones. A doubled plain quote stands for itself. */
function quoted(line: string, at: number, family: string): Token {
  const plain = family[0];
  const closers = line[at] === plain && line.includes(plain, at + 1) ? plain : family;
  let text = '';
  for (let next = at + 1; next < line.length; next++) {
    if (line[next] === plain && line[next + 1] === plain) next++;
    else if (closers.includes(line[next])) return { text, quoted: true, at, width: next + 1 - at };
    text += line[next];
  }
  throw new InputError({
    message: 'this quote is never closed',
    column: at + 1,
    width: line.length - at,
    source: line,
  });
}

/** The quoted text that begins here, if any does. */
export function quotedAt(line: string, at: number): Token | undefined {
  const family = [DOUBLE_QUOTES, SINGLE_QUOTES].find(
    (quotes) => at < line.length && quotes.includes(line[at]),
  );
  return family === undefined ? undefined : quoted(line, at, family);
}

function wordAt(line: string, at: number): Token {
  const text = quotedAt(line, at);
  if (text) return text;
  WORD.lastIndex = at;
  WORD.test(line);
  const word = line.slice(at, WORD.lastIndex);
  return { text: word.endsWith('=') ? word.replace(/\s/g, '') : word, quoted: false, at, width: word.length };
}

export function tokenize(line: string): Token[] {
  return !(line[0] >= 'A' && line[0] <= 'z') && COMMENT_LINE.test(line) ? [] : tokensFrom(line, 0);
}

function splitAtSpaces(line: string, from: number): Token[] {
  const tokens: Token[] = [];
  for (let at = from; at < line.length;) {
    const space = line.indexOf(' ', at);
    const end = space < 0 ? line.length : space;
    if (end > at) tokens.push({ text: line.slice(at, end), quoted: false, at, width: end - at });
    at = end + 1;
  }
  return tokens;
}

/** For part of a line, where `*` and `#` begin no comment. */
export function tokensFrom(line: string, from: number): Token[] {
  // Long scripts are mostly plain lines, which take one pattern in all instead of two for each word.
  PLAIN_REST.lastIndex = from;
  if (PLAIN_REST.test(line)) return splitAtSpaces(line, from);
  const tokens: Token[] = [];
  for (let at = from; at < line.length; at += tokens[tokens.length - 1].width) {
    GAP.lastIndex = at;
    GAP.test(line);
    at = GAP.lastIndex;
    if (at === line.length || line[at] === ';') break;
    tokens.push(wordAt(line, at));
  }
  return tokens;
}

/** Puts text in quotes, so that it is read back as one token. */
export function enquote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Decimal, #hex or 0xhex, with an optional minus sign. */
export function parseNumber(text: string): number | undefined {
  const sign = text[0] === '-' ? 1 : 0;
  const prefix =
    text[sign] === '#' ? 1 : text[sign] === '0' && (text[sign + 1] === 'x' || text[sign + 1] === 'X') ? 2 : 0;
  const radix = prefix ? 16 : 10;
  if (sign + prefix >= text.length) return undefined;
  let value = 0;
  for (let at = sign + prefix; at < text.length; at++) {
    const digit = DIGITS[text.charCodeAt(at)] ?? NOT_A_DIGIT;
    if (digit >= radix) return undefined;
    value = value * radix + digit;
  }
  return sign ? 0 - value : value;
}
