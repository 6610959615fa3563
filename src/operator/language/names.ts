// A script's names and arguments. They are put in after a line has been split into words, so a value is always one word
// or one piece of text, and never more syntax.
import { LIMITS } from '../../base/limits.js';
import { plural } from '../../base/plural.js';
import { collect, InputError, suggestion } from '../../base/problem.js';
import { enquote, quotedAt, type Token } from '../../formats/tokens.js';
import type { Value } from '../seat/seat.js';

/** `${NAME}` or `${NAME:-TEXT}`, where the text may use plain names itself. */
const NAME = /\$\{(\w+)(?::-((?:\$\{\w+\}|[^{}])*))?\}/g;
/**
 * The most that names may add to one line. It is several times what fills core, and far less than a string can hold.
 */
const MOST_CHARACTERS = 16 * LIMITS.lineCharacters;
const ONE_WORD = /^[^\s,;="'“”„‟«»‘’‚‛\u200B]*[^\s,;:="'“”„‟«»‘’‚‛\u200B]$/;
/** What a line cannot hold between quotes, or would read as the start of a name. */
const UNWRITABLE = /[\0\n\r]|\$(?=\{)/g;

/** For a value that did not come from a line, such as an argument on the command line. */
export function valueOf(text: string): Value {
  return { text, quoted: !ONE_WORD.test(text) };
}

/** A word of a command line, to be kept for a later one. */
export function valueOfToken({ text, quoted, folder, unset }: Token): Value {
  return { text, quoted: quoted || !ONE_WORD.test(text), folder, unset };
}

/** Makes one word again of each `${NAME:-TEXT}` that was split at the blanks, commas or quotes of its text. */
function withWholeDefaults(tokens: readonly Token[], source: string): readonly Token[] {
  if (!source.includes(':-')) return tokens;
  const ends = new Map(
    [...source.matchAll(NAME)].map(({ 0: whole, index }) => [index, index + whole.length]),
  );
  const joined: Token[] = [];
  let openUntil = 0;
  for (const token of tokens) {
    const end = token.at + token.width;
    const last = joined.at(-1);
    if (last && token.at < openUntil)
      joined[joined.length - 1] = { ...last, text: source.slice(last.at, end), width: end - last.at };
    else joined.push(token);
    for (let at = token.at; at < end && !token.quoted; at++)
      openUntil = Math.max(openUntil, ends.get(at) ?? 0);
  }
  return joined;
}

/** Puts the values of names into the words of one line. */
class Filler {
  private characters = 0;

  constructor(
    private readonly source: string,
    private readonly names: ReadonlyMap<string, Value>,
    private readonly args: readonly Value[],
  ) {}

  fill(token: Token): Token {
    const filled = { ...token };
    filled.text = token.text.replace(
      NAME,
      (whole, name: string, fallback: string | undefined, at: number) => {
        const value =
          this.valueNamed(name) ?? (fallback === undefined ? undefined : this.defaultOf(token, fallback));
        if (!value) {
          filled.unset ??= this.whyUnset(name);
          return token.quoted ? whole : this.refuse(token, filled.unset);
        }
        this.characters += value.text.length;
        if (this.characters > MOST_CHARACTERS)
          this.refuse(token, `the values on one line are limited to ${MOST_CHARACTERS} characters`);
        filled.named = true;
        filled.quoted ||= value.quoted;
        filled.unset ??= value.unset;
        if (at === 0) filled.folder = value.folder;
        return value.text;
      },
    );
    return filled;
  }

  private valueNamed(name: string): Value | undefined {
    return /^\d+$/.test(name) ? this.args[Number(name) - 1] : this.names.get(name.toUpperCase());
  }

  private defaultOf(token: Token, written: string): Value {
    const inQuotes = !token.quoted && /^(".*"|'.*')$/.test(written) ? quotedAt(written, 0) : undefined;
    const { text, quoted } =
      inQuotes?.width === written.length ? inQuotes : { text: written, quoted: token.quoted };
    return valueOfToken(this.fill({ ...token, text, quoted }));
  }

  private whyUnset(name: string): string {
    const count = this.args.length;
    return /^\d+$/.test(name)
      ? `\${${name}} is not given: there ${count === 1 ? 'is' : 'are'} ${plural(count, 'argument')}`
      : `\${${name}} is not set${suggestion(name, [...this.names.keys()])}`;
  }

  private refuse({ at, width }: Token, message: string): never {
    throw new InputError({ message, source: this.source, column: at + 1, width });
  }
}

export function withValues(
  tokens: readonly Token[],
  source: string,
  names: ReadonlyMap<string, Value>,
  args: readonly Value[] = [],
): Token[] {
  const filler = new Filler(source, names, args);
  return withWholeDefaults(tokens, source).map((token) => filler.fill(token));
}

/** For text that is only shown, such as a comment. A name that is not set stays as it was written. */
export function withValuesInText(
  text: string,
  names: ReadonlyMap<string, Value>,
  args: readonly Value[] = [],
): string {
  let shown = text;
  const token = { text, quoted: true, at: 0, width: text.length };
  collect([], {}, () => (shown = new Filler(text, names, args).fill(token).text));
  return shown;
}

/** What a word comes to if every name that has a default takes it. */
export function withDefaults(word: string): string {
  return word.replace(NAME, (whole, _, fallback?: string) => fallback ?? whole);
}

/**
 * Text in quotes, as a line must give it. A character that cannot be written there is given by a name, and `needs`
 * gains the `set` command for that name, which must come first.
 */
export function asQuoted(text: string, needs: Set<string>): string {
  return enquote(
    text.replace(UNWRITABLE, (character) => {
      const code = character.charCodeAt(0);
      needs.add(`set CHAR${code} char=${code}`);
      return `\${CHAR${code}}`;
    }),
  );
}
