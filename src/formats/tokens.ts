// Splits a command or a sysgen card into words. Blanks of any kind and commas separate them.
import { InputError } from './problem.js';

export interface Token {
  /** Without its quotes. An option's name keeps its `=`, and the value is the next token. */
  text: string;
  quoted: boolean;
  /** Offset and length in the line, quotes included. */
  at: number;
  width: number;
}

const DOUBLE_QUOTES = '"“”„‟«»';
const SINGLE_QUOTES = "'‘’‚‛";
const GAP = /[\s,\u200B]*/y;
const WORD = /[a-z]+\s*=|[^\s,;\u200B"“”„‟«»]+/iy;
const COMMENT_LINE = /^\s*(\*|#(\s|$))/;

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

export function tokenize(line: string, from = 0): Token[] {
  const tokens: Token[] = [];
  if (from === 0 && COMMENT_LINE.test(line)) return tokens;
  for (let at = from; ; at += tokens[tokens.length - 1].width) {
    GAP.lastIndex = at;
    GAP.test(line);
    at = GAP.lastIndex;
    const first = line[at];
    if (first === undefined || first === ';') return tokens;
    const text = quotedAt(line, at);
    if (text) tokens.push(text);
    else {
      WORD.lastIndex = at;
      WORD.test(line);
      const word = line.slice(at, WORD.lastIndex);
      tokens.push({
        text: word.endsWith('=') ? word.replace(/\s/g, '') : word,
        quoted: false,
        at,
        width: word.length,
      });
    }
  }
}

/** The inverse, for text that is to be read back as one token. */
export function enquote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Decimal, #hex or 0xhex, with an optional minus sign. */
export function parseNumber(text: string): number | undefined {
  const match = /^(-?)(?:(\d+)|(?:#|0x)([0-9a-f]+))$/i.exec(text);
  if (!match) return undefined;
  const magnitude = match[2] === undefined ? parseInt(match[3], 16) : Number(match[2]);
  return match[1] ? 0 - magnitude : magnitude;
}
