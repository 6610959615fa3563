// A script's names and arguments. They are put in after a line has been split into words, so a value is always one word
// or one piece of text, and never more syntax.
import { plural } from '../../base/plural.js';
import { InputError, suggestion } from '../../base/problem.js';
import { enquote, type Token } from '../../formats/tokens.js';
import type { Value } from '../seat/seat.js';

const NAME = /\$\{(\w+)\}/g;
const ONE_WORD = /^[^\s,;="'“”„‟«»‘’‚‛\u200B]*[^\s,;:="'“”„‟«»‘’‚‛\u200B]$/;
/** What a line cannot hold between quotes, or would read as the start of a name. */
const UNWRITABLE = /[\0\n\r]|\$(?=\{)/g;

/** For a value that did not come from a line, such as an argument on the command line. */
export function valueOf(text: string): Value {
  return { text, quoted: !ONE_WORD.test(text) };
}

export function withValues(
  token: Token,
  source: string,
  names: ReadonlyMap<string, Value>,
  args: readonly Value[] = [],
): Token {
  let { quoted } = token;
  const text = token.text.replace(NAME, (whole, name: string) => {
    const value = /^\d+$/.test(name) ? args[Number(name) - 1] : names.get(name.toUpperCase());
    if (value) {
      quoted ||= value.quoted;
      return value.text;
    }
    if (token.quoted) return whole;
    const message = /^\d+$/.test(name)
      ? `${whole} is not given: there ${args.length === 1 ? 'is' : 'are'} ${plural(args.length, 'argument')}`
      : `${whole} is not set${suggestion(name, [...names.keys()])}`;
    throw new InputError({ message, source, column: token.at + 1, width: token.width });
  });
  return text === token.text ? token : { ...token, text, quoted, named: true };
}

/** Text as a line must give it. `needs` gains the commands that must come first. */
export function asQuoted(text: string, needs: Set<string>): string {
  return enquote(
    text.replace(UNWRITABLE, (character) => {
      const code = character.charCodeAt(0);
      needs.add(`set CHAR${code} char=${code}`);
      return `\${CHAR${code}}`;
    }),
  );
}
