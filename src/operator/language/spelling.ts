// A command's words as text again: as they were typed, as a script must give them, or in one standard spelling.
import { resolve } from 'node:path';
import { parseDuration } from '../../base/time.js';
import { enquote, parseNumber, type Token } from '../../formats/tokens.js';
import { asQuoted } from './names.js';

/** The file that each word of a line was found to name. */
type Paths = ReadonlyMap<Token, string> | undefined;

/** A leading `MONTY:` has its colon in its text, though not in its width. */
export function isCpuPrefix({ text, quoted }: Token): boolean {
  return !quoted && text.endsWith(':');
}

export function withoutCpuPrefix(tokens: readonly Token[]): readonly Token[] {
  return tokens.length > 0 && isCpuPrefix(tokens[0]) ? tokens.slice(1) : tokens;
}

/** The line as it was written, less any comment, and with the value of each name in its place. */
export function asTyped(source: string, tokens: readonly Token[]): string {
  let line = '';
  let from = tokens[0].at;
  for (const token of tokens) {
    const { text, quoted, named, at, width } = token;
    const value = quoted
      ? enquote(text)
      : token === tokens[0] && isCpuPrefix(token)
        ? text.slice(0, -1)
        : text;
    line += named ? source.slice(from, at) + value : source.slice(from, at + width);
    from = at + width;
  }
  return line;
}

/** The line addressed to `cpu`, with `more` at its end. Any `set` commands that its text needs come before it. */
export function asScript(cpu: string, tokens: readonly Token[], paths: Paths, more = ''): string {
  const needs = new Set<string>();
  const words = withoutCpuPrefix(tokens).map((token) => {
    const path = paths?.get(token);
    if (path !== undefined) return asQuoted(resolve(path), needs);
    return token.quoted ? asQuoted(token.text, needs) : token.text;
  });
  const command = [`${cpu}:`, ...words, more]
    .reduce((line, word) => line + (line.endsWith('=') ? '' : ' ') + word)
    .trimEnd();
  return [...needs, command].join('\n');
}

/** A spelling that is the same for all words that mean the same path, text, number, time or name. */
export function inOneSpelling(token: Token, paths: Paths): string | number {
  const { text, quoted } = token;
  const path = paths?.get(token);
  if (path !== undefined) return enquote(resolve(path));
  return quoted ? enquote(text) : (parseNumber(text) ?? parseDuration(text) ?? text.toUpperCase());
}
